import { existsSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { listParts } from '../../src/store/folder.js';
import { studyText } from '../runner/support.js';
import { cli, scratch, start, timeless, until } from './harness.js';

/** A method that, while the file `hold` exists, stops in its first replicate at n = 301 and leaves the file `held`. */
const holder = `import { existsSync, writeFileSync } from 'node:fs';
  export default { prepare: (problem) => problem.observations, decode(y) {
    if (y.length === 301 && existsSync('hold')) for (writeFileSync('held', ''); ; ) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    return y.map((value) => (value > 1.5 ? 1 : 0)); } };`;

const grid = { n: [201, 301], m: [2, 3], s: 5, sigma: 1, nu: [1, 5] };
const reordered = { nu: [5, 1], sigma: 1, s: 5, m: [3, 2], n: [301, 201] };
const shared = { replicates: 6, timeout: 600 };
const folder = scratch({
  'holder.mjs': holder,
  'study.yaml': studyText({ ...shared, grid, methods: ['qats', './holder.mjs'] }),
  'reordered.yaml': studyText({ ...shared, grid: reordered, methods: ['./holder.mjs', 'qats'] }),
});
const running = (results: string, workers = '1', file = 'study.yaml') =>
  start(folder, 'run', file, '--no-report', '--results', results, '--workers', workers);
const exported = async (results: string, file = 'study.yaml') =>
  timeless((await cli(folder, 'export', file, '--results', results)).stdout);

const first = await running('one').finished;
const expected = await exported('one');

it('runs every row once, with messages on stderr only, and then has nothing left to do', async () => {
  expect(first).toMatchObject({ status: 0, stdout: '', stderr: expect.stringContaining('Saved 96 rows') });
  expect(new Set(expected.map((row) => `${row.setting_id} ${row.method_id} ${row.replicate}`)).size).toBe(96);
  expect(existsSync(join(folder, 'reports'))).toBe(false);
  const before = readdirSync(join(folder, 'one'));
  expect(await running('one').finished).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('Nothing is left'),
  });
  expect(readdirSync(join(folder, 'one'))).toEqual(before);
});

describe('the export is the same, times aside,', () => {
  it('with two workers and the file reordered', async () => {
    await running('two', '2', 'reordered.yaml').finished;
    expect(await exported('two', 'reordered.yaml')).toEqual(expected);
  });

  it('after two runs at once in one folder', async () => {
    await Promise.all([running('both').finished, running('both').finished]);
    expect(await exported('both')).toEqual(expected);
  });

  it.each(['SIGKILL', 'SIGINT'] as const)(
    'after %s in the midst of a slow row, and a resume',
    async (signal) => {
      writeFileSync(join(folder, 'hold'), '');
      const { child, finished } = running(signal);
      await until(() => existsSync(join(folder, 'held')));
      // Finished rows are saved even though the worker never comes back.
      if (signal === 'SIGKILL') await until(() => listParts(join(folder, signal)).length > 0);
      child.kill(signal);
      const { status, stderr } = await finished;
      for (const file of ['hold', 'held']) rmSync(join(folder, file));
      if (signal === 'SIGINT') {
        expect([status, stderr]).toEqual([
          1,
          expect.stringMatching(/Stopped\. Saved 48 rows.* the other 48/),
        ]);
        const counts = await cli(folder, 'status', 'study.yaml', '--results', signal);
        expect(counts).toMatchObject({
          status: 1,
          stdout: expect.stringContaining('48 of 96 rows done, 0 failed, 48 missing'),
        });
      }
      expect((await running(signal).finished).stderr).not.toContain('Running 96 rows');
      expect(await exported(signal)).toEqual(expected);
    },
  );

  it('after a part is damaged, named and made again', async () => {
    const [part] = listParts(join(folder, 'two'));
    truncateSync(part, 500);
    expect((await running('two').finished).stderr).toContain(`${part.slice(folder.length + 1)} is not used`);
    expect(await exported('two')).toEqual(expected);
  });
});

it('lists the settings on --dry-run, and writes nothing', async () => {
  const { status, stdout } = await cli(folder, 'run', 'study.yaml', '--dry-run', '--workers', '2');
  expect(status).toBe(0);
  expect(stdout).toMatch(/n=301, m=3, s=5, sigma=1, nu=1, 5 +24 .*s +\d+.* MB/);
  expect(stdout).toMatch(/96 rows to run: about .* on 2 workers/);
  expect(existsSync(join(folder, 'results'))).toBe(false);
});

it('reports on the other rows when some fail, and ends with status 1', async () => {
  const own = scratch({
    'noisy.mjs':
      "console.log('hello'); export default { prepare() {}, decode() { throw new Error('never') } };",
    'study.yaml': studyText({ methods: ['qats', './noisy.mjs'] }),
  });
  const { status, stdout, stderr } = await cli(own, 'run', 'study.yaml', '--workers', '1');
  expect(status).toBe(1);
  expect(stderr).toContain('noisy failed at n=201, m=2, s=5, sigma=1, replicate 1: never');
  expect([stdout.includes('hello'), stderr.includes('hello')]).toEqual([false, true]);
  expect(readdirSync(join(own, 'reports/study'))).toContain('index.html');
  expect((await cli(own, 'status', 'study.yaml')).stdout).toContain(
    'noisy at n=201, m=2, s=5, sigma=1, 4 failed: never',
  );
});

it.each([
  ['runs study.yaml', /no command "runs"\. Did you mean "run"\?/],
  ['run study.yaml --worker 2', /no flag --worker\. Did you mean --workers\?/],
  ['run study.yaml --workers 1.5', /--workers must be a whole number/],
  ['run study.yaml --results a --results b', /--results is given more than once/],
  ['run study.yaml --results study.yaml/x', /study.yaml.x: a file stands where a folder is needed/],
  ['export', /argument is missing/],
])('refuses `%s` in one line, with status 2', async (words, message) => {
  const { status, stdout, stderr } = await cli(folder, ...words.split(' '));
  expect([status, stdout, stderr.split('\n').length]).toEqual([2, '', 2]);
  expect(stderr).toMatch(message);
});

it('lists every command in --help, and each has examples in its own', async () => {
  const overview = await cli(folder, '--help');
  expect(overview).toEqual(await cli(folder, '--help', '--help'));
  for (const command of ['run', 'status', 'export']) {
    expect(overview.stdout).toContain(`qats-lab ${command} <experiment>`);
    expect((await cli(folder, command, '--help')).stdout).toMatch(
      new RegExp(`Examples:\\s+qats-lab ${command} `),
    );
  }
});
