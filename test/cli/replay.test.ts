import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readCsv } from '../text/read-csv.js';
import { cli, scratch, timeless } from './harness.js';

const folder = scratch({
  'study.yaml':
    'seed: 3\nreplicates: 12\ngrid: { n: 80, m: [2, 3], s: 6, sigma: 1, nu: 5 }\nmethods: [qats, viterbi]\n',
  'swept.yaml': [
    'replicates: 10',
    'grid: { n: 60, m: 2, s: 6, sigma: 0.7, rho: [0, 0.6] }',
    'departures: { use: ar1, rho: $rho }',
    'methods: [pmap, { use: viterbi, name: y, assume: fitted }]',
  ].join('\n'),
  'long.yaml':
    'seed: 3\nreplicates: 1\ngrid: { n: 1000001, m: 2, s: 10001, sigma: 1 }\nmethods: [qats, viterbi]\n',
});
const pictures = (): string[] => readdirSync(join(folder, 'figures')).filter((file) => file.endsWith('.png'));

it('finds the worst stored replicate, and gets its error again', async () => {
  expect((await cli(folder, 'replay', 'study.yaml', '--worst', 'qats')).stderr).toContain(
    'Run the experiment first',
  );
  await cli(folder, 'run', 'study.yaml', '--no-report', '--workers', '1');
  const rows = timeless((await cli(folder, 'export', 'study.yaml')).stdout).filter(
    ({ method }) => method === 'qats',
  );
  const worst = rows.reduce((one, other) => (Number(other.d0) > Number(one.d0) ? other : one));

  const { status, stdout, stderr } = await cli(
    folder,
    'replay',
    'study.yaml',
    '--worst',
    'QATS',
    '--report',
    'figures',
  );
  expect(status).toBe(0);
  expect(stdout).toContain(
    `Replicate ${worst.replicate} of n=80, m=${worst.m}, s=6, sigma=1, nu=5, the worst of 24`,
  );
  expect(Number(/^qats +(\S+)/m.exec(stdout)?.[1])).toBeCloseTo(Number(worst.d0), 2);
  expect(stderr).not.toContain('Warning');
  expect(pictures()).toEqual(['local-maxima.png', 'search-maps.png', 'series.png', 'stages.png']);
});

it('draws a million points in a small file, and leaves no figure of an earlier replay', async () => {
  expect((await cli(folder, 'replay', 'long.yaml', '--replicate', '9', '--report', 'figures')).status).toBe(
    0,
  );
  expect(pictures()).toEqual(['search-maps.png', 'series.png']);
  expect(statSync(join(folder, 'figures/series.svg')).size).toBeLessThan(1e6);
});

it('ranks by the gap to another method, and writes the data and paths that the rows were measured on', async () => {
  await cli(folder, 'run', 'swept.yaml', '--no-report', '--workers', '1');
  const rows = timeless((await cli(folder, 'export', 'swept.yaml', '--only', 'rho=0.6')).stdout);
  const [known, fitted] = ['pmap', 'y'].map((name) =>
    rows.filter(({ method }) => method === name).map(({ d0 }) => Math.round(60 * d0)),
  );
  const gaps = fitted.map((wrong, i) => wrong - known[i]);
  const index = gaps.indexOf(Math.max(...gaps));

  const flags = ['--only', 'rho=0.6', '--worst', 'y', '--against', 'pmap', '--csv', 'out/worst.csv'];
  const { stdout, stderr } = await cli(folder, 'replay', 'swept.yaml', ...flags);
  expect(stdout, stderr).toContain(
    `Replicate ${index + 1} of n=60, m=2, s=6, sigma=0.7, rho=0.6, the worst of 10 for y against pmap`,
  );
  const table = readCsv(readFileSync(join(folder, 'out/worst.csv'), 'utf8'));
  expect(Object.keys(table[0])).toEqual(['position', 'y', 'truth', 'pmap', 'y (method)']);
  expect([table[59].position, new Set(table.map(({ truth }) => truth))]).toEqual(['60', new Set(['1', '2'])]);
  const wrong = (column: string) => table.filter((row) => row[column] !== row.truth).length;
  expect([wrong('pmap'), wrong('y (method)')]).toEqual([known[index], fitted[index]]);
});

it.each([
  [['--against', 'viterbi'], '--against goes with --worst'],
  [['--worst', 'qats', '--against', 'QATS'], 'another method than qats'],
  [['--only', 'm=2', '--csv', '.'], 'Cannot write .'],
  [[], '2 settings to choose from. Name one, as in --only n=80,m=2,s=6,sigma=1,nu=5'],
  [['--only', 'm=2', '--zoom', '50-81'], 'past the end of the series, 80'],
  [['--worst', 'quats'], 'Did you mean "qats"?'],
])('refuses %j', async (words, message) => {
  const { status, stderr } = await cli(folder, 'replay', 'study.yaml', ...words);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
