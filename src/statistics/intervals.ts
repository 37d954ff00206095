import { gammaln, quantileSorted } from 'simple-statistics';

/** A point estimate with its confidence interval. An end that too few values cannot bound is ±Infinity. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** An estimate that bounds nothing. */
export function unbounded(value: number): Estimate {
  return { value, low: -Infinity, high: Infinity };
}

/** The largest k with P(B < k) ≤ `tail`, for a binomial B of `count` trials. */
function lowerRank(count: number, probability: number, tail: number): number {
  const logChoices = (k: number): number => gammaln(count + 1) - gammaln(k + 1) - gammaln(count - k + 1);
  // What lies ten standard deviations below the mean is lost in rounding, so the sum starts there.
  let rank = Math.max(0, Math.floor(count * probability - 5 * Math.sqrt(count)));
  for (let mass = 0; rank < count; rank++) {
    mass += Math.exp(
      logChoices(rank) + rank * Math.log(probability) + (count - rank) * Math.log1p(-probability),
    );
    if (mass > tail) break;
  }
  return rank;
}

/** A report asks for the same few ranks many thousands of times. */
const knownRanks = new Map<string, readonly [number, number]>();

/**
 * The ranks, counted from 1, of the two order statistics that enclose a quantile with at least the given
 * confidence. The number of values below the true quantile is binomial whatever their distribution, and ties only
 * raise the coverage. Each end errs with at most half of 1 − `level`.
 * @returns 0 or `count + 1` for an end that no observed value can bound.
 */
export function quantileRanks(count: number, probability: number, level = 0.95): readonly [number, number] {
  const tail = (1 - level) / 2;
  const key = `${count} ${probability} ${level}`;
  const ranks = knownRanks.get(key) ?? [
    lowerRank(count, probability, tail),
    count + 1 - lowerRank(count, 1 - probability, tail),
  ];
  knownRanks.set(key, ranks);
  return ranks;
}

/** The fewest values that bound a quantile on both sides: 6 for the median and 36 for the 10% quantile at 95%. */
export function fewestForInterval(probability: number, level = 0.95): number {
  return Math.ceil(Math.log((1 - level) / 2) / Math.log(Math.max(probability, 1 - probability)));
}

/** The values other than NaN, in increasing order. */
export function sortedValues(values: ArrayLike<number>): Float64Array {
  const sorted = new Float64Array(values).sort(); // NaN sorts last.
  let count = sorted.length;
  while (count > 0 && Number.isNaN(sorted[count - 1])) count--;
  return sorted.subarray(0, count);
}

/** A sample quantile by R's default rule, type 7; NaN without values. Infinite values are ordered like any other. */
export function quantileOf(sorted: Float64Array, probability: number): number {
  if (sorted.length === 0) return NaN;
  const below = sorted[Math.floor((sorted.length - 1) * probability)];
  return Number.isFinite(below) ? quantileSorted(sorted as unknown as number[], probability) : below;
}

/** A quantile of sorted values, with its distribution-free interval. */
export function quantileEstimate(sorted: Float64Array, probability: number, level = 0.95): Estimate {
  const [low, high] = quantileRanks(sorted.length, probability, level);
  return {
    value: quantileOf(sorted, probability),
    low: sorted[low - 1] ?? -Infinity,
    high: sorted[high - 1] ?? Infinity,
  };
}
