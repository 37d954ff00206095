import { describe, expect, it } from 'vitest';
import { notices } from '../../src/report/notices.js';
import { Study } from '../../src/report/study.js';
import { quantileTable } from '../../src/report/tables/quantiles.js';
import { changeTopics, topics } from '../../src/report/tables/topics.js';
import { readResults } from '../../src/store/read.js';
import { madeUp, plausible, store } from './made-up.js';

describe('contrasts', () => {
  it('pair by replicate, in the direction of the paper', async () => {
    const rows = { qats: [1, 2, 8], viterbi: [16, 1, 4] } as Record<string, number[]>;
    const { study, experiment } = await madeUp({ replicates: 3 }, ({ method, replicate }) => {
      const value = rows[method][replicate - 1];
      return { seconds: value, prepare_seconds: method === 'qats' ? 7 : 0, d0: value / 16 };
    });
    const values = (measure: string, contrast: 'ratio' | 'difference') => [
      ...study.sample(experiment.settings[0], 'viterbi', { measure, contrast }).values,
    ];
    expect(values('seconds', 'ratio')).toEqual([16, 0.5, 0.5]); // The ratio of the medians would be 2.
    expect(values('total_seconds', 'ratio')).toEqual([2, 1 / 9, 4 / 15]);
    expect(values('d0', 'difference')).toEqual([-15 / 16, 1 / 16, 4 / 16]);
  });

  it('take a change against ν = 1 on the same data, and one from zero as 0', async () => {
    const grid = { n: 1001, m: 2, s: [3, 11], sigma: 1, nu: [1, 5] };
    const { study, experiment } = await madeUp(
      { grid, replicates: 4 },
      ({ setting: { s, nu }, replicate }) =>
        nu > 1 && replicate === 3 ? 'broke' : { d0: (nu === 1 ? [4, 0, 0, 8] : [s, 1, 1, 8])[replicate - 1] },
    );
    const changes = experiment.settings
      .filter(({ nu }) => nu === 5)
      .map((setting) => [...study.sample(setting, 'qats', { measure: 'd0', contrast: 'change' }).values]);
    expect(changes).toEqual([
      [-25, 0, 0],
      [175, 0, 0],
    ]);
  });
});

it.each([
  [['viterbi', { use: 'qats', name: 'seven', seeds: 7 }, 'qats'], 'qats'],
  [['viterbi', { use: 'qats', name: 'seven', seeds: 7 }], 'seven'],
  [['pmap', 'viterbi'], 'pmap'],
])('the reference among %j is %s', async (methods, reference) => {
  expect((await madeUp({ methods })).study.reference).toBe(reference);
});

describe('rows from two machines', () => {
  it('are pooled for errors and not for times, and the report says so', async () => {
    const { study, experiment } = await madeUp(
      {},
      ({ replicate }) => (replicate <= 4 ? { seconds: 100 } : undefined),
      ({ replicate }) => (replicate > 4 ? { seconds: 2 } : undefined),
    );
    const time = study.summary(experiment.settings[0], 'qats', { measure: 'seconds' });
    expect(time).toMatchObject({ count: 6, mean: 2 });
    expect(study.machines[time.machine ?? -1]).toContain('CPU 2');
    expect(study.summary(experiment.settings[0], 'qats', { measure: 'd0' }).count).toBe(10);
    expect(notices(study).join()).toContain('2 machines');
  });

  it('never make a time ratio', async () => {
    const only = (name: string) => (row: { method: string }) => (row.method === name ? {} : undefined);
    const { study, experiment } = await madeUp({}, only('qats'), only('viterbi'));
    const [setting] = experiment.settings;
    expect(study.summary(setting, 'viterbi', { measure: 'seconds', contrast: 'ratio' }).count).toBe(0);
    expect(study.summary(setting, 'viterbi', { measure: 'd0', contrast: 'difference' }).count).toBe(10);
  });
});

it('a method that was timed in a later run is named', async () => {
  const { experiment, folders } = await madeUp({ methods: ['qats', 'viterbi', 'pmap'] });
  store(experiment, folders.results, (row) => (row.method === 'pmap' ? undefined : plausible(row)));
  store(experiment, folders.results, (row) => (row.method === 'pmap' ? plausible(row) : undefined));
  const study = new Study(experiment, await readResults(experiment, folders.results));
  expect(notices(study).join()).toContain('Some times of pmap were not taken in the same run');
});

it('enough replicates of one run need no notice', async () => {
  expect(notices((await madeUp({ replicates: 36 }, plausible)).study)).toEqual([]);
  expect(notices((await madeUp({ replicates: 35 }, plausible)).study).join()).toContain('Too few replicates');
});

it.each([
  [undefined, ['qats'], 'every method'],
  ['fitted', ['qats', 'viterbi'], undefined],
  [{ p: 0.5 }, ['qats', 'viterbi'], undefined],
])('lets one matrix stand for all only if all are given it: assume %j', async (assume, methods, label) => {
  const { study } = await madeUp({ methods: [{ use: 'qats', assume }, 'viterbi'] });
  const [p11] = changeTopics(study);
  expect([p11.methods, p11.methodLabel]).toEqual([methods, label]);
});

it("keeps a key called mean apart from the mean in a table's CSV", async () => {
  const file = { grid: { n: 1001, s: 11, sigma: 1, mean: 7 }, model: { means: [0, '$mean'] } };
  const { study } = await madeUp(file, () => ({ seconds: 2 }));
  const [header, row] = quantileTable(study, topics(study)[0]).data;
  expect(['mean (key)', 'mean'].map((field) => row[header.indexOf(field)])).toEqual([7, 2]);
});
