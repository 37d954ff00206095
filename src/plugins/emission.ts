import { showValue } from '../document/check.js';
import { InputError, messageOf } from '../errors.js';
import { copyEmission, type Emission, type ParameterValues, type Random } from '../hmm/emission.js';
import { pluginRoles } from '../hmm/emissions/index.js';
import { defineFamily, type Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { type Hmm, regimeOf } from '../hmm/model.js';
import { callPlugin, running } from './call.js';
import { type PluginFile, titleOf } from './file.js';
import { importPlugin } from './import.js';
import type { EmissionPlugin } from './types.js';

/** Plug-ins get copies of the data and the model, so that one which writes to them cannot spoil another's rows. */
export function copyOfModel(model: Hmm): Hmm {
  const regimes = model.regimes.map(({ start, matrix }) => regimeOf(start, matrix.slice()));
  return { ...model, initial: model.initial.slice(), regimes, emission: copyEmission(model.emission) };
}

function create(plugin: EmissionPlugin, values: ParameterValues, states: number, name: string): Emission {
  let emission: Partial<Emission> | undefined;
  try {
    emission = callPlugin(() => plugin.create(structuredClone(values), states));
  } catch (error) {
    throw new ModelError(`${name} refuses its parameters: ${messageOf(error)}`, []);
  }
  if (typeof emission?.logDensity !== 'function' || typeof emission.sample !== 'function') {
    throw new ModelError(`${name}: create must return { logDensity, sample }.`, []);
  }
  return emission as Emission;
}

/** This runs inside the timed preparation, n·m times. */
function checkedLogDensity(emission: Emission, name: string): Emission['logDensity'] {
  return (value, state) => {
    const wasRunning = running.now;
    let result: unknown;
    try {
      running.now = true;
      result = emission.logDensity(value, state);
    } catch (error) {
      running.now = wasRunning;
      throw new InputError(`${name} failed on the value ${value}: ${messageOf(error)}`);
    }
    running.now = wasRunning;
    if (typeof result === 'number' && result < Infinity) return result;
    throw new InputError(`${name} gave the log-density ${showValue(result)} for the value ${value}.`);
  };
}

function sampleOf(emission: Emission, state: number, random: Random, name: string): number {
  let result: number;
  try {
    result = emission.sample(state, random);
  } catch (error) {
    throw new InputError(`${name} failed to draw a value: ${messageOf(error)}`);
  }
  if (Number.isFinite(result)) return result;
  throw new InputError(`${name} drew ${showValue(result)}, which is no finite number.`);
}

export async function loadEmissionPlugin(file: PluginFile): Promise<Family> {
  const { plugin, fresh } = await importPlugin<EmissionPlugin>(file, 'emission');
  const name = titleOf(file, 'emission');
  const { parameters } = plugin;
  if (!Array.isArray(parameters) || !parameters.every((key) => typeof key === 'string')) {
    throw new InputError(`${name} must list the keys that it reads, as in parameters: ['means', 'scales'].`);
  }
  const family: Family = defineFamily({
    roles: pluginRoles(parameters),
    create(values, states) {
      const emission = create(plugin, values, states, name);
      return {
        logDensity: checkedLogDensity(emission, name),
        sample: (state, random) => sampleOf(emission, state, random, name),
        // A series may depend on the values before it, as autoregressive noise does, but not on other series.
        sampleAll(path, out, random) {
          callPlugin(() => {
            const own = create(fresh(), values, states, name);
            for (let k = 0; k < out.length; k++) out[k] = sampleOf(own, path[k], random, name);
          }, random);
          return true;
        },
        renew: () => family.create(values, states),
      };
    },
  });
  return family;
}
