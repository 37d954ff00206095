// Checks what a plug-in returns.
import type { Problem } from '../decoders/decoder.js';
import { showValue } from '../document/check.js';
import { isMapping } from '../document/keys.js';
import type { Path } from '../hmm/path.js';

/** A promise's work would go on after the clock has stopped. */
export function refusePromise(returned: unknown, name: string): void {
  if (!(returned instanceof Promise)) return;
  returned.catch(() => undefined);
  throw new TypeError(`${name} returned a promise. It must not be async.`);
}

/**
 * What a method's `decode` returned, as a path. Throws unless it holds one of the states at each position.
 * @param base What the method's language counts states and positions from.
 */
export function checkedResult(returned: unknown, { model, observations }: Problem, base = 0): { path: Path } {
  refusePromise(returned, 'decode');
  if (!Array.isArray(returned) && !ArrayBuffer.isView(returned)) {
    throw new TypeError(`decode must return an array of states, not ${showValue(returned)}.`);
  }
  const states = returned as ArrayLike<number>;
  const path = new Uint8Array(observations.length);
  if (states.length !== path.length) {
    throw new RangeError(
      `decode returned a path of length ${states.length} for a series of length ${path.length}.`,
    );
  }
  const last = model.states - 1 + base;
  for (let position = 0; position < path.length; position++) {
    const state = states[position];
    if (!(Number.isInteger(state) && state >= base && state <= last)) {
      throw new RangeError(
        `decode returned the state ${showValue(state)} at index ${position + base}. States count from ${base} to ${last}.`,
      );
    }
    path[position] = state - base;
  }
  return { path };
}

export function checkedCounts(counts: unknown): Readonly<Record<string, number>> {
  refusePromise(counts, 'countWork');
  if (isMapping(counts) && Object.values(counts).every(Number.isFinite))
    return { ...counts } as Record<string, number>;
  throw new TypeError('countWork must return finite numbers by name, such as { probes: 12 }.');
}
