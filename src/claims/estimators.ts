import { mean, sampleRankCorrelation, sampleSkewness, sampleStandardDeviation } from 'simple-statistics';
import type { Summary } from './types.js';
import { type Estimate, quantileEstimate, sortedValues } from '../statistics/intervals.js';
import { criticalT } from '../statistics/mean-interval.js';
import { meanEstimate } from '../statistics/summarise.js';

/** An estimate whose interval can be had at any confidence level. */
export type Estimator = (level: number) => Estimate;

/** The intervals of a mean and of a correlation rest on large samples, and are not given for fewer values. */
const FEWEST_FOR_APPROXIMATION = 30;

/** Enough for the end of a ratio's interval to about six digits. */
const BISECTIONS = 22;

/** An estimate that bounds nothing. */
export function unbounded(value: number): Estimate {
  return { value, low: -Infinity, high: Infinity };
}

/**
 * Student's interval for the critical value t, stretched on the side to which the values are skewed: rare large errors
 * make the plain one stop short there. The stretch inverts Hall's cubic, which takes the skewness out of the t statistic.
 */
function skewedInterval(sample: Float64Array, t: number): Estimate {
  const values = sample as unknown as number[];
  const [value, root] = [mean(values), Math.sqrt(values.length)];
  const standardError = sampleStandardDeviation(values) / root;
  const bend = sampleSkewness(values) / (6 * root);
  const unskew = (at: number): number =>
    Math.abs(bend) > 1e-9 ? (Math.cbrt(1 + 6 * bend * (at - bend)) - 1) / (2 * bend) : at;
  return {
    value,
    low: value - Math.max(t, unskew(t)) * standardError,
    high: value - Math.min(-t, unskew(-t)) * standardError,
  };
}

function meanEstimator(values: Float64Array): Estimator {
  const value = meanEstimate(sortedValues(values)).mean;
  if (values.length < FEWEST_FOR_APPROXIMATION || !Number.isFinite(value)) return () => unbounded(value);
  return (level) => skewedInterval(values, criticalT(level, values.length - 1));
}

/**
 * The ratio of two means, with Fieller's interval: the ratios ρ for which the mean of x − ρ·y may be zero. It profits
 * from the pairing. Each end is found by bisecting the angle whose tangent is ρ, which keeps the search finite.
 */
function ratioEstimator(xs: Float64Array, ys: Float64Array): Estimator {
  const [top, bottom] = [xs, ys].map((values) => meanEstimate(sortedValues(values)).mean);
  const value = top / bottom;
  if (xs.length < FEWEST_FOR_APPROXIMATION || !Number.isFinite(value + bottom)) return () => unbounded(value);
  const unit = Math.abs(value) || 1;
  return (level) => {
    const t = criticalT(level, xs.length - 1);
    const mayBeZero = (values: Float64Array): boolean => {
      const { low, high } = skewedInterval(values, t);
      return low <= 0 && high >= 0;
    };
    if (mayBeZero(ys)) return unbounded(value);
    const [low, high] = [-Math.PI / 2, Math.PI / 2].map((outer) => {
      let [end, inner] = [value, Math.atan(value / unit)];
      for (let step = 0; step < BISECTIONS; step++) {
        const angle = (inner + outer) / 2;
        const ratio = unit * Math.tan(angle);
        if (mayBeZero(xs.map((x, r) => x - ratio * ys[r]))) [end, inner] = [ratio, angle];
        else outer = angle;
      }
      return end;
    });
    return { value, low, high };
  };
}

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

const approximate = { mean: meanEstimator, ratio: ratioEstimator, correlation: correlationEstimator };

/** Estimates a summary from the values of its terms, one for each replicate and none of them NaN. */
export function estimatorOf(summary: Summary<unknown>, [xs, ys]: readonly Float64Array[]): Estimator {
  if (summary.summary !== 'quantile') return approximate[summary.summary](xs, ys);
  const sorted = sortedValues(xs);
  return (level) => quantileEstimate(sorted, summary.probability, level);
}
