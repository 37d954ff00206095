import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readSeries } from '../../src/series/read-series.js';

const thousandths = fc.integer({ min: -3000, max: 3000 }).map((value) => value / 1000);
const tables = fc.record({
  values: fc.array(fc.oneof(thousandths, thousandths, fc.nat(20), fc.constant(NaN)), {
    minLength: 3,
    maxLength: 8,
  }),
  delimiter: fc.constantFrom(',', ';', '\t', ' '),
  mark: fc.constantFrom('.', ','),
  gap: fc.constantFrom('NA', '', '#N/A', '.'),
  label: fc.constantFrom(undefined, 'ABC', 'A,1', 'a b', 'A;2', '#x'),
  isLabelFirst: fc.boolean(),
  hasPositions: fc.boolean(),
  header: fc.constantFrom('none', 'plain', 'write.csv', 'write.table'),
  title: fc.constantFrom('', 'Run of 3 May, lab 2\n', '# made; by, x\n\n', 'Gain: 2.5\nUser: Jo\n\n'),
  quotesText: fc.boolean(),
  isNamed: fc.boolean(),
});

it('reads any mix of layouts rightly, or not at all', async () => {
  let read = 0;
  const runs = 1000;
  for (const table of fc.sample(tables, { seed: 1, numRuns: runs })) {
    const { values, delimiter, mark, label, header } = table;
    const cell = (text: string, isText = false): string =>
      text.includes(delimiter) || (isText && table.quotesText) || (text === '' && delimiter === ' ')
        ? `"${text}"`
        : text;
    const line = (
      name: string | undefined,
      position: string,
      text: string | undefined,
      value: string,
    ): string => {
      const cells = [table.hasPositions ? position : undefined, value];
      const all = table.isLabelFirst ? [name, text, ...cells] : [name, ...cells, text];
      return `${all.filter((each) => each !== undefined).join(delimiter)}\n`;
    };
    const rows = values.map((value, i) =>
      line(
        header.startsWith('write') ? cell(`${i + 1}`, true) : undefined,
        `${100 * (i + 1)}`,
        label && cell(label, true),
        cell(Number.isNaN(value) ? table.gap : `${value}`.replace('.', mark)),
      ),
    );
    const names = line(
      header === 'write.csv' ? '""' : undefined,
      cell('k', true),
      label && cell('gene', true),
      cell('y', true),
    );
    const text = table.title + (header === 'none' ? '' : names) + rows.join('');
    // Empty rows at either end of a file are not told from a gap there.
    if (Number.isNaN(values[0] + values[values.length - 1])) continue;
    const column = table.isNamed && header !== 'none' ? 'y' : undefined;
    const found = await readSeries(Readable.from([Buffer.from(text)]), { column }).catch((error) => {
      // With a header and the column's name, only a number such as 1,234 may be left open.
      expect(error, text).toBeInstanceOf(InputError);
      if (column) expect(error.message, text).toContain('may mark decimals or thousands');
    });
    if (!found) continue;
    expect([...found.groups[0].observations], text).toEqual(values);
    read++;
  }
  expect(read).toBeGreaterThan(runs / 4);
});
