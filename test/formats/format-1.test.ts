// Files as release 0.1.0 wrote and read them. Every later release must open them, so they are never made again.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { methods } from '../../src/decoders/table.js';
import {
  exportCsv,
  loadExperiment,
  readResults,
  readStatus,
  runStudy,
  writeReport,
} from '../../src/index.js';
import { packageRoot } from '../../src/package.js';
import { BLANK_CHECKSUM, seal, openPart, type Part } from '../../src/store/part.js';
import { listParts } from '../../src/store/folder.js';
import { cli, scratch } from '../cli/harness.js';
import { storedRows } from '../runner/support.js';
import { readCsv } from '../text/read-csv.js';

const fixture = fileURLToPath(new URL('fixtures/format-1', import.meta.url));
/** Parts that the release recorded of its shipped studies. */
const studies = fileURLToPath(new URL('fixtures/recorded-0.1.0', import.meta.url));
const rowsOf = (csv: string) => readCsv(csv);

/** What `export` printed then. */
const recorded = rowsOf(readFileSync(join(fixture, 'rows.csv'), 'utf8'));

function copy(): string {
  const folder = scratch();
  cpSync(fixture, folder, { recursive: true });
  return folder;
}

async function exported(folder: string) {
  const experiment = await loadExperiment(join(folder, 'study.yaml'));
  const results = await readResults(experiment, join(folder, 'results'));
  return { experiment, results, rows: rowsOf([...exportCsv(experiment, results)].join('')) };
}

it('gives every row of the folder, with the keys of that time', async () => {
  const { experiment, results, rows } = await exported(fixture);
  // A later release may add columns.
  expect(rows).toMatchObject(recorded);
  expect([recorded.length, experiment.claims.length]).toEqual([117, 1]);
  expect(results).toMatchObject({ damaged: [], otherRows: 0 });
  const provenance = { version: '0.1.0', node: '20.20.2', cpu: 'AMD EPYC', workers: 1 };
  expect(results.runs).toMatchObject([provenance, provenance]);
});

it('makes the same rows again today', async () => {
  const folder = copy();
  // This merge is refused if a row of today shares its key with one of then, but not its values.
  await cli(folder, 'run', 'study.yaml', '--results=today', '--no-report', '--workers=1');
  expect(await cli(folder, 'merge', 'study.yaml', 'today', '--results=results')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Took in 0 new rows.*111 of 117 rows done, 6 failed/s),
  });
});

const recordedFolders = [studies, join(packageRoot, 'results/recorded')].flatMap((parent) =>
  readdirSync(parent).map((name) => relative(packageRoot, join(parent, name))),
);

it.each(recordedFolders)('opens the rows in %s', async (path) => {
  const folder = join(packageRoot, path);
  const status = await readStatus(await loadExperiment(basename(path)), folder);
  expect(status).toMatchObject({ done: storedRows(folder), failed: 0, damaged: [], otherRows: 0 });
});

describe('after a release that changes the results of Viterbi and QATS', () => {
  const raise = (by: number) =>
    [methods.viterbi, methods.qats].forEach((method) =>
      Object.assign(method, { version: method.version + by }),
    );
  beforeEach(() => raise(1));
  afterEach(() => raise(-1));
  const changed = ['qats', 'viterbi', 'qats-7', 'as-normal'];

  it('still opens the folder whole, with a notice', async () => {
    const { experiment, results, rows } = await exported(fixture);
    expect(rows).toMatchObject(recorded);
    const outdated = changed.map((method) => ({
      method,
      rows: recorded.filter((row) => row.method === method && row.error === '').length,
      replaced: 0,
    }));
    expect(results.outdated).toEqual(outdated);
    const folder = join(fixture, 'results');
    expect(await readStatus(experiment, folder)).toMatchObject({
      done: 111,
      failed: 6,
      missing: 0,
      outdated,
    });
    const { page } = await writeReport(experiment, { results: folder, report: scratch() });
    expect(readFileSync(page, 'utf8')).toContain('of viterbi are from an earlier version');
  });

  it('still opens the rows of a shipped study', async () => {
    const folder = join(studies, 'paper-textbook');
    const status = await readStatus(await loadExperiment('paper-textbook'), folder);
    expect(status.done).toBe(storedRows(folder));
    expect(status.outdated.map(({ method }) => method)).toEqual(['qats', 'viterbi']);
  });

  it("shows a method's old rows until a run has replaced them all, and then only the new ones", async () => {
    const folder = copy();
    const [file, options] = [join(folder, 'study.yaml'), { results: join(folder, 'results'), workers: 1 }];
    await runStudy(await loadExperiment(file, { replicates: 1, only: 'method=viterbi' }), options);
    const partly = await exported(folder);
    expect(partly.rows).toMatchObject(recorded);
    expect(partly.results.outdated[1]).toEqual({ method: 'viterbi', rows: 15, replaced: 5 });

    await runStudy(await loadExperiment(file), options);
    const { rows, results } = await exported(folder);
    expect(results.outdated).toEqual([]);
    expect(rows.map((row, i) => row.method_id !== recorded[i].method_id)).toEqual(
      recorded.map(({ method }) => changed.includes(method)),
    );
    expect(rows.map(({ d0 }) => d0)).toEqual(recorded.map(({ d0 }) => d0));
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
