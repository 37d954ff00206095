import { expect, test } from 'vitest';
import { claiming, judged } from './support.js';

async function estimate(statistic, row, { where = undefined, ...options } = {}) {
  return judged(await claiming({ statistic, where, bound: 0 }, options), row).estimate;
}

const counting = (_, method, r) => ({ d0: method === 'qats' ? r : 2 * r + 1, seconds: r ** 2 });

test('a median has the interval of the sign test: ranks 40 and 61 of 100', async () => {
  expect(await estimate('median(d0(qats))', counting, { replicates: 100 })).toEqual({
    value: 50.5,
    low: 40,
    high: 61,
  });
});

test("a quantile is R's default, type 7", async () => {
  expect((await estimate('quantile(d0(qats), 0.9)', counting)).value).toBeCloseTo(45.1, 10);
});

test("the mean of symmetric values has the interval of R's t.test(1:50)", async () => {
  const { value, low, high } = await estimate('mean(d0(qats))', counting);
  expect([value, low, high].map((end) => end.toFixed(5))).toEqual(['25.50000', '21.35715', '29.64285']);
});

test('a correlation is of ranks, and ties share theirs', async () => {
  expect((await estimate('correlation(d0(qats), -seconds(qats))', counting)).value).toBeCloseTo(-1, 12);
  const tied = (_, __, r) => ({ d0: [1, 2, 2, 4][r - 1], d2: [10, 30, 20, 1000][r - 1] });
  const { value } = await estimate('correlation(d0(qats), d2(qats))', tied, { replicates: 4 });
  expect(value).toBeCloseTo(4.5 / Math.sqrt(4.5 * 5), 12);
});

test.each([
  ['median(d0(viterbi) - 2 * d0(qats))', 1],
  ['median(10 - 4 - 3 + 0 * d0(qats))', 3],
  ['median(24 / 4 / 2 * d0(qats) / d0(qats))', 3],
  ['median(-(d0(qats) - d0(viterbi)) - d0(qats))', 1],
  ['median(change(3 * d0(qats), 2 * d0(qats)))', 50],
  ['median(change(d0(qats), 0))', 0],
  ['median(d0(qats) * 0 + (s - 1) / (n - 1) / p)', 1],
])('arithmetic is done replicate by replicate: %s', async (statistic, value) => {
  expect(await estimate(statistic, counting)).toEqual({ value, low: value, high: value });
});

test('two summaries each get a 97.5% interval, ranks 39 and 62 of 100, and the ends combine', async () => {
  const found = await estimate('median(d0(viterbi)) / median(d0(qats))', counting, { replicates: 100 });
  expect(found).toEqual({ value: 102 / 50.5, low: 79 / 62, high: 125 / 39 });
});

test("a ratio of means has Fieller's interval, the roots of a quadratic", async () => {
  // x − ρ·y = (2 − ρ)·r + 1 for r = 1, …, 50, whose mean has the interval 25.5 ± 4.142852.
  const { value, low, high } = await estimate('mean(d0(viterbi)) / mean(d0(qats))', counting);
  expect(value).toBeCloseTo(52 / 25.5, 12);
  expect(low).toBeCloseTo(2 + 1 / (25.5 + 4.142852), 5);
  expect(high).toBeCloseTo(2 + 1 / (25.5 - 4.142852), 5);
  expect(await estimate('mean(d0(qats)) / mean(d0(qats))', counting)).toEqual({ value: 1, low: 1, high: 1 });
  expect((await estimate('mean(d0(qats)) / mean(d0(qats) - 25)', counting)).high).toBe(Infinity);
});

test('dividing by an interval around zero bounds nothing', async () => {
  const found = await estimate('median(d0(viterbi)) / median(d0(qats) - 25)', counting);
  expect([found.low, found.high]).toEqual([-Infinity, Infinity]);
});

const grid = { n: '[1001, 10001, 100001]', s: 'paper', sigma: '[0.1, 1]', nu: '[1, 5]' };
const powerLaw = ({ n, p, sigma, nu }, _, r) => ({ seconds: r * n ** 0.5 * p ** -1.5 * sigma * nu ** 2 });

test.each([
  ['slope(seconds(qats), p)', {}, -1.5],
  ['slope(seconds(qats), nu)', {}, 2],
  ['slope(seconds(qats), n)', { p: 0.01 }, 0.5],
  ['slope(seconds(qats), n)', { s: 11 }, 2],
  ['median(seconds(qats) / seconds(qats, σ = 0.1))', { sigma: 1 }, 10],
  ['median(seconds / seconds(nu = 1, sigma = 0.1))', { nu: 5, sigma: 1 }, 250],
  ['median(seconds(qats) / seconds(qats, p = 0.01))', { p: 0.02 }, 2 ** -1.5],
  ['median(seconds(qats) / seconds(qats, n = 1e3+1))', { n: 100001, p: 0.01 }, (100001 / 1001) ** 0.5],
  ['median(seconds(qats) / seconds(qats, n = 1001))', { n: 100001, s: 11 }, (100001 / 1001) ** 0.5 * 1000],
])('%s where %j recovers a power law', async (statistic, where, value) => {
  const { cases } = judged(await claiming({ statistic, where, bound: 0 }, { grid, replicates: 8 }), powerLaw);
  for (const { forHolding } of cases) expect(forHolding.value / value).toBeCloseTo(1, 3);
});

// A key may have the name of a summary.
const own = {
  grid: { mean: '[1, 2, 8]', turn: '[true, false]', code: '[tuned, textbook]' },
  methods: '[{ use: qats, seeds: $mean, rotate: $turn }, { use: ./rule.mjs, code: $code }]',
};
const byOwnKeys = ({ own: { mean, turn, code } }) => ({
  d0: mean ** -2 * (turn ? 3 : 1) * (code === 'tuned' ? 1 : 5),
});

test.each([
  ['slope(d0(qats), mean)', {}, 4, -2],
  ['mean(d0(qats) * mean * mean)', { turn: 'no', code: 'Tuned' }, 3, 1],
  ['median(d0(qats) / d0(qats, mean = 1))', { mean: 'above 2', turn: true }, 2, 1 / 64],
  ['median(d0(qats) / d0(qats, turn = false, code = tuned))', { turn: true, code: 'textbook' }, 3, 15],
])("%s where %j works on the user's own keys", async (statistic, where, count, value) => {
  const { cases } = judged(
    await claiming({ statistic, where, bound: 0 }, { ...own, replicates: 6 }),
    byOwnKeys,
  );
  expect(cases.map(({ forHolding }) => forHolding.value)).toEqual(
    Array(count).fill(expect.closeTo(value, 10)),
  );
});
