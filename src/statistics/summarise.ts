import { mean, sampleStandardDeviation } from 'simple-statistics';
import { type Estimate, quantileEstimate, sortedValues } from './intervals.js';

export const probabilities = { q10: 0.1, q25: 0.25, q50: 0.5, q75: 0.75, q90: 0.9 } as const;
export type QuantileName = keyof typeof probabilities;

/** A mean with its Monte-Carlo standard error, which is NaN for fewer than two values. */
export interface Mean {
  readonly mean: number;
  readonly standardError: number;
}

/** What the report says of one sample. Each quantile comes with its 95% interval. */
export interface Summary extends Mean, Readonly<Record<QuantileName, Estimate>> {
  /** How many replicates gave a value. */
  readonly count: number;
}

/** The mean of sorted values, and its standard error. */
export function meanEstimate(sorted: Float64Array): Mean {
  const count = sorted.length;
  const ends = sorted[0] + sorted[count - 1];
  if (!Number.isFinite(ends)) return { mean: ends, standardError: NaN };
  if (sorted[0] === sorted[count - 1]) return { mean: sorted[0], standardError: count > 1 ? 0 : NaN };
  const values = sorted as unknown as number[];
  return { mean: mean(values), standardError: sampleStandardDeviation(values) / Math.sqrt(count) };
}

/** Summarises a sample, in which NaN marks a replicate that gave no value. */
export function summarise(sample: ArrayLike<number>): Summary {
  const sorted = sortedValues(sample);
  const at = (name: QuantileName): Estimate => quantileEstimate(sorted, probabilities[name]);
  return {
    count: sorted.length,
    ...meanEstimate(sorted),
    q10: at('q10'),
    q25: at('q25'),
    q50: at('q50'),
    q75: at('q75'),
    q90: at('q90'),
  };
}
