import { basename } from 'node:path';
import { type LoadedMethod, timeDecoder } from '../decoders/clock.js';
import type { Decoder } from '../decoders/decoder.js';
import { showValue, unknownKey } from '../document/check.js';
import { asScalar } from '../document/fields.js';
import { isMapping, type Mapping, respellKeys } from '../document/keys.js';
import { InputError } from '../errors.js';
import type { Path } from '../hmm/path.js';
import { copyOfModel } from './emission.js';
import type { PluginFile } from './file.js';
import { importPlugin } from './import.js';
import { checkedCounts, checkedResult, refusePromise } from './result.js';
import type { MethodPlugin } from './types.js';

export function withDefaults(options: Mapping, defaults: unknown, file: string): Mapping {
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

/** Runs a method's file, and fixes its options. */
export async function loadMethodPlugin(file: PluginFile, options: Mapping): Promise<LoadedMethod> {
  const plugin = await importPlugin<MethodPlugin>(file, 'method');
  const filled = withDefaults(options, plugin.defaults, basename(file.path));
  const decoder: Decoder = {
    prepare(problem, own) {
      const prepared = plugin.prepare(problem, own);
      refusePromise(prepared, 'prepare');
      return prepared;
    },
    decode: (prepared) => plugin.decode(prepared) as Path,
    countWork: (prepared) => checkedCounts(plugin.countWork ? plugin.countWork(prepared) : {}),
  };
  return {
    defaults: isMapping(plugin.defaults) ? plugin.defaults : undefined,
    matchStates: plugin.matchStates === true,
    run(problem, call) {
      // The copies are made before the clock starts.
      const { model, observations, trueSegments } = problem;
      const copy = { model: copyOfModel(model), observations: observations.slice(), trueSegments };
      const timing = timeDecoder(decoder, copy, structuredClone(filled), call);
      return { ...timing, ...checkedResult(timing.path, problem) };
    },
  };
}
