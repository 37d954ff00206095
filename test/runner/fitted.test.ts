import fc from 'fast-check';
import { mean } from 'simple-statistics';
import { expect, it } from 'vitest';
import { fitModel, fitNanoseconds } from '../../src/hmm/fit/fit-model.js';
import { createModel } from '../../src/hmm/model.js';
import { matchStates } from '../../src/measures/match-states.js';
import { valueColumns } from '../../src/measures/table.js';
import { replicateSeconds } from '../../src/runner/cost.js';
import { dataGroups } from '../../src/runner/groups.js';
import { refusal } from '../experiment/files.js';
import { simulated, study } from './support.js';

const fitted = (use: string, name = `fitted-${use}`) => ({ use, name, assume: 'fitted' });
const range = (length: number) => Array.from({ length }, (_, i) => i + 1);

it('matches states as trying every numbering does: the fewest errors, and then the least d₂', () => {
  const orders = (items) =>
    items.length === 0
      ? [[]]
      : items.flatMap((one) => orders(items.filter((other) => other !== one)).map((rest) => [one, ...rest]));
  const pairs = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 1, maxLength: 12 });
  const property = fc.property(pairs, (both) => {
    const cost = (labels) =>
      both.reduce((sum, [a, b]) => sum + 1000 * Number(labels[a] !== b) + (labels[a] - b) ** 2, 0);
    const labels = matchStates(...[0, 1].map((side) => Uint8Array.from(both, (pair) => pair[side])), 4);
    expect([...labels].sort()).toEqual([0, 1, 2, 3]);
    expect(cost(labels)).toBe(Math.min(...orders([0, 1, 2, 3]).map(cost)));
  });
  fc.assert(property, { seed: 1 });
});

it('errs about as little as under the true model, with means out of order', async () => {
  const { rows } = await simulated({
    grid: { n: 1001, s: 41, sigma: 1 },
    model: { means: [3, -3, 0] },
    methods: ['viterbi', fitted('viterbi')],
    measures: 'log_probability_gap',
  });
  const all = range(8).map(rows);
  const [known, fit] = [0, 1].map((task) => mean(all.map((row) => row[task].d0)));
  expect(known).toBeGreaterThan(0);
  expect(fit).toBeLessThan(1.3 * known);
  // The model is renumbered with the path, so that is still its best.
  for (const row of all) expect(row[1].log_probability_gap).toBeCloseTo(0, 6);
});

it('makes every row where a state is never visited, from one fit with its time apart', async () => {
  const methods = ['viterbi', ...['qats', 'viterbi', 'pmap', 'coarse-viterbi'].map((use) => fitted(use))];
  const { experiment, rows } = await simulated({ grid: { n: 301, m: 3, s: 2, sigma: 0.5 }, methods });
  expect(valueColumns(experiment)).toContain('fit_seconds');
  expect(valueColumns(await study())).not.toContain('fit_seconds');
  for (const [known, ...others] of range(8).map(rows)) {
    expect(known.fit_seconds).toBeNaN();
    expect(others[0].fit_seconds).toBeGreaterThan(0);
    expect(new Set(others.map((row) => row.fit_seconds)).size).toBe(1);
  }
});

it('gives a fitted method what a fit of the observations gives, and nothing else, whatever ν is', async () => {
  const { simulation } = await simulated({
    grid: { n: 301, m: 2, s: 9, sigma: 0.5, nu: 10 },
    methods: fitted('qats'),
  });
  const data = simulation.generate(1);
  const observations = data.observations.slice();
  const model = createModel(fitModel(observations, { states: 2 }).model);
  expect(simulation.problem(simulation.group.tasks[0], data)).toStrictEqual({ model, observations });
});

it('fails only its own rows when a fit fails', async () => {
  const { simulation } = await simulated({
    grid: { n: 2, m: 3, s: 1, sigma: 1 },
    methods: ['viterbi', fitted('qats')],
  });
  expect(simulation.run(1)).toMatchObject([
    { values: { true_segments: 1 } },
    { error: expect.stringMatching(/^The fit failed: .*too few/) },
  ]);
});

it('matches the states of a plug-in that asks for it, and of no other', async () => {
  const swapped = (asks: boolean) =>
    `export default { matchStates: ${asks}, prepare: (p) => p.observations, decode: (y) => y.map((v) => (v > 1.5 ? 0 : 1)) };`;
  const { rows } = await simulated(
    {
      grid: { n: 201, m: 2, s: 9, sigma: 0.01 },
      methods: ['./asks.js', './silent.js', fitted('./silent.js', 'fitted')],
    },
    { 'asks.js': swapped(true), 'silent.js': swapped(false) },
  );
  expect(rows(1).map(({ d0 }) => d0)).toEqual([0, 1, 0]);
});

it('refuses what a fitted method cannot have', async () => {
  expect(await refusal(study({ methods: fitted('smap') }))).toContain('not told the true number of segments');
  const clash = study({ methods: fitted('qats'), measures: './fit_seconds.js' }, { 'fit_seconds.js': '' });
  expect(await refusal(clash)).toContain('"fit_seconds" is taken');
});

it('counts one fit for each family in the estimate of the work', async () => {
  const uses = ['qats', 'viterbi', 'pmap'];
  const assumed = ['fitted', 'fitted', { emission: 'student-t', fitted: true }];
  const [known, fit] = await Promise.all(
    [uses, uses.map((use, i) => ({ use, assume: assumed[i] }))].map((methods) => study({ methods })),
  );
  const fits = 1e-9 * (fitNanoseconds(201, 2, 'normal') + fitNanoseconds(201, 2, 'student-t'));
  expect((replicateSeconds(dataGroups(fit)[0]) - replicateSeconds(dataGroups(known)[0])) / fits).toBeCloseTo(
    1,
    1,
  );
});
