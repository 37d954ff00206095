import { isBlank, isGap, isNumber, isValueLike, type Delimiter } from './cells.js';
import { parseRows, type Row } from './rows.js';

/** Enough rows to see past any preamble. */
const SAMPLE_ROWS = 2000;

/** The start of a file as one delimiter splits it. */
export interface Grid {
  readonly delimiter: Delimiter;
  readonly rows: readonly Row[];
  /** The usual number of cells in a row of data, without the empty one after a trailing delimiter. */
  readonly width: number;
  /** The rows that look like data. */
  readonly body: readonly Row[];
}

/** The number of cells up to the last that is not blank. */
export function filledWidth(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** Whether a row starts with #, and not as a spreadsheet's #N/A or #DIV/0! does. */
export function isComment(row: Row): boolean {
  return row[0].startsWith('#') && !isGap(row[0]) && !isValueLike(row[0]);
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  // Of two that are as common the later wins, since the table follows the preamble.
  return values.reduce(
    (best, value) => ((counts.get(value) ?? 0) >= (counts.get(best) ?? 0) ? value : best),
    1,
  );
}

export function gridOf(text: string, delimiter: Delimiter): Grid {
  const parsed = parseRows(text, delimiter);
  const rows = parsed.rows.slice(0, Math.min(SAMPLE_ROWS, parsed.broken[0] ?? Infinity));
  const holdsValue = (row: Row): boolean =>
    row.some((cell) => isNumber(cell) || (isGap(cell) && !isBlank(cell)));
  const filled = rows.filter((row) => filledWidth(row) > 0);
  const valued = filled.filter(holdsValue);
  const cells = commonest((valued.length > 0 ? valued : filled).map((row) => row.length));
  const body = valued.filter((row) => row.length === cells);
  const named = filled.filter((row) => row.length === cells);
  const width = Math.max(1, ...named.map(filledWidth));
  return { delimiter, rows, width, body };
}

/** Whether the first cells of these rows count up by one from 0 or 1, as default row names do. */
export function countsUp(rows: readonly Row[]): boolean {
  const first = rows[0]?.[0] === '0' ? 0 : 1;
  return rows.every((row, i) => row[0] === String(first + i));
}

/** The columns in which these rows hold values, as against text. */
export function valueColumns(rows: readonly Row[], width: number): number[] {
  return Array.from({ length: width }, (_, column) => column).filter((column) => {
    const held = rows.map((row) => row[column] ?? '').filter((cell) => !isGap(cell));
    return held.some(isNumber) || (held.length > 0 && held.every(isValueLike));
  });
}
