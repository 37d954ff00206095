import { bisect, mean, sampleStandardDeviation } from 'simple-statistics';
import type { Estimate } from './intervals.js';

/**
 * P(|T| ≤ √df · tan(angle)) for Student's T. With whole degrees of freedom the density of the angle is a power of
 * the cosine, and integrating by parts lowers that power by two at a time, which leaves a finite sum.
 */
function centralProbability(angle: number, df: number): number {
  const odd = df % 2 === 1;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = odd ? 1 : 0, term = odd ? cosine : 1; power <= df - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? ((angle + Math.sin(angle) * sum) * 2) / Math.PI : Math.sin(angle) * sum;
}

/** The t with P(|T| ≤ t) = `level`, for Student's T with a whole number of degrees of freedom. */
export function criticalT(level: number, df: number): number {
  const angle = bisect((at) => centralProbability(at, df) - level, 0, Math.PI / 2, 100, 1e-14);
  return Math.sqrt(df) * Math.tan(angle);
}

/** A mean with Student's interval. One value bounds nothing. */
export function meanInterval(values: number[], level: number): Estimate {
  const value = mean(values);
  const count = values.length;
  if (count < 2) return { value, low: -Infinity, high: Infinity };
  const margin = (criticalT(level, count - 1) * sampleStandardDeviation(values)) / Math.sqrt(count);
  return { value, low: value - margin, high: value + margin };
}

/** The level that each of `count` intervals needs so that all hold at once with 95% confidence (Bonferroni). */
export function jointLevel(count: number): number {
  return 1 - 0.05 / count;
}
