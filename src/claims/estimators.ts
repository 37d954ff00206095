import { sampleRankCorrelation } from 'simple-statistics';
import type { Summary } from './types.js';
import { type Estimate, quantileEstimate, sortedValues, unbounded } from '../statistics/intervals.js';
import { criticalT, meanInterval, ratioInterval } from '../statistics/mean-interval.js';

/** An estimate whose interval can be had at any confidence level. */
export type Estimator = (level: number) => Estimate;

/** The intervals of a mean and of a correlation rest on large samples, and are not given for fewer values. */
const FEWEST_FOR_APPROXIMATION = 30;

/**
 * Spearman's rank correlation, with an interval on Fisher's scale, where its variance is about
 * (1 + ρ²/2)/(count − 3), after Bonett and Wright.
 */
function correlationEstimator(xs: Float64Array, ys: Float64Array): Estimator {
  const count = xs.length;
  const raw = count > 1 ? sampleRankCorrelation(Array.from(xs), Array.from(ys)) : NaN;
  const value = Math.max(-1, Math.min(1, raw));
  if (count < FEWEST_FOR_APPROXIMATION || Number.isNaN(value)) return () => unbounded(value);
  const centre = Math.atanh(value);
  const standardError = Math.sqrt((1 + value ** 2 / 2) / (count - 3));
  return (level) => {
    const margin = criticalT(level, count - 3) * standardError;
    return { value, low: Math.tanh(centre - margin), high: Math.tanh(centre + margin) };
  };
}

/** Estimates a summary from the values of its terms, one for each replicate and none of them NaN. */
export function estimatorOf(summary: Summary<unknown>, [xs, ys]: readonly Float64Array[]): Estimator {
  if (summary.summary === 'correlation') return correlationEstimator(xs, ys);
  if (summary.summary !== 'quantile') {
    return (level) => {
      const estimate = summary.summary === 'mean' ? meanInterval(xs, level) : ratioInterval(xs, ys, level);
      return xs.length < FEWEST_FOR_APPROXIMATION ? unbounded(estimate.value) : estimate;
    };
  }
  const sorted = sortedValues(xs);
  return (level) => quantileEstimate(sorted, summary.probability, level);
}
