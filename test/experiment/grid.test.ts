import { expect, test } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { generatingModel } from '../../src/experiment/assume.js';
import { load, refusal, study } from './files.js';

test("s: paper gives the paper's 304 settings", async () => {
  const grid = { n: '[1001, 10001, 100001, 1000001]', m: '[2, 3, 5, 10]', s: 'paper', sigma: '[0.1, 1]' };
  const { settings } = await load(study({ grid }));
  expect(new Set(settings.map(({ id }) => id)).size).toBe(304);
  const segments = (length) => [...new Set(settings.filter(({ n }) => n === length).map(({ s }) => s))];
  expect(segments(1001)).toEqual([2, 3, 6, 11, 21]);
  expect(segments(1000001).slice(-3)).toEqual([5001, 10001, 20001]);
});

test("a setting of the paper's family has the model of section 4.1", async () => {
  const experiment = await load(study({ grid: { m: 3, sigma: 0.5 } }));
  const [setting] = experiment.settings;
  expect(setting).toMatchObject({
    scenario: null,
    n: 1001,
    m: 3,
    s: 11,
    p: 0.01,
    sigma: 0.5,
    nu: 1,
    df: null,
  });
  const model = await generatingModel(setting);
  expect([...model.regimes[0].matrix.slice(0, 3)]).toEqual([0.99, 0.005, 0.005]);
  expect(model.emission).toMatchObject({ means: [1, 2, 3], sds: [0.5, 0.5, 0.5] });
  expect(structuredClone(experiment)).toEqual(experiment);
});

test('grids add up, and a method keeps to its grids and its upTo', async () => {
  const { settings } = await load(`
    grid:
      - &base { n: [101, 1001], m: 2, s: 3, sigma: 1, methods: [qats, pmap] }
      - { <<: *base, n: 1001, m: [2, 3], methods: viterbi }
    methods: [qats, viterbi, { use: pmap, upTo: { n: 101 } }]`);
  expect(settings.map(({ n, m, methods }) => [n, m, methods])).toEqual([
    [101, 2, ['qats', 'pmap']],
    [1001, 2, ['qats', 'viterbi']],
    [1001, 3, ['viterbi']],
  ]);
});

test('a shipped experiment is found by its name', async () => {
  const { name, settings } = await loadExperiment('Quick');
  expect(name).toBe('quick');
  expect(settings.map(({ n }) => n)).toEqual(expect.arrayContaining([1001, 1000001]));
});

const sweep = study({ grid: { n: '[1001, 2001]', m: '[2, 3, 5]' }, methods: '[qats, viterbi]' });

test.each([
  ['n=1001,m=2', ['1001 2']],
  ['N = 1e3+1, m=2,5', ['1001 2', '1001 5']],
  [['m=3', 'p=0.005', 'σ=1'], ['2001 3']],
])('--only %j', async (only, expected) => {
  expect((await load(sweep, { only })).settings.map(({ n, m }) => `${n} ${m}`)).toEqual(expected);
});

test('--only selects methods, and changes no id', async () => {
  const [all, part] = [await load(sweep), await load(sweep, { only: 'method=Viterbi,m=2' })];
  expect(part.methods).toEqual([all.methods[1]]);
  expect(part.settings[0]).toEqual({ ...all.settings[0], methods: ['viterbi'] });
});

test('--seed and --replicates act as the keys do', async () => {
  const flagged = await load(sweep, { seed: '7', replicates: '1e3' });
  expect(flagged).toMatchObject({ seed: 7, replicates: 1000 });
  expect(flagged.settings).toEqual((await load(sweep.replace('seed: 1', 'seed: 7'))).settings);
});

test.each([
  [{ only: 'n=1000' }, 'no setting has n=1000. Did you mean "1001"?'],
  [{ only: 'sigmaa=1' }, 'Did you mean "sigma"?'],
  [{ only: '1001' }, 'expected key=value'],
  [{ only: 'df=3' }, 'no setting has a df'],
  [{ only: 'n=1001,p=0.005' }, 'at once'],
  [{ replicates: '0' }, '--replicates must be at least 1, not 0'],
  [{ replicates: 'many' }, '--replicates must be a number, not "many"'],
  [{ seed: 1.5 }, '--seed must be a whole number, not 1.5'],
])('%j is refused', async (overrides, cause) => {
  expect(await refusal(load(sweep, overrides))).toContain(cause);
});
