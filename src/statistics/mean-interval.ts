import { bisect, mean, sampleSkewness, sampleStandardDeviation } from 'simple-statistics';
import { type Estimate, unbounded } from './intervals.js';

/** The intervals of a mean and of a correlation rest on large samples. A report concludes nothing from fewer values. */
export const FEWEST_FOR_APPROXIMATION = 30;

/** Enough for the end of a ratio's interval to about six digits. */
const BISECTIONS = 22;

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

/** A mean and its Monte-Carlo standard error, which is NaN for fewer than two values or an infinite one. */
export function meanWithError(sample: ArrayLike<number>): { mean: number; standardError: number } {
  const values = sample as number[];
  const count = values.length;
  // Rounding would give equal values a mean beside them, and a spread.
  if (values.every((value) => value === values[0]) && Number.isFinite(values[0]))
    return { mean: values[0], standardError: count > 1 ? 0 : NaN };
  const total = values.reduce((sum, value) => sum + value, 0);
  if (count === 0 || !Number.isFinite(total)) return { mean: total / count, standardError: NaN };
  return { mean: mean(values), standardError: sampleStandardDeviation(values) / Math.sqrt(count) };
}

/** `meanInterval` for the critical value t. The stretch inverts Hall's cubic, which unskews the t statistic. */
function stretchedInterval(values: ArrayLike<number>, t: number): Estimate {
  const { mean: value, standardError } = meanWithError(values);
  if (Number.isNaN(standardError)) return unbounded(value);
  const bend = values.length > 2 ? sampleSkewness(values as number[]) / (6 * Math.sqrt(values.length)) : 0;
  const unskew = (at: number): number =>
    Math.abs(bend) > 1e-9 ? (Math.cbrt(1 + 6 * bend * (at - bend)) - 1) / (2 * bend) : at;
  return {
    value,
    low: value - Math.max(t, unskew(t)) * standardError,
    high: value - Math.min(-t, unskew(-t)) * standardError,
  };
}

/**
 * A mean with Student's interval, stretched on the side to which the values are skewed: where large errors are rare,
 * the plain interval stops short of the true mean on that side. It is never narrower than Student's, and equal to it
 * for symmetric values. One value bounds nothing, and neither does an infinite one.
 */
export function meanInterval(values: ArrayLike<number>, level: number): Estimate {
  return stretchedInterval(values, criticalT(level, Math.max(1, values.length - 1)));
}

/**
 * The ratio of the means of paired values, with Fieller's interval: the ratios ρ for which the mean of x − ρ·y may be
 * zero. Each end is found by bisecting the angle whose tangent is ρ, which keeps the search finite.
 */
export function ratioInterval(xs: Float64Array, ys: Float64Array, level: number): Estimate {
  const value = meanWithError(xs).mean / meanWithError(ys).mean;
  const t = criticalT(level, Math.max(1, xs.length - 1));
  const mayBeZero = (values: Float64Array): boolean => {
    const { low, high } = stretchedInterval(values, t);
    return low <= 0 && high >= 0;
  };
  if (!Number.isFinite(value) || mayBeZero(ys)) return unbounded(value);
  const unit = Math.abs(value) || 1;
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
}

/** The level that each of `count` intervals needs so that all hold at once with 95% confidence (Bonferroni). */
export function jointLevel(count: number): number {
  return 1 - 0.05 / count;
}
