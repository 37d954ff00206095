import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportCsv } from '../../src/store/export.js';
import { checkWritable, listParts, publish } from '../../src/store/folder.js';
import { openPart } from '../../src/store/part.js';
import { readResults } from '../../src/store/read.js';
import { readStatus } from '../../src/store/status.js';
import { scratch, timeless } from '../cli/harness.js';
import { block, failed, save, saveAll, study } from '../runner/support.js';

const experiment = await study();

describe('reading', () => {
  it('puts each value at its replicate, and reads only the columns asked for', async () => {
    const folder = scratch();
    save(experiment, folder, [block(experiment, 0, 1, [4, 2], 10), failed(0, 1, [3], 'no')]);
    const { cells, runs } = await readResults(experiment, folder, ['d0']);
    expect(cells.map(({ count }) => count)).toEqual([0, 2]);
    expect(cells[1].values).toEqual({ d0: Float64Array.of(NaN, 12, NaN, 14) });
    expect([...cells[1].run]).toEqual([-1, 0, -1, 0]);
    expect([...cells[1].failures]).toEqual([[3, 'no']]);
    expect(runs).toMatchObject([{ node: process.versions.node, workers: 1 }]);
  });

  it('counts a key once: the later success, and never a failure beside a success', async () => {
    const folder = scratch();
    save(experiment, folder, [block(experiment, 0, 0, [1, 2]), failed(0, 0, [3, 4], 'first')]);
    save(experiment, folder, [block(experiment, 0, 0, [2, 3], 10), failed(0, 0, [1, 4], 'second')]);
    const [cell] = (await readResults(experiment, folder)).cells;
    expect([...cell.values.d0]).toEqual([1, 12, 13, NaN]);
    expect([cell.count, ...cell.failures]).toEqual([3, [4, 'second']]);
    expect(await readStatus(experiment, folder)).toMatchObject({ done: 3, failed: 1, missing: 4 });
  });

  it('keeps infinite and undefined measures', async () => {
    const measured = await study({ measures: ['log_probability'] });
    const rows = block(measured, 0, 0, [1, 2, 3, 4]);
    rows.values.log_probability.set([-Infinity, NaN]);
    const folder = scratch();
    save(measured, folder, [rows]);
    const [{ values, count }] = (await readResults(measured, folder)).cells;
    expect([count, ...values.log_probability]).toEqual([4, -Infinity, NaN, 3, 4]);
  });

  it('uses the first replicates when fewer are asked for than are stored', async () => {
    const folder = scratch();
    saveAll(experiment, folder);
    const { cells, otherRows } = await readResults(await study({ replicates: 3 }), folder);
    expect([...cells[0].values.d0]).toEqual([1, 2, 3]);
    expect(otherRows).toBe(2);
    expect((await readStatus(experiment, folder)).done).toBe(8);
  });
});

describe('a damaged part', () => {
  const folder = scratch();
  saveAll(experiment, folder);
  const [path] = listParts(folder);
  const bytes = readFileSync(path);

  it('is noticed whichever byte changes', () => {
    const copy = join(scratch(), 'copy.parquet');
    const version = bytes.indexOf('qats_lab_format') + 'qats_lab_format'.length + 2;
    for (let at = 0; at < bytes.length; at += 7) {
      if (at === version) continue;
      writeFileSync(
        copy,
        bytes.map((byte, i) => (i === at ? byte ^ 4 : byte)),
      );
      expect(openPart(copy), `byte ${at}`).toHaveProperty('reason');
    }
  });

  it.each([
    ['cut short', bytes.subarray(0, 900)],
    ['empty', Buffer.alloc(0)],
    ['text', Buffer.from('n,m\n1,2\n')],
  ])('is named, and its rows count as missing: %s', async (_, content) => {
    const other = scratch({ 'bad.parquet': content });
    const status = await readStatus(experiment, other);
    expect(status).toMatchObject({ done: 0, missing: 8, damaged: [{ path: join(other, 'bad.parquet') }] });
  });

  it('is not what a renamed copy or an unfinished draft is', async () => {
    const other = scratch({ '.1234.tmp': 'PAR1', '._a.parquet': '', 'notes.txt': '' });
    for (const name of ['a.parquet', 'a (1).parquet']) copyFileSync(path, join(other, name));
    expect(await readStatus(experiment, other)).toMatchObject({ done: 8, damaged: [] });
  });
});

describe('saving', () => {
  it('writes as many bytes in a study of 5,000 settings as in one of one, and touches no older part', async () => {
    const grid = { n: Array.from({ length: 5000 }, (_, i) => 201 + i), m: 2, s: 5, sigma: 1 };
    const large = await study({ grid, replicates: 1 });
    const [small, full] = [scratch(), scratch()];
    saveAll(large, full);
    const before = statSync(listParts(full)[0]);
    save(experiment, small, [block(experiment, 0, 0, [1])]);
    save(large, full, [block(large, 0, 0, [1])]);
    const [old, added] = listParts(full).map((path) => statSync(path));
    expect([old.ino, old.mtimeMs]).toEqual([before.ino, before.mtimeMs]);
    expect(Math.abs(added.size - statSync(listParts(small)[0]).size)).toBeLessThan(20);
  });

  it('names the cause when it cannot, and leaves no draft behind', () => {
    const folder = scratch({ file: '', 'taken.parquet/inside': '' });
    expect(() => checkWritable(join(folder, 'file', 'results'))).toThrow(
      /a file stands where a folder is needed/,
    );
    expect(() => publish(folder, 'taken.parquet', Buffer.from('x'))).toThrow(/Cannot save results in/);
    expect(readdirSync(folder).sort()).toEqual(['file', 'taken.parquet']);
  });
});

describe('export', () => {
  it('keeps names apart that differ only in case or after a long prefix, and keeps them text', async () => {
    const long = 'x'.repeat(50);
    const names = ['<b>x</b>', '=1+1', 'Fast', 'a;touch b', 'fast', `${long}1`, `${long}2`];
    const named = await study({
      replicates: 1,
      methods: names.toReversed().map((name) => ({ use: 'qats', name })),
    });
    const folder = scratch();
    save(
      named,
      folder,
      names.map((_, i) => block(named, 0, names.length - 1 - i, [1], i)),
    );
    const rows = timeless([...exportCsv(named, await readResults(named, folder))].join(''));
    expect(rows.map(({ method, d0 }) => [method, Number(d0)])).toEqual(
      names.map((name, i) => [name === '=1+1' ? "'=1+1" : name, 1 + i]),
    );
  });

  it('gives a failed row its error and no values, and a missing one no line', async () => {
    const folder = scratch();
    save(experiment, folder, [failed(0, 0, [2], 'a, "b"\nc'), block(experiment, 0, 0, [3])]);
    const rows = timeless([...exportCsv(experiment, await readResults(experiment, folder))].join(''));
    expect(rows).toMatchObject([
      { n: '201', sigma: '1', df: '', method: 'qats', replicate: '2', d0: '', error: 'a, "b"\nc' },
      { replicate: '3', d0: '3', error: '' },
    ]);
  });
});

it("lists a large part's rows in its footer, just as its columns have them", async () => {
  const experiment = await study({ replicates: 700 });
  const folder = scratch();
  const from = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
  save(experiment, folder, [
    block(experiment, 0, 1, from(401, 900)),
    failed(0, 1, [301, 302], 'It broke.'),
    block(experiment, 0, 1, from(1, 300)),
    block(experiment, 0, 0, from(5, 10)),
  ]);
  const part = openPart(listParts(folder)[0]);
  expect(Buffer.from(part.bytes).includes('qats_lab_stretches')).toBe(true);
  const table = await part.read(['method_id', 'replicate', 'error']);
  expect(
    (await part.stretches()).flatMap(([, id, first, count, error]) =>
      from(first, first + count - 1).map((r) => [id, r, error]),
    ),
  ).toEqual(Array.from(table.replicate, (r, row) => [table.method_id[row], r, table.error[row] ?? null]));
  expect(await readStatus(experiment, folder)).toMatchObject({ done: 606, failed: 2, otherRows: 200 });
  const [, { values }] = (await readResults(experiment, folder)).cells;
  expect([...values.d0]).toEqual(from(1, 700).map((r) => (r > 300 && r <= 400 ? NaN : r)));
});
