import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkStudy, loadExperiment, updateBaseline } from '../../src/index.js';
import { packageRoot } from '../../src/package.js';
import { commitAll, plugin, snapshot, study } from '../gate/support.js';
import { cli, scratch, start, until } from './harness.js';

describe('against a baseline', () => {
  const file = (methods: string) =>
    `replicates: 100\ngrid: { n: 10001, m: 3, s: 101, sigma: 1 }\nmethods: ${methods}`;
  const folder = scratch({
    'a.yaml': file('[qats, viterbi]'),
    'reordered.yaml': file('[viterbi, qats]'),
    'one-seed.yaml': file('[{ use: qats, name: qats, seeds: 1 }, viterbi]'),
    'many-seeds.yaml': file('[{ use: qats, name: qats, seeds: 7 }, viterbi]'),
    'less.yaml': file('[qats]'),
  });
  const check = (name: string, ...words: string[]) =>
    cli(folder, 'check', name, '--baseline', 'a.baseline.json', '--workers', '1', ...words);
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  beforeAll(async () =>
    expect(await cli(folder, 'check', 'a.yaml', '--update')).toMatchObject({ status: 0, stdout: '' }),
  );

  it('passes what is unchanged, writes the same bytes whatever the order, and stores no rows', async () => {
    const { status, stdout } = await cli(folder, 'check', 'a.yaml', '--workers', '1');
    expect([status, stdout]).toEqual([0, expect.stringContaining('accuracy: 4 identical')]);
    await cli(folder, 'check', 'reordered.yaml', '--update', '--workers', '1');
    expect(read('reordered.baseline.json')).toBe(read('a.baseline.json'));
    expect(existsSync(join(folder, 'results'))).toBe(false);
  });

  it('fails QATS with one seed on accuracy, in all three formats', async () => {
    const { status, stdout } = await check('one-seed.yaml', '--markdown', 'out/a.md', '--junit', 'out/a.xml');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^regression: d0 of qats at n=10001, m=3, s=101, sigma=1: [\d.]+ → [\d.]+, \+[\d.]+%/m,
    );
    expect(stdout).toMatch(/^better .* probes/m);
    expect(read('out/a.md')).toContain('|regression|n=10001, m=3, s=101, sigma=1|qats|d0|');
    expect(read('out/a.xml')).toContain('<failure type="regression" message="regression: d0 of qats');
  });

  it('fails QATS with seven seeds on work, unless the tolerance allows it', async () => {
    const { status, stdout } = await check('many-seeds.yaml', '--replicates', '20');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^regression: probes of qats/m)]);
    expect(stdout).toMatch(/^skipped: .*100 replicates and this run 20/m);
    expect((await check('many-seeds.yaml', '--replicates', '20', '--tolerance', '500%')).status).toBe(0);
  });

  it('fails a method that the file dropped, but not one that --only left out', async () => {
    const dropped = await check('less.yaml', '--replicates', '2');
    expect([dropped.status, dropped.stdout]).toEqual([1, expect.stringMatching(/^missing: .*viterbi/m)]);
    const narrowed = await check('a.yaml', '--replicates', '2', '--only', 'method=qats');
    expect([narrowed.status, narrowed.stdout]).toEqual([0, expect.stringContaining('outside --only')]);
  });

  it.each([
    [['less.yaml'], /no baseline .*less\.baseline\.json/],
    [['a.yaml', '--tolerance', '5'], /--tolerance must be a percentage/],
    [['a.yaml', '--update', '--baseline', 'less.yaml'], /less\.yaml is not a baseline/],
    [['a.yaml', '--update', '--only', 'method=qats'], /would drop the rest/],
    [['a.yaml', '--replicates', '1e6'], /Lower --replicates/],
    [['a.yaml', '--junit', 'a.yaml/b.xml'], /Cannot write a\.yaml\/b\.xml/],
  ])('refuses %j with status 2', async (words, message) => {
    expect(await cli(folder, 'check', ...words)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});

it('through the API, compares a plug-in’s counts and the extra measures, and keeps no baseline of a failed run', async () => {
  const counting = (steps: number, body = '') =>
    plugin(body, `countWork: (y) => ({ steps: ${steps} * y.length })`);
  const folder = scratch({ 'a.yaml': study('[./mine.js]', 'measures: [possible, segment_error]') });
  async function withPlugin(code: string) {
    writeFileSync(join(folder, 'mine.js'), code);
    return loadExperiment(join(folder, 'a.yaml'));
  }
  await updateBaseline(await withPlugin(counting(1)), { workers: 1 });
  expect((await checkStudy(await withPlugin(counting(2)), { workers: 1 })).findings).toMatchObject([
    { verdict: 'regression', aspect: 'work', measure: 'steps', before: 101, after: 202 },
    ...['d0', 'd2', 'impossible', 'absolute_segment_error'].map((measure) => ({
      verdict: 'identical',
      measure,
    })),
  ]);
  const before = snapshot(folder).filter((line) => line.includes('baseline'));
  expect(
    await updateBaseline(await withPlugin(counting(1, 'throw new Error("broken")')), { workers: 1 }),
  ).toMatchObject({
    passed: false,
    findings: [{ verdict: 'error', detail: '10 of 10 replicates failed, first number 1: broken' }],
  });
  expect(snapshot(folder)).toEqual(expect.arrayContaining(before));
});

describe('against a version of the user’s own repository', () => {
  /** The working tree has a new method, and a plug-in that sleeps for thousands of times what it took before. */
  function repository() {
    const folder = scratch({
      '.gitignore': 'node_modules',
      'package.json': '{ "type": "module", "devDependencies": { "qats-lab": "*" } }',
      'a.yaml': study('[./mine.js]'),
      'mine.js': plugin(),
    });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(packageRoot, join(folder, 'node_modules/qats-lab'));
    commitAll(folder);
    writeFileSync(
      join(folder, 'mine.js'),
      plugin('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)'),
    );
    writeFileSync(join(folder, 'a.yaml'), study('[./mine.js, viterbi]'));
    const temporary = scratch();
    vi.stubEnv('TMPDIR', temporary);
    onTestFinished(() => void vi.unstubAllEnvs());
    return { folder, leftOver: () => readdirSync(temporary).filter((name) => name.startsWith('qats-lab')) };
  }

  it('catches the slower plug-in, names the new method, and leaves nothing behind', async () => {
    const { folder, leftOver } = repository();
    const before = snapshot(folder);
    const { status, stdout } = await cli(folder, 'check', 'a.yaml', '--against', 'base');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^regression: seconds of mine at n=101/m);
    expect(stdout).toMatch(/^missing: speed of viterbi: in this version, but not in base/m);
    expect(stdout).toContain('Accuracy and work were not checked');
    expect([snapshot(folder), leftOver()]).toEqual([before, []]);
  });

  it('cleans up after Ctrl-C, and does not pass', async () => {
    const { folder, leftOver } = repository();
    const { child, output, finished } = start(folder, 'check', 'a.yaml', '--against', 'base');
    await until(() => output.stderr.includes('round 1') || child.exitCode !== null);
    child.kill('SIGINT');
    expect(await finished).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('Stopped.'),
    });
    expect(leftOver()).toEqual([]);
  });
});
