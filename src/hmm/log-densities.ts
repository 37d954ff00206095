import { InputError } from '../errors.js';
import { ImpossibleSeriesError } from './model-error.js';
import { toHmm, type Hmm, type ModelSpec } from './model.js';

/**
 * Writes the log-density of the observation at `position` in each state to `out`, from `offset` on, less the
 * largest of them, which it returns. No decoded path depends on that shift, and without it one wild observation
 * would take the digits of every sum that it enters. A gap gives zeros.
 */
export function writeLogDensities(
  { states, emission }: Hmm,
  observations: ArrayLike<number>,
  position: number,
  out: Float64Array,
  offset: number,
): number {
  const value = observations[position];
  if (Number.isNaN(value)) {
    out.fill(0, offset, offset + states);
    return 0;
  }
  let largest = -Infinity;
  for (let i = 0; i < states; i++) {
    const logDensity = emission.logDensity(value, i);
    if (!(logDensity < Infinity)) {
      throw new InputError(`The log-density at position ${position + 1} in state ${i + 1} is ${logDensity}.`);
    }
    out[offset + i] = logDensity;
    if (logDensity > largest) largest = logDensity;
  }
  if (largest === -Infinity) throw new ImpossibleSeriesError(position + 1);
  for (let i = 0; i < states; i++) out[offset + i] -= largest;
  return largest;
}

/**
 * The paper's matrix g, as an n × m table: entry `k * m + i` is the log-density of observation k in state i, less
 * the largest at that position. A gap (NaN) gives a row of zeros.
 */
export function logDensities(
  given: Hmm | ModelSpec,
  observations: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  const model = toHmm(given);
  out ??= new Float64Array(observations.length * model.states);
  for (let k = 0; k < observations.length; k++)
    writeLogDensities(model, observations, k, out, k * model.states);
  return out;
}
