// What a family declares in order to be fitted, and the sums that its estimates are made of.
import type { Workspace } from '../../kernels/workspace.js';
import type { ParameterValues } from '../emission.js';
import type { Bell } from '../shortcuts.js';

/** The emission parameters of one state, in the order of the family's roles, such as [mean, sd]. */
export type StateParameters = readonly number[];

/** The observations, each with its share in one state. The arrays are the workspace's, and of one even length. */
export interface Weighted {
  /** In no particular order, with NaN for a gap. */
  readonly values: Float64Array;
  /** From 0 to 1, and 0 at every gap. */
  readonly weights: Float64Array;
  /** Free for the estimator's use. */
  readonly scratch: Float64Array;
  readonly workspace: Workspace;
}

/** A state that has shrunk onto a single value, where the likelihood has no maximum. */
export interface Collapse {
  /** Goes on from "State 2". */
  readonly warning: string;
  /** The log-likelihood that each of its observations owes to the collapse. */
  readonly unearned: number;
}

/** A function of a value and the one before it, whose local averages may tell the states apart. */
export type Feature = (value: number, before: number) => number;

/** The maximisation step of one family, with its scale or symbols set by the data. Only `estimate` is needed. */
export interface Estimator {
  /** The weighted maximum-likelihood estimate of one state, or at least one that is no worse than `previous`. */
  estimate(data: Weighted, previous?: StateParameters): StateParameters;
  /** The value itself, if left out. */
  readonly features?: readonly Feature[];
  /** Moves a first guess off the edge of its range, which Baum–Welch could never leave. */
  loosen?(state: StateParameters): StateParameters;
  collapse?(state: StateParameters, data: Weighted): Collapse | undefined;
  /** The states as a model's keys, unless each key takes one number a state. */
  pack?(states: readonly StateParameters[]): ParameterValues;
  /** What orders the states of a fit; the first parameter, if left out. */
  mean?(state: StateParameters): number;
  /** How many of a state's parameters are free; all, if left out. */
  readonly freeParameters?: number;
}

/**
 * Makes a family's estimator for some data.
 * @param observed The values without the gaps, all within the family's support. They last only for this call.
 */
export type EstimatorFactory = (observed: Float64Array, start?: ParameterValues) => Estimator;

/** How much of a first guess is given over to what has not been seen in its state. */
export const SLACK = 0.02;

/**
 * The weighted mean and variance. The sums are taken around `near`, and again around the mean where that lies so far
 * off that digits were lost.
 */
export function moments(
  { values, weights, workspace }: Omit<Weighted, 'scratch'>,
  near = 0,
): { mean: number; variance: number } {
  return workspace.scoped(() => {
    const sums = workspace.float64(3);
    const [start, end] = [values.byteOffset, values.byteOffset + values.byteLength];
    for (let mean = near, tries = 3; ; tries--) {
      workspace.kernels.sumMoments(start, end, weights.byteOffset, mean, sums.byteOffset);
      const shift = sums[1] / sums[0];
      const variance = Math.max(sums[2] / sums[0] - shift * shift, 0);
      mean += shift;
      if (tries === 1 || !(shift * shift > 1000 * variance)) return { mean, variance };
    }
  });
}

/** Writes a state's log-density at each of `values` to `out`. Both arrays are the workspace's. */
export function writeBell(
  bell: Bell,
  state: number,
  values: Float64Array,
  out: Float64Array,
  { kernels }: Workspace,
): void {
  const [mean, factor, peak] = [bell.means[state], bell.factors[state], bell.peaks[state]];
  const [start, bytes, to] = [values.byteOffset, values.byteLength, out.byteOffset];
  if (!bell.powers) return kernels.writeParabola(start, start + bytes, mean, factor, -1, peak, to);
  kernels.writeParabola(start, start + bytes, mean, factor, 1, 1, to);
  kernels.takeLogarithms(to, to + bytes);
  const power = bell.powers[state];
  for (let k = 0; k < values.length; k++) out[k] = peak - power * out[k];
}

/** The median difference between unequal neighbours: a measure of the noise, however far apart the states lie. */
export function typicalDifference(observed: Float64Array): number {
  const differences: number[] = [];
  // A thousand or so are enough. Where most neighbours are equal, it takes a closer look to find them.
  for (let stride = Math.ceil(observed.length / 1000); ; stride = Math.ceil(stride / 16)) {
    differences.length = 0;
    for (let k = 1; k < observed.length && differences.length < 16_000; k += stride) {
      if (observed[k] !== observed[k - 1]) differences.push(Math.abs(observed[k] - observed[k - 1]));
    }
    if (differences.length >= 100 || stride === 1) break;
  }
  return Float64Array.from(differences).sort()[differences.length >> 1] ?? (Math.abs(observed[0]) || 1);
}
