// Where the data begin, and what their columns are called.
import { foldName } from '../../text/nearest.js';
import { isBlank, isGap, isNumber, isProse, kindOf, roughValue, type Spelling } from './cells.js';
import { compare, countsUp, filledWidth, isComment, numbersIn, recurs, type CellGrid } from './grid.js';
import { QUOTED_NOTHING, type Row } from './rows.js';

/** How far down a header is looked for once rows like data have been seen, such as "Gain,2.5" in a preamble. */
const PREAMBLE_ROWS = 100;

/** The names of the columns. Rows count from 0. */
export interface Header {
  /** −1 if it is no row of the grid, as when the user skips it. */
  readonly row: number;
  /** One name a column, empty where it has none. There are more than the grid's width if rows leave out last cells. */
  readonly names: readonly string[];
  /** Whether it lacks its first cell, as R's write.table leaves out the one above the row names. */
  readonly short: boolean;
}

export interface Top {
  readonly header?: Header;
  readonly firstDataRow: number;
  /** A row that may be data or not. It was taken for data unless it lies above `firstDataRow`. */
  readonly doubtfulRow?: number;
}

/** A row as a header, if it is wide enough. NumPy and genome tools put a # before theirs. */
export function asHeader(
  { rows, width, delimiter }: CellGrid,
  row: number,
  cells = rows[row],
): Header | undefined {
  if (cells === undefined) return undefined;
  let names = cells.map((cell) => cell.trim());
  if (isComment(cells) && names[0] !== '#') names[0] = names[0].replace(/^#+\s*/, '');
  if (delimiter === ' ' && names[0] === '#' && names.length > width) names = names.slice(1);
  const short = names.length === width - 1;
  if (short) names = ['', ...names];
  const filled = filledWidth(names);
  // Between spaces, more names than cells may be names of two words.
  if (names.length < width || filled === 0 || (filled > width && delimiter === ' ')) return undefined;
  return { row, names: names.slice(0, Math.max(width, filled)), short };
}

/** The header that a row is if it has text above every column of numbers but the row names. */
function wordsAt(grid: CellGrid, row: number): Header | undefined {
  const header = asHeader(grid, row);
  if (!header || !grid.kinds.includes('number')) return header;
  const names = header.names.filter((name, i) => grid.kinds[i] === 'number' && (i > 0 || name !== ''));
  return names.length > 0 && names.every((name) => /text|time/.test(kindOf(name))) ? header : undefined;
}

/** Whether a row of words has a header's width by chance: prose above a blank line, or too short or long for one. */
function isTitle(grid: CellGrid, { row, names, short }: Header): boolean {
  const isRemark = names.some(isProse) || isComment(grid.rows[row]);
  if (short) return (isRemark || names.some((name) => name.includes(' '))) && !countsUp(grid.body);
  const below = wordsAt(grid, row + 1);
  if (names.length > grid.width && (isRemark || below?.names.length === grid.width)) return true;
  return isRemark && (filledWidth(grid.rows[row + 1] ?? []) === 0 || (!!below && isTitle(grid, below)));
}

const isBracketed = (cell = ''): boolean => /^\s*[[(].*[\])]\s*$/.test(cell);

const isDashes = (row: Row): boolean =>
  filledWidth(row) > 0 && row.every((cell) => /^[-–—]*$/.test(cell.trim()));

const bodyBelow = ({ body }: CellGrid, row: Row): Row[] => body.slice(body.indexOf(row) + 1);

/** Whether a row below the header gives units or more names: nothing in it fits, and it is no row of gaps. */
function isUnits(grid: CellGrid, row: Row): boolean {
  const { fits, clashes } = compare(grid, row);
  if (fits.length > 0 || isComment(row)) return false;
  if (clashes.length > 1 || isBracketed(row[clashes[0]])) return true;
  // A single word beside a usual label is data, with text in place of a number.
  if (clashes.length === 1 && grid.width > 1) {
    return (
      grid.hasOddLabel(row) || row.every((cell, i) => i === clashes[0] || /gap|spoilt/.test(kindOf(cell)))
    );
  }
  // Dashes are gaps too, but not in a column that labels every row below.
  const labelsRows = (kind: string, i: number): boolean =>
    (kind === 'text' || grid.indexes.includes(i)) && !bodyBelow(grid, row).some((below) => isGap(below[i]));
  const lacksNumber = grid.kinds.some((kind, i) => kind === 'number' && isBlank(row[i] ?? ''));
  return grid.width > 1 && isDashes(row) && !lacksNumber && grid.kinds.some(labelsRows);
}

/** The numbers of a row if all are whole and far from those below them, as a year above measurements is. */
function strayNumbers(grid: CellGrid, row: number): number[] {
  const columns = compare(grid, grid.rows[row]).fits;
  const values = columns.map((column) => roughValue(grid.rows[row][column]));
  const isStray = (value: number, i: number): boolean => {
    const others = numbersIn(grid.rows.slice(row + 1, row + PREAMBLE_ROWS), columns[i]);
    const [least, most] = [Math.min(...others), Math.max(...others)];
    const reach = 3 * Math.max(most - least, 1);
    return Number.isInteger(value) && others.length > 2 && (value < least - reach || value > most + reach);
  };
  return values.every(isStray) ? values : [];
}

const areYears = (values: number[]): boolean =>
  values.length > 0 && values.every((y) => y >= 1800 && y <= 2200);

/** Whether cells are 0, 1, 2, …, as pandas names columns that have no names. */
const areCounted = (cells: Row): boolean => cells.length > 0 && cells.every((cell, i) => cell === String(i));

/** Whether a row is the only one without a first cell. */
function lacksLabel(grid: CellGrid, row: Row): boolean {
  const below = bodyBelow(grid, row);
  return (
    isBlank(row[0]) && filledWidth(row) > 0 && below.length > 0 && !below.some(([cell]) => isBlank(cell))
  );
}

/** Whether a row of numbers is pandas' header: blank above the index, and counted names or a counted index. */
function isPandas(grid: CellGrid, row: Row): boolean {
  if (!lacksLabel(grid, row)) return false;
  const below = bodyBelow(grid, row);
  const hasIndex = below.length > 1 && (grid.kinds[0] !== 'number' || grid.indexes.includes(0));
  return (hasIndex && areCounted(row.slice(1))) || (below[0][0] === '0' && countsUp(below));
}

/** The first row with a wanted name, or else the top of the last rows of words above the first `sound` row. */
function findHeader(grid: CellGrid, sound: number, wanted: readonly string[]): Header | undefined {
  const { rows, width, kinds, body } = grid;
  // A number is a name only past the last column, as a year is.
  for (const name of wanted.filter((each) => !/^\d+$/.test(each) || Number(each) > width)) {
    const found = rows
      .slice(0, sound + (isNumber(name) ? 1 : PREAMBLE_ROWS))
      .flatMap((_, row) => asHeader(grid, row) ?? [])
      .filter(({ names }) => names.some((cell) => foldName(cell) === foldName(name)));
    if (found.length > 0)
      return found.find(({ names, short }) => !short && names.length === width) ?? found[0];
  }
  // Settings such as "Gain,2.5" look like rows with a label. A blank line and a header end them, unless it repeats one.
  const end = kinds[0] === 'text' ? Math.min(rows.indexOf(body[body.length - 1]), PREAMBLE_ROWS) : 0;
  const later = rows.findIndex(
    (_, row) =>
      row > sound && row < end && filledWidth(rows[row - 1]) === 0 && wordsAt(grid, row)?.short === false,
  );
  if (later > 0 && rows.slice(0, later).every((above) => above.join() !== rows[later].join()))
    return wordsAt(grid, later);

  const above = rows
    .slice(0, sound)
    .flatMap((_, row) => wordsAt(grid, row) ?? [])
    .filter((header) => !isTitle(grid, header));
  let header = above.findLast(({ row }) => !isComment(rows[row])) ?? above.at(-1);
  for (const upper of above.reverse()) {
    if (upper.row + 1 !== header?.row || upper.short !== header.short || isComment(rows[upper.row])) continue;
    // Between spaces, the words of a title pass for names.
    const cells = grid.delimiter === ' ' ? [upper.names.join(' ')] : upper.names;
    const isRemark = cells.some(isProse) || (width === 1 && /[\s:=,;]/.test(cells[0]));
    if (!isRemark || (cells.length === 1 && rows[header.row].some(isBracketed))) header = upper;
  }
  return header;
}

/** The data begin after the last row of units, or after settings that a blank line parts from the first sound row. */
function belowHeader(grid: CellGrid, header: Header, sound: number): Top {
  const { rows, width } = grid;
  const isSetting = (row: number): boolean =>
    row < sound && compare(grid, rows[row]).clashes[0] === 0 && grid.indexes.includes(0);
  let first = header.row + 1;
  for (let row = first; row < rows.length; row++) {
    const isBlankRow = filledWidth(rows[row]) === 0;
    if (
      (isUnits(grid, rows[row]) && !rows.slice(first, row).some((cells) => filledWidth(cells) > 0)) ||
      (isBlankRow && row > first && width > 1 && isSetting(row - 1))
    )
      first = row + 1;
    else if (!isBlankRow && !isSetting(row)) break;
  }
  const start = rows.findIndex((cells, i) => i >= first && (width === 1 || filledWidth(cells) > 0));
  if (start < 0) return { header, firstDataRow: first };
  const row = rows[start];
  const { fits, clashes } = compare(grid, row);
  const isDoubtful =
    clashes.length > 0 ||
    (header.short && row.length < width && start < sound) ||
    areYears(strayNumbers(grid, start)) ||
    (isDashes(row) && !row.every((_, column) => recurs(grid.body, row, column))) ||
    (width === 1 ? isBlank(row[0]) : isPandas(grid, row)) ||
    (fits.length === 0 && row.length >= width && grid.hasOddLabel(row));
  return { header, firstDataRow: first, doubtfulRow: isDoubtful ? start : undefined };
}

/** Where the data of a table without a header begin. An odd or spoilt first row must not pass for a title. */
function firstBareRow(grid: CellGrid, sound: number): number {
  const { rows, width, body } = grid;
  const mayBeData = (row: Row): boolean =>
    row[0] === QUOTED_NOTHING ||
    (row.length <= width + 1 && /number|spoilt/.test(kindOf(row[0])) && !/\s/.test(row[0])) ||
    (body.includes(row) && !row[0].endsWith(':') && compare(grid, row).clashes[0] !== 0);
  let first = rows.findIndex(
    (row, i) => i >= sound || (body.includes(row) && grid.hasOddLabel(row) && mayBeData(row)),
  );
  while (first > 0 && mayBeData(rows[first - 1])) first--;
  return first;
}

/** The row that may be a setting or a header of numbers, in a table that is read from `first` without a header. */
function doubtfulBareRow(grid: CellGrid, first: number): number | undefined {
  const { rows, body, kinds } = grid;
  const row = rows[first];
  const { fits, clashes } = compare(grid, row);
  // Settings such as "Gain,2.5" look like rows with a label. An early blank line or an odd label hints at them.
  if (kinds[0] === 'text') {
    const last = rows.findIndex((cells, i) => i > first && filledWidth(cells) === 0) - 1;
    const isEarly = last >= 0 && last + 1 - first <= Math.min(PREAMBLE_ROWS, body.length / 2);
    if (isEarly && !recurs(body, rows[last], 0)) return last;
    if (grid.hasOddLabel(row) && fits.length < 2) return first;
  }
  const below = bodyBelow(grid, row);
  const mayBeNames =
    clashes.length > 0 ||
    lacksLabel(grid, row) ||
    strayNumbers(grid, first).length > 0 ||
    (areCounted(row) && below.length > 1 && below.every(([cell]) => !/^-?\d+$/.test(cell)));
  return mayBeNames ? first : undefined;
}

/** Without a header of words, there may be one of numbers: pandas', years, or those beside a word above the times. */
function withoutWords(grid: CellGrid, sound: number): Top {
  const { rows, body, kinds } = grid;
  const first = firstBareRow(grid, sound);
  if (first < 0) return { firstDataRow: rows.length };
  const names = asHeader(grid, first);
  if (names && isPandas(grid, rows[first])) return belowHeader(grid, names, first);
  if (names && areYears(strayNumbers(grid, first)))
    return { ...belowHeader(grid, names, first), doubtfulRow: first };
  const above = rows[first - 1];
  if (!body.includes(above) || above[0].endsWith(':')) {
    return { firstDataRow: first, doubtfulRow: doubtfulBareRow(grid, first) };
  }
  const isNames =
    strayNumbers(grid, first - 1).length > 0 || (kinds[0] === 'time' && areCounted(above.slice(1)));
  const header = isNames && asHeader(grid, first - 1);
  return header ? belowHeader(grid, header, first) : { firstDataRow: first, doubtfulRow: first - 1 };
}

/** Finds the header and the data below any title or preamble. The `wanted` names of columns settle the header. */
export function findTop(grid: CellGrid, wanted: readonly string[], given: Spelling): Top {
  const { rows, body } = grid;
  if (given.header === false) return { firstDataRow: 0 };
  const isSound = (row: Row): boolean =>
    row[0] !== QUOTED_NOTHING &&
    !(row[0].endsWith(':') && !body[body.length - 1][0].endsWith(':')) &&
    !(grid.hasOddLabel(row) && !isBlank(row[0])) &&
    compare(grid, row).clashes.length === 0;
  const soundRow = body.find(isSound);
  const sound = soundRow ? rows.indexOf(soundRow) : rows.length;
  const top = rows.findIndex((cells) => filledWidth(cells) > 0);
  const header = given.header ? asHeader(grid, top) : findHeader(grid, sound, wanted);
  if (header) return belowHeader(grid, header, sound);
  return given.header ? { firstDataRow: top + 1 } : withoutWords(grid, sound);
}
