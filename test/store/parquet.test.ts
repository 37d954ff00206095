import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parquetReadObjects } from 'hyparquet';
import { expect, it } from 'vitest';
import { parquetFile } from '../../src/store/parquet/file.js';

it('writes files from which a Parquet reader gets back every value', async () => {
  const run = fc.record({
    count: fc.integer({ min: 1, max: 90 }),
    text: fc.option(fc.string({ unit: 'grapheme' })),
    whole: fc.option(fc.integer()),
    number: fc.double(),
  });
  // Past 255 distinct values, an index takes a second byte.
  const property = fc.asyncProperty(
    fc.array(run, { minLength: 1, maxLength: 500, size: 'max' }),
    async (runs) => {
      const rows = runs.flatMap(({ count, ...row }) => Array<typeof row>(count).fill(row));
      const bytes = parquetFile(
        [
          { name: 'text', type: 'STRING', runs: runs.map(({ count, text }) => ({ count, value: text })) },
          { name: 'whole', type: 'INT32', runs: runs.map(({ count, whole }) => ({ count, value: whole })) },
          { name: 'none', type: 'DOUBLE', runs: [{ count: rows.length, value: null }] },
          { name: 'number', type: 'DOUBLE', numbers: Float64Array.from(rows, ({ number }) => number) },
          {
            name: 'half',
            type: 'FLOAT',
            numbers: Float64Array.from(rows, ({ whole }) => (whole ?? NaN) / 2),
          },
        ],
        rows.length,
        [],
      );
      const compressors = { GZIP: (page: Uint8Array) => new Uint8Array(gunzipSync(page)) };
      const read = await parquetReadObjects({ file: new Uint8Array(bytes).buffer, compressors });
      const expected = rows.map(({ text, whole, number }) => ({
        text,
        whole,
        none: null,
        number: Number.isNaN(number) ? null : number,
        half: whole === null ? null : Math.fround(whole / 2),
      }));
      expect(JSON.stringify(read)).toBe(JSON.stringify(expected));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
});
