import { cpSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { valueColumns } from '../../src/measures/table.js';
import type { RowBlock } from '../../src/store/columns.js';
import { listParts } from '../../src/store/folder.js';
import { mergeResults } from '../../src/store/merge.js';
import { readResults } from '../../src/store/read.js';
import { readStatus } from '../../src/store/status.js';
import { scratch } from '../cli/harness.js';
import { block, failed, save, study } from '../runner/support.js';

const experiment = await study({ replicates: 20 });
const rows = (...replicates: number[]) => block(experiment, 0, 0, replicates);

/** A folder with a part for each block. */
function folderOf(...blocks: RowBlock[]): string {
  const folder = scratch();
  for (const one of blocks) save(experiment, folder, [one]);
  return folder;
}

/** The same rows with other values in one column. */
function changed(given: RowBlock, column: string, change: (value: number) => number): RowBlock {
  return { ...given, values: { ...given.values, [column]: given.values[column].map(change) } };
}

const contents = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);

it('takes in parts with their provenance, and a second merge changes nothing', async () => {
  const folders = [folderOf(rows(1, 2), failed(0, 1, [1], 'no')), folderOf(rows(2, 3))];
  const before = folders.map(contents);
  const target = join(scratch(), 'new');
  expect(await mergeResults(target, folders)).toMatchObject({ added: 4, known: 1 });
  expect(contents(target)).toEqual(before.flat());
  expect(await mergeResults(target, [...folders.toReversed(), target])).toMatchObject({
    added: 0,
    known: 10,
  });
  expect([contents(target), folders.map(contents)]).toEqual([before.flat(), before]);
  expect(await readStatus(experiment, target)).toMatchObject({ done: 3, failed: 1 });
});

it('keeps its own times where the other folder has nothing new', async () => {
  const target = folderOf(rows(1, 2));
  const slower = changed(
    changed(rows(1, 2), 'seconds', () => 99),
    'prepare_seconds',
    () => 98,
  );
  expect(await mergeResults(target, [folderOf(slower)])).toMatchObject({ added: 0, known: 2 });
  expect((await readResults(experiment, target)).cells[0].values.seconds[0]).toBe(1);
});

it('lets a success outrank a failure, from either side', async () => {
  const target = folderOf(rows(1), failed(0, 0, [2], 'out of memory'));
  await mergeResults(target, [folderOf(failed(0, 0, [1, 2], 'another error'), rows(2))]);
  expect(await readStatus(experiment, target)).toMatchObject({ done: 2, failed: 0 });
});

it.each(valueColumns(experiment).filter((name) => !name.endsWith('seconds')))(
  'refuses rows that differ in %s alone, names them and copies nothing',
  async (column) => {
    const target = folderOf(rows(1, 2, 3));
    const before = contents(target);
    const wrong = column.endsWith('segments') ? 3 : 2 + 2 * Number.EPSILON;
    const other = folderOf(
      rows(4),
      changed(rows(3, 2), column, (value) => (value === 2 ? wrong : value)),
    );
    const error = await mergeResults(target, [other]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(
      `n=201, m=2, s=5, sigma=1, replicate 2, method qats: ${column} ${wrong} against 2\n`,
    );
    expect(error.message).toContain(`in ${listParts(other)[1]} and ${listParts(target)[0]}`);
    expect(error.message).toContain(' 1 row ');
    expect(contents(target)).toEqual(before);
  },
);

it('checks the other folders against each other, and tells an empty value from zero', async () => {
  const many = rows(...Array.from({ length: 15 }, (_, i) => i + 1));
  const folders = [0, NaN].map((value) => folderOf(changed(many, 'd2', () => value)));
  await expect(mergeResults(scratch(), folders)).rejects.toThrow(
    /15 rows[^]*d2 null against 0[^]*and 5 more/,
  );
});

it('takes in the rows of other seeds too, which stay apart', async () => {
  const [other, folder, target] = [await study({ seed: 2 }), scratch(), folderOf(rows(1))];
  save(other, folder, [block(other, 0, 0, [1, 2], 5)]);
  await mergeResults(target, [folder]);
  expect(await readStatus(experiment, target)).toMatchObject({ done: 1, otherRows: 2 });
});

it('names a damaged part and leaves it out; an intact copy makes up for a damaged one', async () => {
  const [folder, target] = [folderOf(rows(1), rows(2)), scratch()];
  const [intact, damaged] = listParts(folder);
  cpSync(intact, join(target, basename(intact)));
  for (const path of [damaged, join(target, basename(intact))]) truncateSync(path, 100);
  expect(await mergeResults(target, [folder])).toMatchObject({ added: 1, damaged: [{ path: damaged }] });
  expect(await readStatus(experiment, target)).toMatchObject({ done: 1, damaged: [{}] });
});

it('refuses a folder that is not there, and folders without any results', async () => {
  const [full, empty] = [folderOf(rows(1)), scratch()];
  await expect(mergeResults(scratch(), [full, join(empty, 'typo')])).rejects.toThrow(/no folder .*typo/);
  await expect(mergeResults(scratch(), [empty])).rejects.toThrow('There are no results');
  expect(await mergeResults(scratch(), [full, empty])).toMatchObject({ added: 1, empty: [empty] });
});

it('accepts a d_w that another Node.js version rounded otherwise, and no larger difference', async () => {
  const powers = await study({ replicates: 20, measures: ['d3', 'd0.5'] });
  const folderWith = (column: string, factor: number): string => {
    const folder = scratch();
    save(powers, folder, [changed(block(powers, 0, 0, [1, 2]), column, (value) => value * factor)]);
    return folder;
  };
  for (const column of ['d3', 'd0_5']) {
    const target = folderWith(column, 1);
    const rounded = await mergeResults(target, [folderWith(column, 1 + 4 * Number.EPSILON)]);
    expect(rounded).toMatchObject({ added: 0, known: 2 });
    await expect(mergeResults(target, [folderWith(column, 1 + 1e-9)])).rejects.toThrow(`qats: ${column} `);
  }
});
