import { basename } from 'node:path';
import { showValue } from '../document/check.js';
import { InputError, messageOf } from '../errors.js';
import { copyEmission, type Emission } from '../hmm/emission.js';
import { pluginRoles } from '../hmm/emissions/index.js';
import { defineFamily, type Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { type Hmm, regimeOf } from '../hmm/model.js';
import type { PluginFile } from './file.js';
import { importPlugin } from './import.js';
import type { EmissionPlugin } from './types.js';

/** Plug-ins get copies of the data and the model, so that one which writes to them cannot spoil another's rows. */
export function copyOfModel(model: Hmm): Hmm {
  const regimes = model.regimes.map(({ start, matrix }) => regimeOf(start, matrix.slice()));
  return { ...model, initial: model.initial.slice(), regimes, emission: copyEmission(model.emission) };
}

function checkedEmission(emission: Emission, name: string): Emission {
  return {
    logDensity(value, state) {
      const result = emission.logDensity(value, state);
      if (typeof result === 'number' && result < Infinity) return result;
      throw new InputError(`${name} gave the log-density ${showValue(result)} for the value ${value}.`);
    },
    sample(state, random) {
      const result = emission.sample(state, random);
      if (Number.isFinite(result)) return result;
      throw new InputError(`${name} drew ${showValue(result)}, which is no finite number.`);
    },
  };
}

export async function loadEmissionPlugin(file: PluginFile): Promise<Family> {
  const plugin = await importPlugin<EmissionPlugin>(file, 'emission');
  const name = `The emission plug-in ${basename(file.path)}`;
  const { parameters } = plugin;
  if (!Array.isArray(parameters) || !parameters.every((key) => typeof key === 'string')) {
    throw new InputError(`${name} must list the keys that it reads, as in parameters: ['means', 'scales'].`);
  }
  return defineFamily({
    roles: pluginRoles(parameters),
    create(values, states) {
      let emission: Partial<Emission> | undefined;
      try {
        emission = plugin.create(structuredClone(values), states);
      } catch (error) {
        throw new ModelError(`${name} refuses its parameters: ${messageOf(error)}`, []);
      }
      if (typeof emission?.logDensity !== 'function' || typeof emission.sample !== 'function') {
        throw new ModelError(`${name}: create must return { logDensity, sample }.`, []);
      }
      return checkedEmission(emission as Emission, name);
    },
  });
}
