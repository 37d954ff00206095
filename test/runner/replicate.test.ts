import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { logProbability } from '../../src/hmm/likelihood.js';
import { hausdorffDistance, powerDistance } from '../../src/measures/distances.js';
import { regenerate } from '../../src/runner/regenerate.js';
import { simulated } from './support.js';

it('gives three identical methods every place, and every predecessor, equally often', async () => {
  const { simulation } = await simulated({ methods: ['a', 'b', 'c'].map((name) => ({ use: 'qats', name })) });
  const counts: Record<string, number> = {};
  for (let replicate = 1; replicate <= 3000; replicate++) {
    const order = simulation.generate(replicate).order.join('');
    counts[order] = (counts[order] ?? 0) + 1;
  }
  expect(Object.keys(counts)).toHaveLength(6);
  // 20.5 is the 99.9% point of χ² with 5 degrees of freedom.
  expect(Object.values(counts).reduce((sum, count) => sum + (count - 500) ** 2 / 500, 0)).toBeLessThan(20.5);
});

it('decodes one data set under every ν, and tells all methods the same wrong chain', async () => {
  const grid = { n: 2001, m: 2, s: 41, sigma: 1 };
  const [qats, viterbi, qats20, viterbi20] = (await simulated({ grid: { ...grid, nu: [1, 20] } })).rows(3);
  expect(qats).toMatchObject({ p11: 0.98, p12: 0.02 });
  expect(qats20.p12).not.toBe(0.02);
  expect(qats20.p11 + qats20.p12).toBeCloseTo(1, 14);
  expect(viterbi20).toMatchObject({ p12: qats20.p12, true_segments: qats.true_segments });
  for (const [nu, { d0, d2, p12 }] of [
    [1, viterbi],
    [20, viterbi20],
  ] as const) {
    const [alone] = (await simulated({ grid: { ...grid, nu }, methods: ['viterbi'] })).rows(3);
    expect(alone).toMatchObject({ d0, d2, p12 });
  }
});

it('measures the very paths that regenerate gives', async () => {
  const measures = ['d1', 'dinf', 'log_probability', 'log_probability_gap', 'possible', 'segment_error'];
  const grid = { n: 3001, m: 4, s: 90, sigma: 1.5, nu: 5 };
  const { experiment, rows } = await simulated({ grid, measures, methods: ['viterbi', 'qats', 'pmap'] });
  const { observations, truth, decoded } = await regenerate(experiment, experiment.settings[0], 2);
  const count = (path: Uint8Array) => path.filter((state, k) => state !== path[k - 1]).length;
  const measured = rows(2);
  decoded.forEach((one, i) => {
    if ('error' in one) throw new Error(one.error);
    const gaps = Array.from(one.path, (state, k) => Math.abs(state - truth[k]));
    const mean = (of: (gap: number) => number) => gaps.reduce((sum, gap) => sum + of(gap), 0) / gaps.length;
    const score = logProbability(one.model, observations, one.path);
    expect(measured[i]).toMatchObject({
      d0: mean(Math.sign),
      d1: expect.closeTo(mean(Number), 12),
      d2: Math.sqrt(mean((gap) => gap * gap)),
      dinf: Math.max(...gaps),
      segments: count(one.path),
      true_segments: count(truth),
      segment_error: count(one.path) - count(truth),
      log_probability: score,
      log_probability_gap: measured[0].log_probability - score,
      possible: 1,
    });
  });
  expect(measured[1].log_probability_gap).toBeGreaterThan(0);
});

it('reports an impossible path as such', async () => {
  const zigzag = 'export default { prepare: (p) => p, decode: (p) => p.observations.map((_, k) => k % 2) };';
  const { rows } = await simulated(
    {
      grid: { n: 9, m: 2, s: 1, sigma: 1 },
      methods: ['./zigzag.mjs'],
      measures: ['possible', 'log_probability_gap'],
    },
    { 'zigzag.mjs': zigzag },
  );
  expect(rows(1)[0]).toMatchObject({ possible: 0, log_probability_gap: Infinity, segments: 9 });
});

describe('distances', () => {
  it('d_w is the power mean, also where the power would overflow', () => {
    const [path, truth] = [Uint8Array.of(0, 4, 1, 9), Uint8Array.of(0, 0, 2, 0)];
    expect(powerDistance(path, truth, 0.5)).toBeCloseTo(((2 + 1 + 3) / 4) ** 2, 12);
    expect(powerDistance(path, truth, 1000)).toBeCloseTo(9 * 0.25 ** 0.001, 12);
    expect(powerDistance(path, path, 3)).toBe(0);
  });

  it('Hausdorff agrees with a comparison of all pairs of change points', () => {
    const pairs = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { minLength: 1, maxLength: 60, size: 'max' });
    const property = fc.property(pairs, (draws) => {
      const states = [0, 0];
      const [path, truth] = [0, 1].map((side) =>
        Uint8Array.from(draws, (draw) => (states[side] += Number(draw[side] === 5))),
      );
      const [a, b] = [path, truth].map((one) =>
        [...one.keys(), one.length].filter((k) => one[k] !== one[k - 1]),
      );
      const reach = (from: number[], to: number[]) =>
        from.map((x) => Math.min(...to.map((y) => Math.abs(x - y))));
      expect(hausdorffDistance(path, truth)).toBe(Math.max(...reach(a, b), ...reach(b, a)));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
