import { type Estimate, quantileEstimate, sortedValues } from './intervals.js';
import { meanWithError } from './mean-interval.js';

export const probabilities = { q10: 0.1, q25: 0.25, q50: 0.5, q75: 0.75, q90: 0.9 } as const;
export type QuantileName = keyof typeof probabilities;

/** What the report says of one sample. Each quantile comes with its 95% interval. */
export interface Summary extends Readonly<Record<QuantileName, Estimate>> {
  /** How many replicates gave a value. */
  readonly count: number;
  readonly mean: number;
  readonly standardError: number;
}

/** Summarises a sample, in which NaN marks a replicate that gave no value. */
export function summarise(sample: ArrayLike<number>): Summary {
  const sorted = sortedValues(sample);
  const at = (name: QuantileName): Estimate => quantileEstimate(sorted, probabilities[name]);
  return {
    count: sorted.length,
    ...meanWithError(sorted),
    q10: at('q10'),
    q25: at('q25'),
    q50: at('q50'),
    q75: at('q75'),
    q90: at('q90'),
  };
}
