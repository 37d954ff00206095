// Rows that are not data, and files that are no text.
import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readSeries, type ReadOptions } from '../../src/series/read-series.js';
import { wrappedTables } from './wrapped-tables.js';

const y = [1.25, 1.75, 4.25, 4.75];

/** Reads a file of the fixtures, or else the text itself. */
async function read(source: string | Buffer, options?: ReadOptions) {
  const isFile = typeof source === 'string' && !source.includes('\n');
  const series = await readSeries(
    isFile ? `test/series/fixtures/${source}` : Readable.from([Buffer.from(source)]),
    options,
  );
  return {
    ...series,
    values: series.groups.flatMap(({ observations }) => [...observations]),
    warnings: series.notes.filter((note) => note.startsWith('Warning:')).join('\n'),
  };
}

describe('an ordinary file', () => {
  it.each([
    ['pandas-series.csv'],
    ['three-headers.csv', 'y'],
    ['dash-units.csv', 'y'],
    ['preamble.csv'],
    ['two-footers.csv', 'y'],
    ['units.csv'],
    ['short-rows.tsv', 'y'],
    ['one-row.txt'],
    ['dotted-dates.csv'],
    [',0\na,1.25\nb,1.75\nc,4.25\nd,4.75\n'],
    ['date,2023\n2024-01,1.25\n2024-02,1.75\n2024-03,4.25\n2024-04,4.75\n'],
    ['Name,Value\nSerial,7\n\n0:00,1.25\n0:01,1.75\n0:02,4.25\n0:03,4.75\n'],
    ['t;y\n1;1,25\n2;1,75\n3;4,25\n4;4,75\nSumme;12\nMittelwert;3\n', 'y'],
    ['mois,y\nJan,1.25\nFév,1.75\nMar,4.25\nAvr,4.75\nSomme,12\nMoyenne,3\n'],
    ['t,y\n1,1.25\n2,1.75\n3,4.25\n4,4.75\n合計,12\n', 'y'],
    ['t,y\n1,1.25\n2,1.75\n3,4.25\n4,4.75\n,12\n', 'y'],
    ['g,y\na,1.25\nb,1.75\nc,4.25\nd,4.75\n,\nSource: our lab,\n'],
    ['y\n1.25\n1.75\n4.25\n4.75\n\nEnd of the file\n'],
    ['chromosome,y\n20,1.25\n21,1.75\n22,4.25\nX,4.75\n', 'y'],
    // Labels that mix words and numbers.
    ['b7 1.25\n12 1.75\n3 4.25\nb7 4.75\n', '2'],
    ['b7,1.25\n12,1.75\n3,4.25\nc,4.75\n', '2'],
    ['y|g\n1.25|b7\n1.75|3\n4.25|b7\n4.75|3\n', 'y'],
    ['TP53,1.25\nmyc,1.75\nAbl,4.25\n5S,4.75\n'],
    // Labels that change, recur or are missing near an end.
    ['strand,y\n+,1.25\n+,1.75\n+,4.25\n-,4.75\n'],
    ['1.25,control\n1.75,s1\n4.25,s2\n4.75,s3\n'],
    ['north,1.25\n\nsouth,1.75\nnorth,4.25\nsouth,4.75\n'],
    ['depth,y\n0,1.25\n2,1.75\n4,4.25\nNA,4.75\n', 'y'],
    // Settings, and names that are numbers.
    ['Gain,2.5\nRate,9\n\ngene,y\nTP53,1.25\nmyc,1.75\nAbl,4.25\n7SK,4.75\n'],
    [',7\n0,1.25\n1,1.75\n2,4.25\n3,4.75\n'],
    ['date,0\n2024-01,1.25\n2024-02,1.75\n2024-03,4.25\n2024-04,4.75\n'],
    ['y,remark\n1.25\n1.75\n4.25\n4.75\n', 'y'],
  ])('is read without a doubt: %j', async (source, column?: string) => {
    expect(await read(source, { column })).toMatchObject({ values: y, warnings: '' });
  });

  it.each([
    ['t,y\n1,NA\n2,-\n3,5\n4,6\n', [NaN, NaN, 5, 6]],
    ['t,y\nNA,NA\n2,5\n3,6\n4,7\n', [NaN, 5, 6, 7]],
    ['t,y\n,\n2,5\n3,6\n4,7\n', [NaN, 5, 6, 7]],
    ['t,y\n,4\n2,5\n3,6\n4,7\n', [4, 5, 6, 7]],
    ['date,y\n2024-03-01,\n2024-03-02,5\n2024-03-03,\n', [NaN, 5, NaN]],
    ['y\n-\n5\n-\n7\n', [NaN, 5, NaN, 7]],
    ['y|g\n-|a\n0|a\n-|12\n', [NaN, 0, NaN]],
    ['remark,y\n,0\nok,\n,1\n', [0, NaN, 1]],
    ['t,y\n1,5\n,6\n3,\n4,7\n,8\n', [5, 6, NaN, 7, 8]],
  ])('keeps a true gap in its first rows: %j', async (text, values) => {
    expect(await read(text, { column: 'y' })).toMatchObject({ values, warnings: '' });
  });

  it.each([
    'My first run\nk year y\n1 1990 5\n2 1991 6\n',
    'k year y\n[s] [a] [mV]\n1 1990 5\n2 1991 6\n',
    'Run,7b,lab,B\nk,year,y\n1,1990,5\n2,1991,6\n',
  ])('has its names told from a title and from units: %j', async (text) => {
    expect(await read(text, { column: '3' })).toMatchObject({ name: 'y', values: [5, 6], warnings: '' });
  });

  it('has its times found among as many settings and totals', async () => {
    const rows = y.map((value, k) => `2024-03-0${k + 1},${value}\n`).join('');
    expect((await read(`Gain,2.5\ntime,2023\n${rows}Moyenne,3\nMax,4.75\nSD,1.7\n`)).values).toEqual(y);
  });

  it('has a footer found behind many batches and empty rows', async () => {
    const rows = Array.from({ length: 9000 }, (_, k) => `${k},${k % 7}.5\n`).join('');
    const { values, notes } = await read(`t,y\n${rows}${',\n'.repeat(20_000)}Max,6.5\n`, { column: 'y' });
    expect(values).toHaveLength(9000);
    expect(notes[1]).toBe('The first is 0.5, and the last is 4.5. The data end on line 9001.');
  });
});

describe('a row with two readings', () => {
  it.each<[string, number[], string, ReadOptions, number[]]>([
    ['year-header.csv', y, 'add --no-header', { header: false }, [2023, ...y]],
    ['y\n-\n1.25\n1.75\n4.25\n4.75\n', [NaN, ...y], 'add --skip 2', { skip: 2 }, y],
    ['0\n1.25\n1.75\n4.25\n4.75\n', [0, ...y], 'add --skip 1', { skip: 1 }, y],
    ['Gain,2\n\na,1.25\nb,1.75\nc,4.25\nd,4.75\n', [2, ...y], 'add --skip 1', { skip: 1 }, y],
    ['Gain,2\n\nTP53,1.25\nmyc,1.75\nAbl,4.25\n7SK,4.75\n', [2, ...y], 'add --skip 1', { skip: 1 }, y],
    [';0\nok;1\n', [0, 1], 'add --skip 1', { skip: 1 }, [1]],
    ['y\n1.25\n1.75\n4.25\n4.75\n12\n', [...y, 12], '--footer', { footer: 1 }, y],
    ['t,y\n0:01,1.25\n0:02,1.75\n0:03,4.25\nlast,4.75\n', y.slice(0, 3), '--footer', { footer: 0 }, y],
  ])('gets a warning with the flag for the other: %j', async (source, values, flag, options, other) => {
    expect(await read(source)).toMatchObject({ values, warnings: expect.stringContaining(flag) });
    expect((await read(source, options)).values).toEqual(other);
  });
});

it.each([
  ['g;y\na;-0,9\n\nb7;0,98\n3;-0,54\n', [-0.9, 0.98, -0.54]],
  ['g,y\na,\n12,1\nb7,\n3,0\n12,0\nb7,1\n', [NaN, 1, NaN, 0, 0, 1]],
])('keeps a first row with a word among labels that are numbers: %j', async (text, values) => {
  expect((await read(text, { column: 'y' })).values).toEqual(values);
});

it('warns where settings pass for a header without its first cell', async () => {
  const text = 'Serial;12345\nGain;2.5\n;0;1\np1;2;ok\np2;20;\np3;23;\np4;21;ok\n';
  expect((await read(text, { column: '2' })).warnings).toContain('--skip');
});

it('warns that two columns may be one with decimal commas', async () => {
  const text = '3,37\n0,82\n7,64\n3,93\n';
  expect((await read(text, { column: '1' })).warnings).toContain('--decimal comma');
  expect(await read(text, { column: '1', decimal: 'point' })).toMatchObject({
    values: [3, 0, 7, 3],
    warnings: '',
  });
});

describe('a wrapped table', () => {
  const tables = fc.sample(wrappedTables, { seed: 1, numRuns: 500 });

  it('gives the clean series, or a warning or refusal that names a flag', async () => {
    let clean = 0;
    for (const { text, values, column, isPlain } of tables) {
      const found = await read(text, { column }).catch((error) => {
        expect(error, text).toBeInstanceOf(InputError);
        return { values: [], warnings: error.message };
      });
      if (isPlain) expect(found, text).toMatchObject({ values, warnings: '' });
      if (found.values.join() === values.join()) clean++;
      else expect(found.warnings, text).toMatch(/--(skip|no-header|footer|decimal|delimiter)/);
    }
    expect(clean).toBeGreaterThan(0.8 * tables.length);
  });

  it('gives the clean series and no warning once the flags say where it is', async () => {
    for (const { text, values, bounds } of tables) {
      expect(await read(text, bounds), text).toMatchObject({ values, warnings: '' });
    }
  });
});

describe('a column of times', () => {
  const table = (name: string, times: string): string =>
    `${name},y\n${times.replace(/,|$/g, (_, at) => `,${at % 3}.5\n`)}`;

  it('that runs backwards leaves the order as it is', async () => {
    const { values, warnings } = await read('descending.csv');
    expect(values).toEqual(y.toReversed());
    expect(warnings).toMatch(/"date" runs backwards.*in the file's order/);
  });

  it.each([
    ['t', '1,2,4,5', 'skips ahead on line 4'],
    ['t', '1,2,2,3', 'repeats a time on line 4'],
    ['k', '10,20,30,40,50,10,20,30', 'turns back on line 7'],
    ['day', '2024-02-27,2024-02-28,2024-03-01,2024-03-02', 'skips ahead on line 4'],
    ['day', '27.02.2024,28.02.2024,29.02.2024,02.03.2024', 'skips ahead on line 5'],
    ['at', '2024-03-01 10:00,2024-03-01 10:10,2024-03-01 10:10,2024-03-01 10:20', 'repeats a time on line 4'],
    ['at', '9:58,9:59,10:00,10:05', 'skips ahead on line 5'],
    ['at', '9:58:58,9:58:59,9:59:00,9:59:02', 'skips ahead on line 5'],
    ['t', '1,2,3,Total,4,5', 'holds no time on line 5'],
  ])('%s = %s gets a warning', async (name, times, fault) => {
    expect((await read(table(name, times), { column: 'y' })).warnings).toContain(`"${name}" ${fault}`);
  });

  it.each([
    '2023-12,2024-01,2024-02,2024-03',
    '1/30/2024,1/31/2024,2/1/2024,2/2/2024',
    '30/1/2024,31/1/2024,1/2/2024,2/2/2024',
    '23:58,23:59,00:00,00:01',
    '11:30 AM,12:00 PM,12:30 PM,1:00 PM',
    '2024-03-31T00:00+01:00,2024-03-31T01:00+01:00,2024-03-31T03:00+02:00,2024-03-31T04:00+02:00',
    '2024-03-01 10:00:59.9998,2024-03-01 10:00:59.9999,2024-03-01 10:01:00,2024-03-01 10:01:00.0001',
    '0,0.033,0.067,0.1',
    '1,2,7,30,32',
  ])('%s gets none', async (times) => {
    expect((await read(table('time', times), { column: 'y' })).warnings).toBe('');
  });

  it('shows whether an empty row is a gap', async () => {
    const warnings = async (next: number) =>
      (await read(`t,y\n1,5\n2,6\n3,5\n,\n${next},7\n`, { column: 'y' })).warnings;
    expect([await warnings(5), await warnings(4)]).toEqual([
      '',
      expect.stringContaining('after an empty row on line 6'),
    ]);
  });

  it('is followed in each group apart', async () => {
    const text = 't,g,y\n1,a,5\n1,b,6\n2,a,5\n2,b,7\n3,a,4\n3,b,6\n';
    expect((await read(text, { column: 'y' })).warnings).toMatch(/repeats a time.*--group/);
    expect((await read(text, { column: 'y', group: 'g' })).warnings).toBe('');
  });
});

describe('a binary file', () => {
  it.each(['snappy', 'gzip', 'zstd', 'brotli', 'lz4'])('is read if it is Parquet with %s', async (codec) => {
    expect(await read(`${codec}.parquet`)).toMatchObject({ name: 'y', values: y, warnings: '' });
    const { groups } = await read(`${codec}.parquet`, { column: 'y', group: 'site', position: 'date' });
    expect([groups[1].name, groups[1].positionAt?.(1)]).toEqual(['b', '2024-03-04']);
  });

  it("has Parquet's other types read too", async () => {
    expect((await read('types.parquet', { column: 'count' })).values).toEqual([1, NaN, 4, 5]);
    expect((await read('types.parquet', { column: 'single' })).values).toEqual(y);
    await expect(read('types.parquet', { column: 'list' })).rejects.toThrow(
      'Row 1: "[1]" is no finite number',
    );
    await expect(read('types.parquet')).rejects.toThrow('Several columns hold numbers: "count", "single".');
  });

  it('is read if it is a workbook, past its cover and by the same rules as text', async () => {
    const { values, notes, groups } = await read('book.xlsx', { position: 'date' });
    expect([values, groups[0].positionAt?.(0)]).toEqual([y, '2024-03-01']);
    expect(notes[0]).toBe('Read 4 values from column "y", starting on row 4.');
    expect(notes).toContain('Warning: Read the sheet "Data". --sheet chooses another: "Other".');
    expect(await read('book.xlsx', { sheet: 'other' })).toMatchObject({
      values: [1, NaN, 0.001],
      warnings: '',
    });
    await expect(read('book.xlsx', { column: 'z' })).rejects.toThrow(/no column "z".*--sheet/);
    await expect(read('book.xlsx', { sheet: 'Date' })).rejects.toThrow('Did you mean "Data"?');
  });

  it.each([
    ['114.dta', 'a Stata file'],
    ['118.dta', 'a Stata file'],
    ['y.npy', 'a NumPy array'],
    ['y.rds', 'an R data file'],
  ])('%s is refused as %s', async (file, kind) => {
    await expect(read(file)).rejects.toThrow(`This is ${kind}. Save the table as CSV.`);
  });
});

it('warns of group names in a code page that cannot be told', async () => {
  const warnings = async (name: string, encoding: BufferEncoding) =>
    (await read(Buffer.from(`g,y\n${name},1\n${name},2\n`, encoding), { group: 'g' })).warnings;
  // Москва in Windows-1251, and Łódź in Windows-1250.
  expect(await warnings('\xcc\xee\xf1\xea\xe2\xe0', 'latin1')).toMatch(/encoding is unclear.*UTF-8/);
  expect(await warnings('\xa3\xf3d\x9f', 'latin1')).toMatch(/encoding is unclear/);
  expect([await warnings('Zürich', 'latin1'), await warnings('Москва', 'utf8')]).toEqual(['', '']);
});
