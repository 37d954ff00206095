// Clean tables, wrapped in what people and instruments put around them.
import fc from 'fast-check';

const two = (k: number): string => String(k).padStart(2, '0');
const day = (k: number): string => new Date(Date.UTC(2024, 1, 20 + k)).toISOString();

/** The first column, if there is one. */
const labels = {
  none: undefined,
  count: (k: number) => `${k + 1}`,
  seconds: (k: number) => (k / 4).toFixed(2),
  date: (k: number) => day(k).slice(0, 10),
  dotted: (k: number) => day(k).slice(0, 10).split('-').reverse().join('.'),
  stamp: (k: number) => day(k),
  clock: (k: number) => `${two(9 + Math.floor(k / 60))}:${two(k % 60)}`,
  probe: (k: number) => `probe${k + 1}`,
};

const value = fc.integer({ min: -300, max: 900 }).map((hundredths) => hundredths / 100);

const parts = fc.record({
  values: fc.array(fc.oneof({ arbitrary: value, weight: 9 }, fc.constant(NaN)), {
    minLength: 4,
    maxLength: 40,
  }),
  areCounts: fc.boolean(),
  label: fc.constantFrom(...(Object.keys(labels) as (keyof typeof labels)[])),
  extra: fc.constantFrom('none', 'none', 'number', 'remark'),
  delimiter: fc.constantFrom(',', ';', '\t'),
  isPadded: fc.boolean(),
  titles: fc.subarray(
    [
      ['Run of 3 May'],
      ['Logger 7'],
      ['# made by a script'],
      ['Exported: 2024-03-01'],
      ['Serial', '12345'],
      ['Gain', '2.5'],
      ['User', 'Jo'],
    ],
    { maxLength: 3 },
  ),
  hasBlankAbove: fc.boolean(),
  name: fc.constantFrom('y', 'y', 'y', 'Messwert', '2023', '0', undefined),
  units: fc.subarray(
    [
      ['s', 'mV', 'K'],
      ['[s]', '[mV]', '[K]'],
      ['-', '-', '-'],
      ['', 'degree_C', ''],
      ['Ticker', 'ZZZ', 'ZZZ'],
      ['Date', '', ''],
    ],
    { maxLength: 2 },
  ),
  hasBlankBelow: fc.boolean(),
  footers: fc.subarray(['Total', 'Summe', 'Moyenne', 'Max', 'SD', 'Source: our lab', 'END'], {
    maxLength: 3,
  }),
  namesColumn: fc.boolean(),
});

export interface WrappedTable {
  readonly values: number[];
  readonly text: string;
  readonly column: string | undefined;
  /** The flags that say where the data are. */
  readonly bounds: { skip: number; header: false; footer: number; column: string; decimal?: 'comma' };
  /** Whether nothing stands above or below the data but a header of words. */
  readonly isPlain: boolean;
}

export const wrappedTables: fc.Arbitrary<WrappedTable> = parts
  .filter(({ values }) => values.filter(Number.isFinite).length > 3)
  .map(({ label, extra, delimiter, name, ...table }) => {
    const values = table.values.map((each) => (table.areCounts ? Math.round(Math.abs(each) * 3) : each));
    const labelOf = labels[label];
    const cells = ([first, second, third]: string[]): string[] => [
      ...(labelOf ? [first] : []),
      second,
      ...(extra === 'none' ? [] : [third]),
    ];
    const width = cells([]).length;
    const pad = (row: string[]): string[] =>
      table.isPadded ? [...row, ...Array(Math.max(0, width - row.length)).fill('')] : row;
    const spell = (number: number): string =>
      Number.isNaN(number) ? 'NA' : `${+number.toFixed(4)}`.replace('.', delimiter === ';' ? ',' : '.');
    const seen = values.filter(Number.isFinite);
    const sum = seen.reduce((a, b) => a + b);
    const summaries = { Total: sum, Summe: sum, Moyenne: sum / seen.length, Max: Math.max(...seen), SD: 1.7 };
    // A summary without a label, and a blank line below a single column's header, are data by any reading.
    const footers = table.footers.flatMap((word) =>
      word in summaries ? (labelOf ? [cells([word, spell(summaries[word]), ''])] : []) : [pad([word])],
    );
    const isNamed = name !== undefined && (labelOf !== undefined || !/\d/.test(name));
    const above = [
      ...table.titles.filter((title) => title.length === 1 || labelOf).map(pad),
      ...(table.hasBlankAbove && table.titles.length > 0 ? [['']] : []),
      ...(isNamed
        ? [cells([name === '0' ? '' : 'time', name, /\d/.test(name) ? `${+name + 1}` : 'other'])]
        : []),
      ...(isNamed && labelOf ? table.units.map(cells) : []),
    ];
    const rows = values.map((each, k) =>
      cells([
        labelOf?.(k) ?? '',
        spell(each),
        extra === 'number' ? spell(((k * 7) % 5) + 0.5) : k % 3 ? '' : 'ok',
      ]),
    );
    const below = [...(table.hasBlankBelow && footers.length > 0 ? [['']] : []), ...footers];
    const number = labelOf ? '2' : '1';
    return {
      values,
      text: [...above, ...rows, ...below].map((row) => `${row.join(delimiter)}\n`).join(''),
      column: table.namesColumn && isNamed && name !== '0' ? name : number,
      bounds: {
        skip: above.length,
        header: false,
        footer: footers.length,
        column: number,
        ...(delimiter === ';' && width === 1 && { decimal: 'comma' }),
      },
      isPlain: above.length === Number(isNamed) && !/\d/.test(name ?? '') && footers.length === 0,
    };
  });
