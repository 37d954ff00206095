// What the rows of a table look like, learnt from its first lines. One rule rests on this, above the data and below:
// a row is data if its cells are of the kinds that their columns hold.
import { isBlank, isNumber, kindOf, roughValue, type CellKind, type Delimiter } from './cells.js';
import { parseRows, type Row } from './rows.js';

/** Enough rows to see past any preamble. */
const SAMPLE_ROWS = 2000;

/** The start of a file as one delimiter splits it. */
export interface CellGrid {
  readonly delimiter: Delimiter;
  readonly rows: readonly Row[];
  /** The usual number of cells in a row of data, without the empty one after a trailing delimiter. */
  readonly width: number;
  /** The rows of that length that hold a value. */
  readonly body: readonly Row[];
  /** What each column holds: numbers, times, text, or nothing but gaps. */
  readonly kinds: readonly CellKind[];
  /** The columns that tell the rows apart, as times and rising or falling numbers do. */
  readonly indexes: readonly number[];
  /** Whether a row's label is its own, and breaks the pattern that an unbroken majority of the rows share. */
  hasOddLabel(row: Row): boolean;
}

/** The number of cells up to the last that is not blank. */
export function filledWidth(row: Row): number {
  return row.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** Whether a row starts with #, and not as a spreadsheet's #N/A or #DIV/0! does. */
export function isComment(row: Row): boolean {
  return row[0].startsWith('#') && kindOf(row[0]) === 'text';
}

/** Whether a cell says that it is missing, as NA does. Headers and totals leave theirs blank. */
export function isMissing(cell = ''): boolean {
  return !isBlank(cell) && kindOf(cell) === 'gap';
}

/** Of two values that are as common the later wins, since a table follows its preamble. */
function commonest<T>(values: readonly T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return values.findLast((value) => counts.get(value) === most);
}

/** Whether a row's cell stands twice in a column of these rows. Names, units and totals stand once. */
export function recurs(rows: readonly Row[], row: Row, column: number): boolean {
  const isSame = (other: Row): boolean => other[column] === row[column];
  return rows.findIndex(isSame) < rows.findLastIndex(isSame);
}

function hasTrend(rows: readonly Row[], column: number): boolean {
  const numbers = numbersIn(rows, column);
  const trend = numbers.slice(1).reduce((sum, value, i) => sum + Math.sign(value - numbers[i]), 0);
  return numbers.length > 2 && Math.abs(trend) > 0.6 * (numbers.length - 1);
}

/** What a column holds, though settings above it and totals below it may put words into it. */
function kindOfColumn(rows: readonly Row[], body: readonly Row[], column: number): CellKind {
  const all = body.map((row) => kindOf(row[column]));
  // "5S" is a label among words, and a value with a unit elsewhere.
  const spoilt = all.includes('text') ? 'text' : 'number';
  const kinds = all.filter((kind) => kind !== 'gap').map((kind) => (kind === 'spoilt' ? spoilt : kind));
  const values = kinds.filter((kind) => kind !== 'text');
  const kind = commonest(values);
  if (kind === undefined) return kinds[0] ?? 'gap';
  if (values.length === kinds.length) return kind;
  // In a short table, those words may outnumber the values.
  const isOrdered = kind === 'time' ? values.length > 2 : hasTrend(body, column);
  if (isOrdered && 3 * values.length > kinds.length) return kind;
  // Labels such as 7, A and 12 are text, which shows in words that recur, or have numbers between them.
  const isText =
    (2 * values.length <= kinds.length && commonest(kinds.slice(kinds.length >> 1)) === 'text') ||
    kinds.slice(kinds.indexOf('text'), kinds.lastIndexOf('text')).includes(kind) ||
    body.some((row, i) => all[i] === 'text' && recurs(rows, row, column));
  return isText ? 'text' : kind;
}

export function gridOf(text: string, delimiter: Delimiter): CellGrid {
  const parsed = parseRows(text, delimiter);
  const rows = parsed.rows.slice(0, Math.min(SAMPLE_ROWS, parsed.broken[0] ?? Infinity));
  const filled = rows.filter((row) => filledWidth(row) > 0);
  const valued = filled.filter((row) =>
    row.some((cell) => !isBlank(cell) && /gap|number/.test(kindOf(cell))),
  );
  const length = commonest((valued.length > 0 ? valued : filled).map((row) => row.length));
  const body = valued.filter((row) => row.length === length);
  const width = Math.max(1, ...filled.filter((row) => row.length === length).map(filledWidth));
  const kinds = Array.from({ length: width }, (_, column) => kindOfColumn(rows, body, column));
  const indexes = [...kinds.keys()].filter(
    (i) => kinds[i] === 'time' || (kinds[i] === 'number' && hasTrend(body, i)),
  );
  return {
    delimiter,
    rows,
    width,
    body,
    kinds,
    indexes,
    hasOddLabel: oddLabels(body, kinds.indexOf('text')),
  };
}

/** The columns of numbers or times in which a row has such a cell, and those in which it has another, gaps aside. */
export function compare({ kinds }: CellGrid, row: Row): { fits: number[]; clashes: number[] } {
  const [fits, clashes]: number[][] = [[], []];
  kinds.forEach((usual, column) => {
    if (usual !== 'number' && usual !== 'time') return;
    const kind = kindOf(row[column] ?? '');
    if (kind === usual) fits.push(column);
    else if (kind !== 'gap' && kind !== 'spoilt') clashes.push(column);
  });
  return { fits, clashes };
}

/** The numbers that these rows have in a column. */
export function numbersIn(rows: readonly Row[], column: number): number[] {
  return rows.map((row) => roughValue(row[column] ?? '')).filter(Number.isFinite);
}

/** Whether the first cells of these rows count up by one from 0 or 1, as default row names do. */
export function countsUp(rows: readonly Row[]): boolean {
  const first = rows[0]?.[0] === '0' ? 0 : 1;
  return rows.every((row, i) => row[0] === String(first + i));
}

/** "chr12" is "a9", "Total" is "Aa", and any number is "9". */
function patternOf(cell = ''): string {
  if (isNumber(cell)) return '9';
  return cell
    .trim()
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/\p{Ll}+/gu, 'a')
    .replace(/\d+/g, '9');
}

function oddLabels(body: readonly Row[], column: number): (row: Row) => boolean {
  const patterns = body.map((row) => patternOf(row[column]));
  const usual = commonest(patterns) ?? '';
  const run = patterns.slice(patterns.indexOf(usual), patterns.lastIndexOf(usual) + 1);
  const isKept = usual !== '' && run.length > Math.max(2, body.length / 2) && new Set(run).size === 1;
  return (row) =>
    isKept && patternOf(row[column]) !== usual && !isMissing(row[column]) && !recurs(body, row, column);
}
