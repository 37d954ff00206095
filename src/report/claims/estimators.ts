import { sampleRankCorrelation, sampleSkewness } from 'simple-statistics';
import type { Summary } from '../../experiment/claims/types.js';
import { type Estimate, quantileEstimate, sortedValues } from '../statistics/intervals.js';
import { criticalT } from '../statistics/mean-interval.js';
import { meanEstimate } from '../statistics/summarise.js';

/** An estimate whose interval can be had at any confidence level. */
export type Estimator = (level: number) => Estimate;

/** The intervals of a mean and of a correlation rest on large samples, and are not given for fewer values. */
export const FEWEST_FOR_APPROXIMATION = 30;

/** An estimate that bounds nothing. */
export function unbounded(value: number): Estimate {
  return { value, low: -Infinity, high: Infinity };
}

/**
 * Student's interval, stretched on the side to which the values are skewed: rare large errors make the plain one
 * stop short there. The stretch inverts the cubic transformation that removes the skewness of the t statistic
 * (Hall 1992, J. R. Statist. Soc. B 54:221).
 */
function meanEstimator(values: Float64Array): Estimator {
  const { mean, standardError } = meanEstimate(sortedValues(values));
  const count = values.length;
  if (count < FEWEST_FOR_APPROXIMATION || Number.isNaN(standardError)) return () => unbounded(mean);
  const bend = standardError > 0 ? sampleSkewness(Array.from(values)) / (6 * Math.sqrt(count)) : 0;
  const unskew = (t: number): number =>
    Math.abs(bend) > 1e-9 ? (Math.cbrt(1 + 6 * bend * (t - bend)) - 1) / (2 * bend) : t;
  return (level) => {
    const t = criticalT(level, count - 1);
    return {
      value: mean,
      low: mean - Math.max(t, unskew(t)) * standardError,
      high: mean - Math.min(-t, unskew(-t)) * standardError,
    };
  };
}

/**
 * Spearman's rank correlation, with an interval on Fisher's scale, where its variance is about
 * (1 + ρ²/2)/(count − 3) (Bonett and Wright 2000, Psychometrika 65:23).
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
  if (summary.summary !== 'quantile') {
    return summary.summary === 'mean' ? meanEstimator(xs) : correlationEstimator(xs, ys);
  }
  const sorted = sortedValues(xs);
  return (level) => quantileEstimate(sorted, summary.probability, level);
}
