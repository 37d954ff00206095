// Departures, fits and change points through the command line.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from 'simple-statistics';
import { expect, it } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { packageRoot } from '../../src/package.js';
import { dataGroups } from '../../src/runner/groups.js';
import { Simulation } from '../../src/runner/replicate.js';
import { listParts } from '../../src/store/folder.js';
import { cli, scratch, start, timeless, until } from '../cli/harness.js';
import { load } from '../experiment/files.js';
import { storedRows, studyText } from './support.js';

it('gives the same rows with one worker, in shards, and with two that resume after a kill', async () => {
  const folder = scratch({
    'study.yaml': studyText({
      replicates: 12,
      grid: { n: 201, m: 2, s: 7, sigma: 0.5, rho: [0, 0.5] },
      departures: ['sojourns', { use: 'ar1', rho: '$rho' }, 'outliers', 'drift', 'filter', './slow.js'],
      methods: ['qats', { use: 'viterbi', assume: 'fitted' }, './cut.js'],
      measures: ['f1', 'covering', 'adjusted_rand'],
    }),
    // While the file "slow" exists, a replicate takes long enough for the kill to come in the middle of the run.
    'slow.js': `import { existsSync } from 'node:fs';
      export function observations(series, options, random) {
        if (existsSync('slow')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
        return series.observations.map((y) => y + 0.01 * random.normal());
      }`,
    'cut.js': 'export default { prepare() {}, decode: () => ({ changePoints: [50, 120] }) };',
  });
  const flags = (results: string) => ['study.yaml', `--results=${results}`];
  const run = (results: string, ...words: string[]) =>
    cli(folder, 'run', ...flags(results), '--no-report', ...words);
  const exported = async (results: string) =>
    timeless((await cli(folder, 'export', ...flags(results))).stdout);

  await run('one', '--workers=1');
  for (const shard of ['1/2', '2/2']) await run('shards', '--workers=1', `--shard=${shard}`);

  writeFileSync(join(folder, 'slow'), '');
  const { child, finished } = start(folder, 'run', ...flags('killed'), '--no-report', '--workers=1');
  await until(() => listParts(join(folder, 'killed')).length > 0);
  child.kill('SIGKILL');
  await finished;
  expect(storedRows(join(folder, 'killed'))).toBeLessThan(72);
  rmSync(join(folder, 'slow'));
  await run('killed', '--workers=2');

  const [rows, ...others] = await Promise.all(['one', 'shards', 'killed'].map(exported));
  expect(rows.filter(({ error, f1 }) => error === '' && f1 !== '')).toHaveLength(72);
  for (const other of others) expect(other).toEqual(rows);
});

/** The first replicate of each setting of an example, as rows with their method's name. */
async function rowsOf(example: string) {
  const experiment = await loadExperiment(join(packageRoot, 'examples', example));
  const rows = [];
  for (const group of dataGroups(experiment)) {
    const outcomes = (await Simulation.create(experiment, group)).run(1);
    rows.push(
      ...outcomes.map((outcome, i) => ({
        method: group.tasks[i].method.name,
        ...(outcome.values ?? outcome),
      })),
    );
  }
  return rows;
}

it('has an example of each departure, and of fits and change points', async () => {
  const [departed, fitted] = [await rowsOf('departures.yaml'), await rowsOf('fitted.yaml')];
  expect([...departed, ...fitted].filter(({ error }) => error)).toEqual([]);
  expect(departed).toHaveLength(9 * 3);
  expect(
    mean(fitted.filter(({ method }) => method === 'binary-segmentation').map(({ covering }) => covering)),
  ).toBeGreaterThan(0.8);
});

it('reads the experiment in the manual', async () => {
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync(join(packageRoot, 'docs/scenarios.md'), 'utf8'));
  expect((await load(text)).settings).toHaveLength(3);
});
