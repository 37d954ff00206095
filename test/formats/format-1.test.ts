// Files as release 0.1.0 wrote and read them. Every later release must open them, so they are never made again.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, it, vi } from 'vitest';
import { methods } from '../../src/decoders/table.js';
import { generatorVersion } from '../../src/simulate/generate.js';
import { BLANK_CHECKSUM, seal } from '../../src/store/checksum.js';
import { listParts } from '../../src/store/folder.js';
import { openPart, type Part } from '../../src/store/part.js';
import { cli, scratch } from '../cli/harness.js';
import { readCsv } from '../text/read-csv.js';

const fixture = fileURLToPath(new URL('fixtures/format-1', import.meta.url));
const rowsOf = (csv: string) => readCsv(csv);

/** What `export` printed then. The generator and every method were at version 1. */
const recorded = rowsOf(readFileSync(join(fixture, 'rows.csv'), 'utf8'));

function copy(): string {
  const folder = scratch();
  cpSync(fixture, folder, { recursive: true });
  return folder;
}

afterEach(() => vi.doUnmock('../../src/simulate/generate.js'));

it('with the versions of that time, the file has the same keys and the folder gives every row', async () => {
  vi.resetModules();
  vi.doMock('../../src/simulate/generate.js', async (original) => ({
    ...(await original<object>()),
    generatorVersion: 1,
  }));
  const table = await import('../../src/decoders/table.js');
  for (const method of Object.values(table.methods)) Object.assign(method, { version: 1 });
  const { exportCsv, loadExperiment, readResults } = await import('../../src/index.js');

  const experiment = await loadExperiment(join(fixture, 'study.yaml'));
  const results = await readResults(experiment, join(fixture, 'results'));
  // A later release may add columns.
  expect(rowsOf([...exportCsv(experiment, results)].join(''))).toMatchObject(recorded);
  expect([recorded.length, experiment.claims.length]).toEqual([117, 1]);
  expect(results).toMatchObject({ damaged: [], otherRows: 0 });
  const provenance = { version: '0.1.0', node: '20.20.2', cpu: 'AMD EPYC', workers: 1 };
  expect(results.runs).toMatchObject([provenance, provenance]);
});

it("with today's versions, just the rows of a raised version go stale, and the others come out again", async () => {
  const uses: Record<string, string> = { 'qats-7': 'qats', 'as-normal': 'viterbi' };
  const isCurrent = ({ method }: Record<string, string>) =>
    Number(generatorVersion) === 1 && (methods[uses[method] ?? method]?.version ?? 1) === 1;
  const folder = copy();
  const { stdout } = await cli(folder, 'export', 'study.yaml', '--results=results');
  expect(rowsOf(stdout)).toMatchObject(recorded.filter(isCurrent));

  // This merge is refused if a row of today shares its key with one of then, but not its values.
  await cli(folder, 'run', 'study.yaml', '--results=today', '--no-report', '--workers=1');
  expect(await cli(folder, 'merge', 'study.yaml', 'today', '--results=results')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('111 of 117 rows done, 6 failed'),
  });
});

it.each([['run'], ['report'], ['export'], ['status'], ['merge', 'results']])(
  '%s refuses results of a newer format, and leaves them alone',
  async (command, ...words) => {
    const folder = copy();
    const { path, bytes, checksum } = openPart(listParts(join(folder, 'results'))[1]) as Part;
    bytes.write('9', bytes.indexOf('1', bytes.lastIndexOf('qats_lab_format')));
    bytes.write(BLANK_CHECKSUM, bytes.lastIndexOf(checksum));
    seal(bytes);
    writeFileSync(path, bytes);
    const target = command === 'merge' ? 'other' : 'results';
    expect(await cli(folder, command, 'study.yaml', ...words, `--results=${target}`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/\.parquet is in format 9, and this release .* upgrade/),
    });
    expect(readdirSync(join(folder, 'results'))).toEqual(readdirSync(join(fixture, 'results')));
  },
);

it('refuses an experiment of a newer format for that reason, and not for its unknown keys', async () => {
  const text = readFileSync(join(fixture, 'study.yaml'), 'utf8').replace(
    'format: 1',
    'novelty: 1\nformat: 99',
  );
  expect(await cli(scratch({ 'study.yaml': text }), 'run', 'study.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/study\.yaml:3: format 99 is newer .* Upgrade/),
  });
});
