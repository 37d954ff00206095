import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readSeries, type ReadOptions } from '../../src/series/read-series.js';
import { refusedFiles, savedFiles, series } from './data-files.js';

const read = (content: string | Buffer, options?: ReadOptions) =>
  readSeries(Readable.from([Buffer.from(content)]), options);
const values = async (content: string | Buffer, options?: ReadOptions) => [
  ...(await read(content, options)).groups[0].observations,
];

describe('a table as people save it', () => {
  for (const [name, content, options] of savedFiles) {
    it(`reads ${name}`, async () => expect(await values(content, options)).toEqual(series));
  }

  for (const [name, content, message, options] of refusedFiles) {
    it(`refuses ${name}`, async () => {
      await expect(read(content, options)).rejects.toThrow(InputError);
      await expect(read(content, options)).rejects.toThrow(message);
    });
  }

  it.each(['NA', 'n/a', 'NaN', '-nan', '#N/A', 'NULL', 'None', '<NA>', '.', '-', '?', '\\N', 'n.d.', '""'])(
    'keeps the position of the gap %s, first and last too',
    async (gap) => {
      expect(await values(`${gap}\n1\n${gap}\n2\n${gap}\n`)).toEqual([NaN, 1, NaN, 2, NaN]);
      expect(await values(`g,y\na,${gap}\nb,1\nc,${gap}\n`)).toEqual([NaN, 1, NaN]);
    },
  );

  it('lets --decimal settle what the file leaves open', async () => {
    expect(await values('g\ty\na\t1,234\n', { decimal: 'point' })).toEqual([1234]);
    expect(await values('g\ty\na\t1,234\n', { decimal: 'comma' })).toEqual([1.234]);
    expect(await values('1,5\n2,25\n', { decimal: 'comma' })).toEqual([1.5, 2.25]);
  });

  it('gathers groups whose rows alternate, in the order of their first rows', async () => {
    const { groups } = await read('g,y\n2,1\n1,5\n2,NA\n1 ,6\n2,3\n', { group: 'g' });
    expect(groups.map(({ name, observations }) => [name, ...observations])).toEqual([
      ['2', 1, NaN, 3],
      ['1', 5, 6],
    ]);
  });

  it('warns of groups that may be one', async () => {
    const { notes } = await read('g,y\nchrX,1\nChrX,2\n', { group: 'g' });
    expect(notes).toContain('Warning: "chrX" and "ChrX" count as two groups.');
  });

  it('says what it read, and what looks like a gap', async () => {
    expect((await read('A title here\ny\n1\nNA\n-999\n')).notes).toEqual([
      'Read 3 values (1 gap) from column "y", starting on line 3.',
      'The first is 1, and the last is -999. The data end on line 5.',
      'Read -999 as a number. If it stands for a gap, add --gap=-999.',
    ]);
  });
});

it('reads every number to the last bit', async () => {
  const digits = fc.stringMatching(/^-?\d{1,12}(\.\d{1,18})?(e-?\d\d?)?$/);
  const cells = [
    '0.5',
    '-0',
    '999999999999999.9',
    '0.0000000000000001',
    ...fc.sample(digits, { seed: 1, numRuns: 5000 }),
  ];
  const text = `y\n${cells.join('\n')}\n`;
  expect(await values(text)).toEqual(cells.map(Number));
  expect(await values(text.replaceAll('.', ','), { decimal: 'comma' })).toEqual(cells.map(Number));
});

describe('a file of many pieces', () => {
  const count = 60_000;
  const table = `g,y\r\n${Array.from({ length: count }, (_, i) => `"é\r\n${i}",${i}.5\r\n`).join('')}`;

  it.each(['utf8', 'utf16le', 'latin1'] as const)('loses nothing at the seams in %s', async (encoding) => {
    const bytes = Buffer.from(table, encoding);
    const chunks = Array.from({ length: bytes.length / 999 + 1 }, (_, i) =>
      bytes.subarray(999 * i, 999 * i + 999),
    );
    const [{ observations }] = (await readSeries(Readable.from(chunks))).groups;
    expect(observations.length).toBe(count);
    expect(observations.every((value, i) => value === i + 0.5)).toBe(true);
  });

  it('counts lines across them', async () => {
    await expect(read(`${table}z,oops\r\n`)).rejects.toThrow(`Line ${2 * count + 2}: "oops"`);
  });

  it('refuses an endless line', async () => {
    await expect(read('1 '.repeat(16e6))).rejects.toThrow(/A line is longer than 30 MB/);
  });

  it('reads a row that is longer than a piece', async () => {
    const row = Array.from({ length: 100_000 }, (_, k) => k + 0.5);
    expect(Float64Array.from(await values(row.join(' ')))).toEqual(Float64Array.from(row));
  });
});
