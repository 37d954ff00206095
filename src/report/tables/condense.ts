import type { Table } from './table.js';

/** More rows than this make a table too long to print, and more methods than this make it too wide to condense. */
const MOST_ROWS = 200;
const MOST_METHODS = 3;

/**
 * For the formats that neither sort nor filter: sets the methods of a long table of quantiles side by side, a row
 * per setting, with an interval for the median alone. Any other table, and one that names machines, stays as it is.
 */
export function condense(table: Table): Table {
  const { name, title, caption, header, rows } = table;
  const at = header.indexOf('method');
  const methods = [...new Set(rows.map((row) => row[at]))];
  const fits = header[at + 1] === 'replicates' && methods.length <= MOST_METHODS;
  if (!table.data || !fits || rows.length <= MOST_ROWS) return table;

  const settings = new Map<string, (readonly string[])[]>();
  for (const row of rows) {
    const key = JSON.stringify(row.slice(0, at));
    settings.set(key, [...(settings.get(key) ?? []), row]);
  }
  const withoutInterval = (cell: string): string => cell.split(' ')[0];
  const cellsOf = ([low, median, high]: readonly string[]): string[] => [
    median,
    `${withoutInterval(low)} to ${withoutInterval(high)}`,
  ];
  const quantilesOf = (row: readonly string[] | undefined): string[] =>
    row ? cellsOf(row.slice(at + 2)) : ['', ''];
  const [median, spread] = quantilesOf(header);
  return {
    name,
    title,
    caption: `${caption} The means, and the intervals of the outer quantiles, are in ${name}.csv and on the HTML page.`,
    header: [
      ...header.slice(0, at),
      'replicates',
      ...methods.flatMap((method) => [`${method}: ${median}`, spread]),
    ],
    rows: [...settings.values()].map((own) => [
      ...own[0].slice(0, at),
      [...new Set(own.map((row) => row[at + 1]))].join(', '),
      ...methods.flatMap((method) => quantilesOf(own.find((row) => row[at] === method))),
    ]),
  };
}
