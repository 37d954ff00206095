// Checks what a plug-in returns.
import type { Problem } from '../decoders/decoder.js';
import { labelSegments } from '../decoders/label-segments.js';
import { showValue } from '../document/check.js';
import { isMapping } from '../document/keys.js';
import type { Path } from '../hmm/path.js';

/** A promise's work would go on after the clock has stopped. */
export function refusePromise(returned: unknown, name: string): void {
  if (!(returned instanceof Promise)) return;
  returned.catch(() => undefined);
  throw new TypeError(`${name} returned a promise. It must not be async.`);
}

export function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

/**
 * Throws unless a function returned one of the states for each position.
 * @param base What the plug-in's language counts states and positions from.
 */
export function checkedPath(
  states: ArrayLike<number>,
  length: number,
  count: number,
  name: string,
  base = 0,
): Path {
  const path = new Uint8Array(length);
  if (states.length !== path.length) {
    throw new RangeError(
      `${name} returned a path of length ${states.length} for a series of length ${path.length}.`,
    );
  }
  const last = count - 1 + base;
  for (let position = 0; position < path.length; position++) {
    const state = states[position];
    if (!(Number.isInteger(state) && state >= base && state <= last)) {
      const other = 1 - base;
      const isShifted = Array.from(states).every(
        (one) => Number.isInteger(one) && one >= other && one < count + other,
      );
      const advice = isShifted
        ? ` This path seems to count from ${other}: ${base ? 'add' : 'subtract'} 1.`
        : '';
      throw new RangeError(
        `${name} returned the state ${showValue(state)} at index ${position + base}. States count from ${base} to ${last}.${advice}`,
      );
    }
    path[position] = state - base;
  }
  return path;
}

/** The points in order, counted from 0. */
function checkedChangePoints(points: ArrayLike<number>, length: number, base: number): number[] {
  const [first, last] = [base + 1, base + length - 1];
  const given = Array.from(points);
  const stray = given.findIndex((point) => !(Number.isInteger(point) && point >= first && point <= last));
  if (stray >= 0) {
    throw new RangeError(
      `decode returned the change point ${showValue(given[stray])}. A change point is the first position of a segment ` +
        `but the first: a whole number from ${first} to ${last}.`,
    );
  }
  const twice = given.sort((a, b) => a - b).find((point, i) => point === given[i + 1]);
  if (twice !== undefined) throw new RangeError(`decode returned the change point ${twice} twice.`);
  return given.map((point) => point - base);
}

/**
 * What a method's `decode` returned, as a path: a list of states, `{ path }` or `{ changePoints }`.
 * @param base What the method's language counts states and positions from.
 */
export function checkedResult(
  returned: unknown,
  problem: Problem,
  base = 0,
): { path: Path; changePoints?: number[] } {
  refusePromise(returned, 'decode');
  const { length } = problem.observations;
  const { path, changePoints: points } =
    isMapping(returned) && !isList(returned) ? returned : { path: returned, changePoints: undefined };
  if (path !== undefined && points !== undefined) {
    throw new TypeError('decode must return a path or change points, not both.');
  }
  if (isList(path)) return { path: checkedPath(path, length, problem.model.states, 'decode', base) };
  if (!isList(points)) {
    const found = showValue(points ?? path ?? returned);
    throw new TypeError(`decode must return an array of states or { changePoints: […] }, not ${found}.`);
  }
  const changePoints = checkedChangePoints(points, length, base);
  return { path: labelSegments(problem, changePoints), changePoints };
}

export function checkedCounts(counts: unknown, name: string): Readonly<Record<string, number>> {
  refusePromise(counts, name);
  if (isMapping(counts) && Object.values(counts).every(Number.isFinite))
    return { ...counts } as Record<string, number>;
  throw new TypeError(`${name} must return finite numbers by name, such as { probes: 12 }.`);
}
