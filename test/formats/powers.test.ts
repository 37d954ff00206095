import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  checkStudy,
  exportCsv,
  loadExperiment,
  readResults,
  runStudy,
  writeReport,
} from '../../src/index.js';
import { parseNumber } from '../../src/text/parse-number.js';
import { exactPower } from '../../src/text/power.js';
import { cli, scratch, timeless } from '../cli/harness.js';

const fixture = fileURLToPath(new URL('fixtures/powers', import.meta.url));
const file = join(fixture, 'study.yaml');
const ONE_BIT_LOW = 0.7071067811865475;

it('reads a power as the nearest double', () => {
  expect([parseNumber('2^-0.5'), parseNumber('2**0.5'), parseNumber('10^-5')]).toEqual([
    Math.SQRT1_2,
    Math.SQRT2,
    1e-5,
  ]);
  // IEEE 754 rounds a root, a product and a quotient correctly, and so is a whole number from a BigInt.
  const check = (x, whole, exponent) => {
    expect([0.5, 2, -1].map((power) => exactPower(x, power))).toEqual([Math.sqrt(x), x * x, 1 / x]);
    expect(exactPower(whole, exponent)).toBe(Number(BigInt(whole) ** BigInt(exponent)));
  };
  const values = [
    fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    fc.integer({ min: 2, max: 99 }),
    fc.nat(60),
  ];
  fc.assert(fc.property(...values, check), { seed: 1, numRuns: 40 });
});

it('gives a new study the nearest double, and an old folder the value that it was begun with', async () => {
  const experiment = await loadExperiment(file);
  expect(experiment.settings[0].sigma).toBe(Math.SQRT1_2);
  const results = join(fixture, 'results');
  const rows = timeless([...exportCsv(experiment, await readResults(experiment, results))].join(''));
  expect([rows.length, Number(rows[0].sigma)]).toEqual([18, ONE_BIT_LOW]);
  expect(await runStudy(experiment, { results })).toMatchObject({ planned: 0 });
  const { page } = await writeReport(experiment, { results, report: scratch() });
  expect(readFileSync(page, 'utf8').includes('Partial results')).toBe(false);
});

it('adds replicates to the old folder on its own data', async () => {
  const folder = scratch();
  cpSync(fixture, folder, { recursive: true });
  const flags = ['study.yaml', '--results=results', '--replicates=4'];
  expect((await cli(folder, 'run', ...flags, '--no-report', '--workers=1')).stderr).toContain('Saved 6 rows');
  const rows = timeless((await cli(folder, 'export', ...flags)).stdout);
  expect(rows.filter(({ sigma }) => Number(sigma) === ONE_BIT_LOW)).toHaveLength(8);
});

it('passes the old baseline', async () => {
  const { findings } = await checkStudy(await loadExperiment(file), { tolerance: 0, workers: 1 });
  expect(new Set(findings.map(({ verdict }) => verdict))).toEqual(new Set(['identical']));
});
