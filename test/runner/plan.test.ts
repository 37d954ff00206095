import { describe, expect, it } from 'vitest';
import { dataGroups } from '../../src/runner/groups.js';
import { defaultWorkers } from '../../src/runner/memory.js';
import { batchesOf, planRun, type Plan } from '../../src/runner/plan.js';
import { findMissingRows } from '../../src/runner/run.js';
import { wholeStudy } from '../../src/runner/work.js';
import { ProgressMeter } from '../../src/runner/progress.js';
import { scratch } from '../cli/harness.js';
import { block, failed, save, saveAll, study } from './support.js';

/** Every row of a plan's batches, as "n nu method replicate". */
function rowsOf(plan: Plan): string[] {
  const groups = dataGroups(plan.experiment);
  return [...batchesOf(plan)].flatMap(({ group, tasks, replicates }) =>
    replicates.flatMap((replicate) =>
      tasks.map((task) => {
        const { setting, method } = groups[group].tasks[task];
        return `${setting.n} ${setting.nu} ${method.name} ${replicate}`;
      }),
    ),
  );
}

async function planFor(experiment, results) {
  return planRun(experiment, (await findMissingRows(experiment, { results })).work, 2);
}

describe('with old results in the folder', async () => {
  const grid = { n: [201, 301], m: 2, s: 5, sigma: 1 };
  const results = scratch();
  saveAll(await study({ grid, replicates: 1 }), results);

  it.each([
    ['nothing', {}, []],
    ['the order', { grid: { ...grid, n: [301, 201] }, methods: ['viterbi', 'qats'] }, []],
    ['a default spelled out', { methods: [{ use: 'qats', seeds: 3 }, 'viterbi'] }, []],
    ['an added n', { grid: { ...grid, n: [101, 201, 301] } }, ['101 1 qats 1', '101 1 viterbi 1']],
    ['an added ν', { grid: { ...grid, n: 201, nu: [1, 2] } }, ['201 2 qats 1', '201 2 viterbi 1']],
    ['an added method', { methods: ['pmap', 'qats', 'viterbi'] }, ['201 1 pmap 1', '301 1 pmap 1']],
    ['an added replicate', { replicates: 2, methods: ['qats'] }, ['201 1 qats 2', '301 1 qats 2']],
    [
      'an option',
      { methods: [{ use: 'qats', name: 'qats', seeds: 7 }, 'viterbi'] },
      ['201 1 qats 1', '301 1 qats 1'],
    ],
    ['the seed', { seed: 2, methods: ['qats'] }, ['201 1 qats 1', '301 1 qats 1']],
  ])('a change of %s runs just the rows it concerns', async (_, changes, expected) => {
    const plan = await planFor(await study({ grid, replicates: 1, ...changes }), results);
    expect(rowsOf(plan)).toEqual(expected);
    expect(plan.rows).toBe(expected.length);
  });
});

it('tries failed rows again', async () => {
  const experiment = await study({ methods: ['qats'] });
  const results = scratch();
  save(experiment, results, [block(experiment, 0, 0, [1, 4]), failed(0, 0, [2], 'no')]);
  expect(rowsOf(await planFor(experiment, results))).toEqual(['201 1 qats 2', '201 1 qats 3']);
});

it('hands out each row once, and reaches every setting early', async () => {
  const experiment = await study({
    replicates: 237,
    grid: { n: [201, 1e6], m: 2, s: 5, sigma: 1, nu: [1, 5] },
  });
  const rows = rowsOf(planRun(experiment, wholeStudy(experiment), 2));
  expect([rows.length, new Set(rows).size]).toEqual([237 * 8, 237 * 8]);
  expect(rows.indexOf('1000000 5 qats 3')).toBeLessThan(rows.length / 10);
});

it('estimates the time left by cost, not by the count of rows', async () => {
  const experiment = await study({
    replicates: 100,
    methods: ['viterbi'],
    grid: { n: [1e5, 1e7], m: 2, s: 5, sigma: 1 },
  });
  let now = 0;
  const tally = new ProgressMeter(planRun(experiment, wholeStudy(experiment), 2), () => now);
  for (let replicate = 1; replicate <= 100; replicate++, now++) {
    tally.add([block(experiment, 0, 0, [replicate])]);
    if (replicate === 1) expect(tally.progress().remainingSeconds).toBeNull();
  }
  // Half the rows took a second each, and the other half are a hundred times as long.
  expect(tally.progress().fraction).toBeCloseTo(0.01, 2);
  expect(Number(tally.progress().remainingSeconds) / 10_000).toBeCloseTo(1, 0.5);
});

it('starts one worker per core, as far as memory allows', () => {
  expect([64e9, 4e9, 0.5e9].map((free) => defaultWorkers(1e9, 8, free))).toEqual([8, 3, 1]);
});
