import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, variance } from 'simple-statistics';
import { expect, test } from 'vitest';
import laplace from '../../examples/plugins/laplace.js';
import longestError from '../../examples/plugins/longest-error.js';
import { packageRoot } from '../../src/package.js';
import { createStream } from '../../src/simulate/stream.js';
import { cli, scratch, timeless } from '../cli/harness.js';
import { need } from '../plugins/interpreters.js';
import { load } from './files.js';

async function rowsOf(folder, experiment) {
  const flags = [experiment, '--replicates', '3'];
  const run = await cli(folder, 'run', ...flags, '--workers', '1', '--no-report');
  expect(run.status, run.stderr).toBe(0);
  return timeless((await cli(folder, 'export', ...flags)).stdout);
}

function blocksOf(page, language) {
  const text = readFileSync(join(packageRoot, 'docs', page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
}

test('the plug-ins of all three kinds run together', async () => {
  const rows = await rowsOf(scratch(), join(packageRoot, 'examples/plugins/plugins.yaml'));
  expect(rows).toHaveLength(3 * 4 * 3);
  for (const { emission, d0, n, longest_error } of rows) {
    expect(emission).toBe('laplace');
    expect(Number(longest_error)).toBeLessThanOrEqual(Math.round(d0 * n));
    expect(longest_error > 0).toBe(d0 > 0);
  }
  // One observation alone is misread with chance exp(−1/2)/2 = 0.30.
  const errors = rows.filter(({ method }) => method === 'moving-window').map(({ d0 }) => Number(d0));
  expect(mean(errors)).toBeLessThan(0.1);
});

test('the Laplace example draws from the density that it states', () => {
  const emission = laplace.create({ means: [0, 3], scales: [1, 2] }, 2);
  const random = createStream('laplace');
  const draws = Array.from({ length: 50_000 }, () => emission.sample(1, random));
  expect(mean(draws)).toBeCloseTo(3, 1);
  expect(variance(draws) / 8).toBeCloseTo(1, 1);
  // The entropy is 1 + log(2 · scale).
  expect(-mean(draws.map((value) => emission.logDensity(value, 1)))).toBeCloseTo(1 + Math.log(4), 1);
});

test('the measure example finds the longest run', () => {
  expect(longestError.measure({ path: [1, 0, 1, 1, 0, 1], truth: [0, 0, 0, 0, 0, 0] })).toBe(2);
});

test('every example scenario is decoded well, and by Viterbi along a possible path', async () => {
  const rows = await rowsOf(scratch(), join(packageRoot, 'examples/scenarios.yaml'));
  expect(new Set(rows.map(({ scenario }) => scenario)).size).toBe(6);
  for (const { d0, possible } of rows.filter(({ method }) => method === 'viterbi')) {
    expect(Number(d0)).toBeLessThan(0.3);
    expect(possible).toBe('1');
  }
});

test('the methods in the manual run as written, and are one rule', async (context) => {
  need(context, 'R', 'Python');
  const [r, py, ts, yaml] = ['r', 'python', 'ts', 'yaml'].map(
    (language) => blocksOf('plugins.md', language)[0],
  );
  const rows = await rowsOf(
    scratch({ 'threshold.R': r, 'threshold.py': py, 'threshold.ts': ts, 'a.yaml': yaml }),
    'a.yaml',
  );
  const errors = (name) => rows.filter(({ method }) => method === name).map(({ d0 }) => d0);
  expect(new Set(errors('r')).size).toBe(6);
  expect([errors('python'), errors('typescript')]).toEqual([errors('r'), errors('r')]);
});

test('every experiment in the manual is valid', async () => {
  const counts = [];
  for (const text of blocksOf('experiments.md', 'yaml')) counts.push((await load(text)).settings.length);
  expect(counts).toEqual([64, 6, 9, 4, 2, 2]);
  expect((await load(blocksOf('claims.md', 'yaml')[0])).claims).toHaveLength(1);
});
