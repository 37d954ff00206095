import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli, main, scratch } from './harness.js';

const folder = scratch({
  'model.yaml': 'transition: [[0.9, 0.1], [0.1, 0.9]]\nmeans: [0, 1]\nsds: [0.1, 0.1]\n',
  'data.csv': 'g;y\n<b>x</b>;0,1\n<b>x</b>;NA\n<b>x</b>;-0,1\n-1;0,9\n-1;1,1\n',
  'cut.ts': `export default {
    defaults: { cutAt: 0.5 },
    prepare: ({ observations }: { observations: Float64Array }, { cutAt }: { cutAt: number }) => ({ observations, cutAt }),
    decode: ({ observations, cutAt }: { observations: Float64Array; cutAt: number }) =>
      observations.map((value) => (cutAt > 9 ? 7 : Number(value > cutAt))),
  };`,
});
const decode = (...words: string[]) => cli(folder, 'decode', '--model', 'model.yaml', ...words);

it.each([[[]], [['-']]])('reads standard input (%j), and keeps messages off standard output', (data) => {
  const words = [main, 'decode', ...data, '--model', 'model.yaml'];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, {
    cwd: folder,
    input: '0\nNA\n0\n1\n1\n',
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, 'start,end,state\n1,3,1\n4,5,2\n']);
  expect(stderr).toContain('Log-likelihood: 2.235043');
});

it('takes options as flags, decodes groups and draws them', async () => {
  const { stdout } = await decode(
    '--rotate',
    'data.csv',
    '--min-window',
    '4',
    '--group',
    'g',
    '--plot',
    'a/b.svg',
  );
  expect(stdout).toBe('group,start,end,state\n<b>x</b>,1,3,1\n-1,1,2,2\n');
  expect(readFileSync(join(folder, 'a/b.svg'), 'utf8')).toContain('&lt;b&gt;x&lt;/b&gt;');
});

it('runs a plug-in with its options, and checks its path', async () => {
  expect((await decode('data.csv', '--column', 'y', '--method', './cut.ts', '--cut-at', '1')).stdout).toBe(
    'start,end,state\n1,4,1\n5,5,2\n',
  );
  const bad = await decode('data.csv', '--column', 'y', '--method', './cut.ts', '--cut-at', '10');
  expect(bad).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('returned the state 7'),
  });
});

it.each([
  [['data.csv', '--colum', 'y'], 'Did you mean --column?'],
  [['data.csv', 'more.csv'], '"more.csv" was not expected'],
  [['data.csv', '--column', 'g'], 'data.csv: Line 2: "<b>x</b>" is no finite number'],
])('refuses %j in one line', async (words, message) => {
  const { status, stdout, stderr } = await decode(...words);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toContain(message);
});

it('refuses too many rows without parsing them', async () => {
  const long = scratch({ 'long.csv': `oops"\n${'1\n'.repeat(20_100_000)}` });
  const { status, stderr } = await cli(long, 'decode', 'long.csv', '--fit', '--states', '2');
  expect([status, stderr]).toEqual([2, expect.stringContaining('more than 20,000,000 rows')]);
});

it('has an array CGH example whose recorded page is current', () => {
  const out = scratch();
  execFileSync(process.execPath, ['examples/array-cgh/analyse.js', out], { stdio: 'ignore' });
  const page = readFileSync(join(out, 'README.md'), 'utf8');
  expect(page).toMatch(/one step \| Viterbi .* 1252–1266 \| 1128–1168, 1619–1620, 2062–2112/);
  expect(page).toBe(readFileSync('reports/recorded/array-cgh/README.md', 'utf8'));
});
