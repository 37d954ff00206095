import type { Decoder, Shape } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { regimeSpecs } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { showValue } from '../document/check.js';
import { loadMethodPlugin, refusePromise } from '../plugins/load.js';
import type { MethodEntry, Setting } from './types.js';

/** The decoder of a method, to be prepared with `method.options`. A plug-in's file is run. */
export async function loadDecoder({ use, plugin, options, implementation }: MethodEntry): Promise<Decoder> {
  return plugin ? loadMethodPlugin(plugin, options) : methods[use][implementation];
}

/** What a plug-in's `decode` returned, as a path. Throws unless it holds one of the states at each position. */
export function checkedPath(returned: unknown, length: number, states: number): Path {
  refusePromise(returned, 'decode');
  if (!Array.isArray(returned) && !ArrayBuffer.isView(returned)) {
    throw new TypeError(`decode must return an array of states, not ${showValue(returned)}.`);
  }
  const path = returned as ArrayLike<number>;
  if (path.length !== length) {
    throw new RangeError(`decode returned a path of length ${path.length} for a series of length ${length}.`);
  }
  for (let position = 0; position < length; position++) {
    const state = path[position];
    if (Number.isInteger(state) && state >= 0 && state < states) continue;
    throw new RangeError(
      `decode returned the state ${showValue(state)} at index ${position}. States count from 0 to ${states - 1}.`,
    );
  }
  return path instanceof Uint8Array ? path : Uint8Array.from(path);
}

/** The size of a setting's problems, with a number of segments that its true paths all but never pass. */
export function shapeOf({ n, m, s, p, model }: Setting): Shape {
  // With one exit probability the switches are binomial. A chain with uneven ones spreads them further.
  const segments = (p === null ? 3 * s : s) + 8 * Math.sqrt(s) + 16;
  const regimes = model.transition ? regimeSpecs(model.transition).length : 1;
  return { length: n, states: m, regimes, segments: Math.min(n, Math.ceil(segments)) };
}

/** What a method takes from the workspace in a setting, beyond `baseBytes`. A plug-in allocates its own memory. */
export function methodBytes(setting: Setting, { use, plugin, options }: MethodEntry): number {
  return plugin ? 0 : methods[use].bytes(shapeOf(setting), options);
}
