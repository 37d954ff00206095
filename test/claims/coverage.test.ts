import { describe, expect, test } from 'vitest';
import { extremeOf } from '../../src/claims/judge.js';
import { createStream } from '../../src/simulate/stream.js';
import { claiming, judged } from './support.js';

/** The share of repeated studies of which `holds` is true. */
function rate(trials, experiment, row, holds) {
  const random = createStream('coverage');
  const outcomes = Array.from({ length: trials }, () =>
    judged(experiment, (...where) => row(random, ...where)),
  );
  return outcomes.filter(holds).length / trials;
}

/** Three standard errors of a rate of 5% or 95%. */
const slack = (trials) => 3 * Math.sqrt((0.05 * 0.95) / trials);

const logNormal = (random) => ({ d0: Math.exp(random.normal()) });
const correlated = (random) => {
  const [x, y] = [random.normal(), random.normal()];
  return { d0: Math.exp(x), d2: 0.6 * x + 0.8 * y };
};
const powerLaw = (random, { p }) => ({ d0: Math.exp(random.normal() / random.uniform() ** 0.5) / p });
const proportional = (random) => {
  const d2 = Math.exp(0.7 * random.normal());
  return { d2, d0: 2 * d2 * Math.exp(0.5 * random.normal()) };
};
const doubled = (random, _, method) => ({ d0: (method === 'qats' ? 1 : 2) * Math.exp(random.normal()) });

describe('an interval covers the truth 95% of the time, without being idly wide', () => {
  test.each([
    ['median(d0(qats))', logNormal, 1, 0.985],
    ['quantile(d0(qats), 0.9)', logNormal, Math.exp(1.2815516), 0.995],
    ['mean(d0(qats))', logNormal, Math.exp(0.5), 0.985],
    ['correlation(d0(qats), d2(qats))', correlated, (6 / Math.PI) * Math.asin(0.3), 0.985],
    ['slope(d0(qats), p)', powerLaw, -1, 0.985],
    ['mean(d0(qats)) / mean(d2(qats))', proportional, 2 * Math.exp(0.125), 0.985],
    // Interval arithmetic allows for any dependence, and is wide for independent summaries.
    ['median(d0(viterbi)) / median(d0(qats))', doubled, 2, 1],
  ])('%s', async (statistic, row, truth, most) => {
    const grid = statistic.startsWith('slope') ? { s: '[2, 6, 21]' } : {};
    const experiment = await claiming({ statistic, bound: 0 }, { grid, replicates: 60 });
    const coverage = rate(
      1000,
      experiment,
      row,
      ({ estimate }) => estimate.low <= truth && truth <= estimate.high,
    );
    expect(coverage).toBeGreaterThan(0.95 - slack(1000));
    expect(coverage).toBeLessThanOrEqual(most);
  });
});

describe('over 40 settings that all lie on the edge of the bound', () => {
  const grid = { s: `[${Array.from({ length: 40 }, (_, i) => i + 2)}]` };
  const claim = (share) =>
    claiming({ statistic: 'median(d0(qats))', bound: 'at most 0', share }, { grid, replicates: 25 });

  test('a true claim seldom fails, and the interval of the highest median covers it', async () => {
    const isWrong = (judgement) => {
      const { low, high } = extremeOf(judgement, 'high');
      return judgement.verdict === 'fails' || low > 0 || high < 0;
    };
    expect(rate(200, await claim(1), (random) => ({ d0: random.normal() }), isWrong)).toBeLessThan(0.05);
  });

  test.each([
    [1, 1],
    [0.5, 21],
  ])('a claim on a share of %d, which %d settings barely break, seldom holds', async (share, breaking) => {
    const row = (random, { s }) => ({ d0: random.normal() + (s - 2 < breaking ? 1e-9 : -10) });
    expect(rate(200, await claim(share), row, ({ verdict }) => verdict === 'holds')).toBeLessThan(0.05);
  });
});
