import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import {
  fewestForInterval,
  quantileEstimate,
  quantileRanks,
  sortedValues,
} from '../../src/statistics/intervals.js';
import { criticalT, meanInterval } from '../../src/statistics/mean-interval.js';
import { summarise } from '../../src/statistics/summarise.js';

const TRIALS = 4000;
const exponential = (uniform: number) => -Math.log(1 - uniform);

/** The share of samples whose interval holds the quantile of the distribution with that quantile function. */
function coverage(inverse: (uniform: number) => number, count: number, probability: number): number {
  const random = seedrandom.xor4096(`coverage ${count} ${probability}`);
  const truth = inverse(probability);
  let covered = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const sample = new Float64Array(count).map(() => inverse(random()));
    const { low, high } = quantileEstimate(sortedValues(sample), probability);
    if (low <= truth && truth <= high) covered++;
  }
  return covered / TRIALS;
}

describe('intervals of quantiles', () => {
  // In R: low <- qbinom(0.025, n, p); high <- qbinom(0.975, n, p) + 1; diff(pbinom(c(low, high) - 1, n, p))
  const exact = [
    [6, 0.5, 1, 6, 0.9688],
    [20, 0.5, 6, 15, 0.9586],
    [36, 0.1, 1, 8, 0.954],
    [50, 0.25, 7, 20, 0.9667],
    [200, 0.1, 12, 30, 0.9669],
    [200, 0.5, 86, 115, 0.96],
    [200, 0.9, 171, 189, 0.9669],
    [10000, 0.1, 942, 1060, 0.9508],
    [1000000, 0.5, 499020, 500981, 0.9501],
  ];

  it.each(exact)('of %i values at %f lie between ranks %i and %i', (count, probability, low, high) => {
    expect(quantileRanks(count, probability)).toEqual([low, high]);
  });

  it.each(exact.filter(([count]) => count <= 200))(
    'of %i exponential values at %f cover as often as the binomial says',
    (count, probability, _, __, expected) => {
      expect(expected).toBeGreaterThanOrEqual(0.95);
      const standardError = Math.sqrt((expected * (1 - expected)) / TRIALS);
      expect(Math.abs(coverage(exponential, count, probability) - expected)).toBeLessThan(4 * standardError);
    },
  );

  it.each([0.1, 0.5, 0.9])('cover at %f where most values tie, as rare errors do', (probability) => {
    const mostlyZero = (uniform: number) => Math.floor(exponential(uniform));
    expect(coverage(mostlyZero, 50, probability)).toBeGreaterThanOrEqual(0.95);
  });

  it.each([
    [0.5, 6],
    [0.25, 13],
    [0.1, 36],
    [0.9, 36],
  ])('at %f need %i values', (probability, count) => {
    const width = (length: number) => {
      const { low, high } = quantileEstimate(
        Float64Array.from({ length }, (_, i) => i),
        probability,
      );
      return high - low;
    };
    expect(fewestForInterval(probability)).toBe(count);
    expect(width(count)).toBeLessThan(count);
    expect(width(count - 1)).toBe(Infinity);
  });
});

describe('a summary', () => {
  it("has R's quantiles, mean and standard error, and passes over NaN", () => {
    const { count, q10, q50, q90, mean, standardError } = summarise([30, 1, NaN, 4, 100, 2, 9]);
    expect([count, q10.value, q50.value, q90.value]).toEqual([6, 1.5, 6.5, 65]);
    expect(mean).toBeCloseTo(24.33333, 4);
    expect(standardError).toBeCloseTo(15.75789, 4);
  });

  it('orders infinite values, as of impossible paths, like any other', () => {
    const { q10, q50, q90, mean, standardError } = summarise([-Infinity, -Infinity, -3, -2, -1, -1]);
    expect([q10.value, q50.value, q90.value, mean, standardError]).toEqual([
      -Infinity,
      -2.5,
      -1,
      -Infinity,
      NaN,
    ]);
    expect(summarise([0, Infinity, Infinity, Infinity]).q50.value).toBe(Infinity);
  });

  it('gives one value no standard error, and no values no mean', () => {
    expect(summarise([3])).toMatchObject({ count: 1, mean: 3, standardError: NaN });
    expect(summarise([NaN])).toMatchObject({ count: 0, mean: NaN, q50: { value: NaN } });
  });
});

describe('the interval of a mean', () => {
  it("is that of R's t.test for symmetric values, and none for one value or an infinite one", () => {
    const { low, high } = meanInterval([1, 2, 3, 4, 5], 0.95);
    expect([low, high].map((end) => end.toFixed(5))).toEqual(['1.03676', '4.96324']);
    expect(meanInterval([0.1, 0.1, 0.1], 0.95)).toEqual({ value: 0.1, low: 0.1, high: 0.1 });
    expect(meanInterval([3], 0.95)).toEqual({ value: 3, low: -Infinity, high: Infinity });
    expect(meanInterval([3, Infinity], 0.95)).toEqual({ value: Infinity, low: -Infinity, high: Infinity });
  });

  it("reaches the mean of rare large values, where Student's stops short", () => {
    const random = seedrandom.xor4096('rare');
    const t = criticalT(0.95, 99);
    const short = { ours: 0, student: 0 };
    for (let trial = 0; trial < 1000; trial++) {
      // One value in ten is exponential with mean 10, so the mean is 1.
      const sample = Array.from({ length: 100 }, () => (random() < 0.1 ? 10 * exponential(random()) : 0));
      const { mean, standardError } = summarise(sample);
      short.ours += Number(meanInterval(sample, 0.95).high < 1);
      short.student += Number(mean + t * standardError < 1);
    }
    expect(short.student).toBeGreaterThan(90);
    expect(short.ours).toBeLessThan(50);
  });
});
