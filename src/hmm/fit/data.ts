// Checks the observations of a fit, and lays them out with what the search for a start needs.
import { InputError } from '../../errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { ParameterValues } from '../emission.js';
import { emissionFamilies } from '../emissions/index.js';
import type { Support } from '../family.js';
import { typicalDifference, type EstimatorFactory } from './estimator.js';
import type { Fitting } from './guess.js';

/** Data of up to this length are searched whole, and longer ones on samples that are no longer. */
export const MOST_SEARCHED = 30_000;

/** A sample is stretches of this length, end to end. */
const STRETCH = 160;
/** So many stretches are spread evenly over the data, and at most so many more hold the values that those miss. */
const [EVEN_STRETCHES, RARE_STRETCHES] = [125, 60];
const CELLS = 1 << 16;

/**
 * An even sample and, if that misses some far values, a second one with those too. The first alone could overlook a
 * rare state, and the second alone could spend a state on a few outliers. Both are parts of `room`.
 */
function samplesOf(observed: Float64Array, room: Float64Array, workspace: Workspace): Float64Array[] {
  if (observed.length <= MOST_SEARCHED) {
    room.set(observed);
    return [room.subarray(0, observed.length)];
  }
  // A value is far if no sampled one lies within two cells of it. The cells wrap around.
  const isSampled = workspace.uint8(CELLS).fill(0);
  const perCell = 1 / typicalDifference(observed);
  const cellOf = (value: number): number => Math.floor(value * perCell) & (CELLS - 1);
  let length = 0;
  const take = (start: number): void => {
    for (const value of observed.subarray(start, start + STRETCH)) {
      const cell = cellOf(value);
      for (let near = cell - 2; near <= cell + 2; near++) isSampled[near & (CELLS - 1)] = 1;
      room[length++] = value;
    }
  };
  const stride = (observed.length - STRETCH) / (EVEN_STRETCHES - 1);
  for (let i = 0; i < EVEN_STRETCHES; i++) take(Math.round(i * stride));
  const even = room.subarray(0, length);
  for (let k = 0; k < observed.length && length < (EVEN_STRETCHES + RARE_STRETCHES) * STRETCH; k++) {
    if (!isSampled[cellOf(observed[k])]) take(Math.max(k - STRETCH / 4, 0));
  }
  return length === even.length ? [even] : [even, room.subarray(0, length)];
}

/** The least and the largest value. One that the family cannot explain is refused. */
function rangeOf(observed: Float64Array, emission: string, support?: Support): [number, number] {
  const { least = -Number.MAX_VALUE, whole = false, name = 'finite numbers' } = support ?? {};
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < observed.length; k++) {
    const value = observed[k];
    if (!(value >= least && value < Infinity) || (whole && !Number.isInteger(value))) {
      const rule = support ? `: ${whole ? 'whole ' : ''}numbers from ${least}` : '';
      throw new InputError(`The series holds ${value}, but ${emission} explains only ${name}${rule}.`);
    }
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Copies the values that are no gaps to `out`, end to end, and returns that part of it. */
function withoutGaps(series: readonly Float64Array[], out: Float64Array): Float64Array {
  let count = 0;
  for (const one of series) {
    for (let k = 0; k < one.length; k++) if (!Number.isNaN(one[k])) out[count++] = one[k];
  }
  return out.subarray(0, count);
}

export interface FitData {
  readonly series: readonly Float64Array[];
  /** Of all series together. */
  readonly length: number;
  readonly emission: string;
  readonly estimatorFor: EstimatorFactory;
}

/**
 * Sets a family's estimator up for some data. Without a `start` it also takes their samples from the workspace: of
 * short data, the one with all values that are no gaps.
 */
export function prepareFit(
  { series, length, emission, estimatorFor }: FitData,
  workspace: Workspace,
  start?: ParameterValues,
): { fitting: Fitting; samples: Float64Array[] } {
  const family = emissionFamilies[emission];
  const room = workspace.float64(Math.min(length, MOST_SEARCHED));
  return workspace.scoped(() => {
    const observed = withoutGaps(series, workspace.float64(length));
    if (observed.length === 0) throw new InputError('The series has 0 observed values: too few to fit.');
    const range = rangeOf(observed, emission, family.support);
    const fitting = { family, estimator: estimatorFor(observed, start), workspace, range };
    return { fitting, samples: start ? [] : samplesOf(observed, room, workspace) };
  });
}
