import { InputError } from '../../errors.js';
import type { ParameterValues } from '../emission.js';

/** The emission parameters of one state, such as [mean, sd]. */
export type StateParameters = readonly number[];

/** The maximisation step of one emission family, with its scale or symbols set by the data. */
export interface Estimator {
  /** The parameters of a valid model, state by state. */
  unpack(spec: ParameterValues, states: number): StateParameters[];
  /** The same as the keys of a model. */
  pack(states: readonly StateParameters[]): Record<string, unknown>;
  /**
   * The weighted maximum-likelihood estimate of one state.
   * @param weights One a value, summing to 1, and 0 at every gap.
   */
  estimate(values: Float64Array, weights: Float64Array, previous?: StateParameters): StateParameters;
  /** What orders the states of a fit. */
  mean(state: StateParameters): number;
  /** Moves a first guess off the edge of its range, which Baum–Welch could never leave. */
  loosen(state: StateParameters): StateParameters;
  /** Says so if the state has shrunk onto a single value. */
  collapse?(state: StateParameters): string | undefined;
  /** Functions of a value whose local averages may tell the states apart. */
  readonly features: readonly ((value: number) => number)[];
}

/** Checks that the values, NaN for a gap, suit a family, and makes its estimator. */
export type EstimatorFactory = (values: Float64Array, start?: ParameterValues) => Estimator;

/** Σ weightₖ · term(valueₖ), leaving out the values of weight 0 and with them the gaps. */
export function weightedSum(
  values: Float64Array,
  weights: Float64Array,
  term: (value: number) => number,
): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) if (weights[k] > 0) sum += weights[k] * term(values[k]);
  return sum;
}

/** How much of a first guess is given over to what has not been seen in its state. */
export const SLACK = 0.02;

export function checkWhole(values: Float64Array, least: number, most: number, what: string): void {
  const fits = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  const bad = values.find((value) => !Number.isNaN(value) && !fits(value));
  if (bad !== undefined) throw new InputError(`The series holds ${bad}, but ${what}.`);
}
