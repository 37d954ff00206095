import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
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

it('takes flags without a value before the file, and a range of states', async () => {
  const { stdout } = await decode('--per-row', 'data.csv', '--skip', '4', '--no-header', '--column', '2');
  expect(stdout).toMatch(/^position,value,state,p1,p2\n1,0.9,2,.*\n2,1.1,2,.*\n$/);
  const { stderr } = await cli(folder, 'decode', 'data.csv', '--column', 'y', '--fit', '--states', '1-2');
  expect(stderr).toMatch(/log-likelihood +AIC +BIC\n +1 .*\n +2 /);
});

describe('a plug-in', () => {
  const method = (body: string): string =>
    `export default { prepare: (problem) => problem, decode({ observations }) { ${body} } };`;
  const emission = (body: string): string =>
    `export default { parameters: [], create: () => ({ logDensity() { ${body} }, sample: () => 0 }) };`;
  const modelOf = (file: string): string => `transition: [[0.9, 0.1], [0.1, 0.9]]\nemission: ./${file}\n`;
  const plugins = scratch({
    'y.csv': 'y\n0\n1\n',
    'model.yaml': 'transition: [[0.9, 0.1], [0.1, 0.9]]\nmeans: [0, 1]\nsds: 0.1\n',
    'loops.js': method('for (;;);').replace('{', '{ defaults: {},'),
    'prints.js': `console.log('loading');\n${method("console.log('decoding'); return observations;")}`,
    'throws.js': emission("throw new Error('no density');"),
    'spins.js': emission('for (;;);'),
    'throws.yaml': modelOf('throws.js'),
    'spins.yaml': modelOf('spins.js'),
  });
  const run = (...words: string[]) => cli(plugins, 'decode', 'y.csv', ...words);

  it.each([
    [['--model', 'throws.yaml'], /emission plug-in throws.js failed .*no density/],
    [['--model', 'spins.yaml', '--timeout', '0.2'], /emission plug-in spins.js did not return within 0.2 s/],
    [
      ['--model', 'model.yaml', '--method', './loops.js', '--timeout', '0.2'],
      /method plug-in loops.js did not return .* --timeout/,
    ],
  ])('that fails gets one line: %j', async (words, message) => {
    const { status, stdout, stderr } = await run(...words);
    expect([status, stdout, stderr.trim().split('\n').slice(2)]).toEqual([
      2,
      '',
      [expect.stringMatching(message)],
    ]);
  });

  it('prints to stderr, and does not hide a misspelled flag', async () => {
    const { stdout, stderr } = await run(
      '--model',
      'model.yaml',
      '--method',
      './prints.js',
      '--gruop',
      'site',
    );
    expect(stdout).toBe('start,end,state\n1,1,1\n2,2,2\n');
    expect(stderr).toMatch(/loading\n.*Did you mean --group\?.*decoding\n/s);
  });
});
