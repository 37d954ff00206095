// Turns plug-ins into the shapes that the built-in ones have, and stands between their faults and the study.
import { basename } from 'node:path';
import type { Decoder, Problem } from '../decoders/decoder.js';
import { InputError, messageOf } from '../errors.js';
import { copyEmission, type Emission } from '../hmm/emission.js';
import { pluginRoles } from '../hmm/emissions/index.js';
import { defineFamily, type Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { type Hmm, regimeOf } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { showValue, unknownKey } from '../document/check.js';
import { isMapping, type Mapping, respellKeys } from '../document/keys.js';
import { asScalar } from '../document/fields.js';
import type { PluginFile } from '../experiment/types.js';
import { importPlugin } from './import.js';
import type { EmissionPlugin, MeasureContext, MeasurePlugin, MethodPlugin } from './types.js';

/** Plug-ins get copies of the data and the model, so that one which writes to them cannot spoil another's rows. */
function copyOf(model: Hmm): Hmm {
  const regimes = model.regimes.map(({ start, matrix }) => regimeOf(start, matrix.slice()));
  return { ...model, initial: model.initial.slice(), regimes, emission: copyEmission(model.emission) };
}

const unusedCopies = new WeakSet<Problem>();

/** A copy of a problem for one call of a plug-in. Made beforehand, it stays out of the plug-in's time. */
export function privateCopy({ model, observations, trueSegments }: Problem): Problem {
  const copy = { model: copyOf(model), observations: observations.slice(), trueSegments };
  unusedCopies.add(copy);
  return copy;
}

/** A promise's work would go on after the clock has stopped. */
export function refusePromise(returned: unknown, name: string): void {
  if (!(returned instanceof Promise)) return;
  returned.catch(() => undefined);
  throw new TypeError(`${name} returned a promise. It must not be async.`);
}

function withDefaults(options: Mapping, defaults: unknown, file: string): Mapping {
  if (!isMapping(defaults)) return options;
  const known = Object.keys(defaults);
  const given = Object.entries(respellKeys(options, known)).map(([key, typed]): [string, unknown] => {
    if (!known.includes(key)) throw new InputError(`The options of ${file}: ${unknownKey(key, known)}`);
    const kind = typeof defaults[key];
    if (kind !== 'number' && kind !== 'boolean') return [key, typed];
    if (typeof asScalar(typed) === kind) return [key, asScalar(typed)];
    throw new InputError(`The option ${key} of ${file} must be a ${kind}, not ${showValue(typed)}.`);
  });
  return { ...defaults, ...Object.fromEntries(given) };
}

function checkedCounts(counts: unknown): Readonly<Record<string, number>> {
  refusePromise(counts, 'countWork');
  if (isMapping(counts) && Object.values(counts).every(Number.isFinite))
    return { ...counts } as Record<string, number>;
  throw new TypeError('countWork must return finite numbers by name, such as { probes: 12 }.');
}

/** A method plug-in as a decoder with the given options. What it returns has yet to pass `checkedPath`. */
export async function loadMethodPlugin(file: PluginFile, options: Mapping): Promise<Decoder> {
  const plugin = (await importPlugin(file, 'method', ['prepare', 'decode'])) as unknown as MethodPlugin;
  const filled = withDefaults(options, plugin.defaults, basename(file.path));
  return {
    prepare(given) {
      const problem = unusedCopies.has(given) ? given : privateCopy(given);
      unusedCopies.delete(problem);
      const prepared = plugin.prepare(problem, structuredClone(filled));
      refusePromise(prepared, 'prepare');
      return prepared;
    },
    decode: (prepared) => plugin.decode(prepared) as Path,
    countWork: (prepared) => checkedCounts(plugin.countWork ? plugin.countWork(prepared) : {}),
  };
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
  const plugin = (await importPlugin(file, 'emission', ['create'])) as unknown as EmissionPlugin;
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

/** A measure plug-in as a function. True and false count as 1 and 0. */
export async function loadMeasure(file: PluginFile): Promise<(context: MeasureContext) => number> {
  const plugin = (await importPlugin(file, 'measure', ['measure'])) as unknown as MeasurePlugin;
  return ({ path, truth, observations, model }) => {
    const copies = { path: path.slice(), truth: truth.slice(), observations: observations.slice() };
    const result: unknown = plugin.measure({ ...copies, model: copyOf(model) });
    refusePromise(result, 'measure');
    if (typeof result === 'number' || typeof result === 'boolean') return Number(result);
    throw new TypeError(
      `The measure plug-in ${basename(file.path)} returned ${showValue(result)}, not a number.`,
    );
  };
}
