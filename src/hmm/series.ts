import { InputError } from '../errors.js';

/** Several series, laid end to end. */
export interface Joined {
  readonly values: Float64Array;
  /** Where each series ends in `values`. */
  readonly ends: readonly number[];
}

/** A caller's values as a series, with NaN for each gap. */
export function toSeries(observations: ArrayLike<number | null | undefined>): Float64Array {
  if (observations instanceof Float64Array) return observations;
  return Float64Array.from(observations, (value, k) => {
    if (typeof (value ?? NaN) === 'number') return value ?? NaN;
    throw new InputError(`The observation at position ${k + 1} is "${String(value)}", not a number.`);
  });
}

export function joinSeries(series: readonly ArrayLike<number>[]): Joined {
  let length = 0;
  const ends = series.map((one) => (length += one.length));
  const values = new Float64Array(length);
  series.forEach((one, i) => values.set(toSeries(one), ends[i] - one.length));
  return { values, ends };
}
