// One study with own keys, a departure and a fit, through the commands that divide, compare or estimate the work.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { TIMER_PATH } from '../../src/gate/speed/protocol.js';
import { TimerProcess } from '../../src/gate/speed/timer-process.js';
import {
  checkStudy,
  exportCsv,
  loadExperiment,
  readResults,
  runStudy,
  submitStudy,
  updateBaseline,
} from '../../src/index.js';
import { packageRoot } from '../../src/package.js';
import { need } from '../plugins/interpreters.js';
import { cli, scratch, timeless } from './harness.js';

const text = `replicates: 6
grid: { name: 'wide, or not', n: 301, m: 2, s: 6, sigma: 0.5, gap: [1, 2], level: [0.5, 10] }
model: { means: [0, $gap] }
departures: [{ use: ar1, rho: $gap / 10 }]
measures: [f1]
methods:
  - { use: ./cut.mjs, name: 'cut, plain', level: $level }
  - { use: viterbi, name: fitted, assume: fitted }`;
const cut = (body = '') => `export default { defaults: { level: 0 },
  prepare: ({ observations: y }, { level }) => ({ y, level }),
  decode({ y, level }) { ${body}; return y.map((value) => Number(value > level)); } };`;
const study = (body?: string) => scratch({ 'study.yaml': text, 'cut.mjs': cut(body) });
const open = (folder: string, only?: string) => loadExperiment(join(folder, 'study.yaml'), { only });
const at = (gap, level) => `scenario=wide, or not, n=301, m=2, s=6, sigma=0.5, gap=${gap}, level=${level}`;

const folder = study();
const experiment = await open(folder);

it('--dry-run lists the values that share their data on one line', async () => {
  const { stdout } = await cli(folder, 'run', 'study.yaml', '--dry-run');
  expect(
    stdout
      .split('\n')
      .slice(1, 3)
      .map((line) => line.split(/ {2,}/).slice(0, 2)),
  ).toEqual([
    [at(1, '0.5, 10'), '24'],
    [at(2, '0.5, 10'), '24'],
  ]);
});

it('the --only that replay suggests names one setting, once a shell has read it', async () => {
  const { stderr } = await cli(folder, 'replay', 'study.yaml', '--replicate=1');
  const typed = /as in --only (.*), or let --worst/.exec(stderr)[1];
  const only = execFileSync('/bin/sh', ['-c', `printf %s ${typed}`], { encoding: 'utf8' });
  expect((await open(folder, only)).settings.map(({ id }) => id)).toEqual([experiment.settings[0].id]);
});

it('a shard, and the script that submit writes for the other, give the rows of one run', async () => {
  const only = 'gap=2,method="cut, plain",fitted';
  const part = await open(folder, only);
  const [whole, results] = [scratch(), scratch()];
  await runStudy(part, { results: whole, workers: 1 });
  expect(await runStudy(part, { results, workers: 1, shard: { index: 1, count: 2 } })).toMatchObject({
    done: 12,
  });
  // Without a PATH no cluster is asked.
  vi.stubEnv('PATH', '');
  const { array } = await submitStudy(part, { results, shards: 2, dryRun: true }).finally(() =>
    vi.unstubAllEnvs(),
  );
  expect(array).toMatchObject({ rows: 12, shards: 2 });
  execFileSync('/bin/sh', { input: array.script, env: { SLURM_ARRAY_TASK_ID: '2' }, stdio: 'pipe' });
  const rows = async (from) => timeless([...exportCsv(part, await readResults(part, from))].join(''));
  expect(await rows(whole)).toHaveLength(24);
  expect(await rows(results)).toEqual(await rows(whole));
});

it('check finds the values at which a method has become worse, also by a measure of which more is better', async () => {
  const baseline = join(folder, 'study.baseline.json');
  await updateBaseline(experiment, { workers: 1 });
  expect(readFileSync(baseline, 'utf8')).not.toContain('seconds');
  const worse = await open(study('if (level === 0.5) level = 99'), 'gap=2');
  const { findings } = await checkStudy(worse, { baseline, workers: 1 });
  const changed = findings.filter(({ verdict }) => verdict !== 'identical');
  expect(findings).toHaveLength(2 * 2 * 3);
  expect(changed.map(({ setting, method }) => [setting, method])).toEqual(
    Array(3).fill([at(2, 0.5), 'cut, plain']),
  );
  expect(changed.map(({ measure }) => measure).sort()).toEqual(['1 - f1', 'd0', 'd2']);
});

it('check --against times each value by itself, and the fit apart', async () => {
  const slower = study('if (level === 10) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)');
  const { findings } = await checkStudy(await open(slower, 'gap=2'), { against: folder, threshold: 20 });
  const named = (keep) =>
    findings.filter(keep).map(({ setting, method, measure }) => `${setting} ${method} ${measure}`);
  expect(named(({ verdict }) => verdict === 'regression')).toEqual(
    ['seconds', 'total_seconds'].map((measure) => `${at(2, 10)} cut, plain ${measure}`),
  );
  expect(named(({ measure, before }) => measure === 'fit_seconds' && before > 1e-5).sort()).toEqual(
    [0.5, 10].map((level) => `${at(2, level)} fitted fit_seconds`),
  );
});

it('check judges methods in R and Python, and its timer gives the times that they report', async (context) => {
  need(context, 'R', 'Python');
  const foreign = await open(
    scratch({
      'study.yaml': 'replicates: 3\ngrid: { n: 101, m: 2, s: 3, sigma: 1 }\nmethods: [./r.R, ./py.py]',
      'r.R': 'decode <- function(problem, options) list(path = 1 + (problem$y > 1.5), seconds = 2)',
      'py.py':
        'def decode(problem, options):\n    return {"path": [int(y > 1.5) for y in problem.y], "seconds": 2}',
    }),
  );
  await updateBaseline(foreign, { workers: 1 });
  const { findings } = await checkStudy(foreign, { workers: 1 });
  expect(findings.map(({ verdict }) => verdict)).toEqual(Array(4).fill('identical'));

  const timer = new TimerProcess({
    label: '',
    timer: join(packageRoot, TIMER_PATH),
    experiment: foreign.path,
  });
  context.onTestFinished(() => timer.end());
  const { tasks } = await timer.open(1);
  await timer.ask('data', { replicate: 1, observations: new Float64Array(101), trueSegments: 1 });
  expect(tasks).toHaveLength(2);
  for (const task of tasks)
    expect(await timer.ask('time', { ...task, calls: 1 })).toMatchObject({ seconds: 2 });
});

it('bench times the setting that it is given, with its fit', async () => {
  const words = ['bench', 'study.yaml', '--only=gap=2,level=10', '--replicates=1', '--json'];
  const [{ setting, stages }, ...others] = JSON.parse((await cli(folder, ...words)).stdout).settings;
  expect([setting, others]).toEqual([at(2, 10), []]);
  expect(stages.filter(({ median }) => median > 0).map(({ stage }) => stage)).toEqual(
    expect.arrayContaining(['cut, plain decode', 'fitted decode', 'fitted fit']),
  );
});
