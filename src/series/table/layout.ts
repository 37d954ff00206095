// A table's delimiter, header and columns.
import { InputError } from '../../errors.js';
import { matchName, suggestName } from '../../text/nearest.js';
import { delimiters, isBlank, isGap, isNumber, isProse, kindOf, quoted, type Spelling } from './cells.js';
import { countsUp, filledWidth, gridOf, isComment, type CellGrid } from './grid.js';
import { asHeader, findTop, type Top } from './header.js';
import { countLines, parseRows, type Row } from './rows.js';

const MOST_LISTED = 30;

/** How a file is laid out. */
export interface TableLayout extends Top {
  readonly grid: CellGrid;
  /** One name a column, empty where it has none. */
  readonly names: readonly string[];
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** The line of the file on which a row of the grid starts. */
  lineOf(row: number): number;
}

/** The first lines of a table, and the last of those that `skip` left out above them. */
export interface Head {
  readonly text: string;
  readonly skipped: readonly string[];
  /** The names of the columns, if the file keeps them apart from its rows. */
  readonly names?: readonly string[];
}

/** The columns to read, counted from 0. */
export interface ChosenColumns {
  readonly column: number;
  readonly group?: number;
  readonly position?: number;
}

function layoutOf(
  grid: CellGrid,
  { skipped, names }: Head,
  wanted: readonly string[],
  given: Spelling,
): TableLayout {
  const top = findTop(grid, wanted, given);
  const header =
    top.header ??
    (names && { row: -1, names, short: false }) ??
    skipped
      .flatMap((line) => asHeader(grid, -1, parseRows(line, grid.delimiter).rows[0]) ?? [])
      .findLast((each) => wanted.some((name) => !isNumber(name) && matchName(name, each.names)));
  const body = new Set(grid.body);
  return {
    ...top,
    grid,
    header,
    names: header?.names ?? Array<string>(grid.width).fill(''),
    sample: grid.rows.slice(top.firstDataRow).filter((row) => body.has(row)),
    lineOf: (row) => (given.skip ?? 0) + 1 + countLines(grid.rows.slice(0, row)),
  };
}

/** Refuses a header that lacks a cell, unless the rows start with row names. */
function checked(layout: TableLayout, { decimal }: Spelling): TableLayout {
  const { grid, header, sample } = layout;
  if (!header?.short) return layout;
  const endsInDigits = (row: Row): boolean => /^-?\d+,\d+$/.test(row.slice(-2).join());
  const maySplitNumbers = grid.delimiter === ',' && decimal !== 'point' && sample.every(endsInDigits);
  if (!maySplitNumbers && new Set(sample.map(([name]) => name)).size === sample.length) return layout;
  throw new InputError(
    `The header${header.row < 0 ? '' : ` on line ${layout.lineOf(header.row)}`} has one cell fewer than the rows. ` +
      (maySplitNumbers
        ? 'Their last comma may be a decimal comma: add --decimal point if it is not. If it is, save the table with semicolons.'
        : 'Their first cells repeat, so they are no row names. Give every column a name, or leave the line out with --skip.'),
  );
}

/** Whether a header speaks for its delimiter: it is no remark, and no other delimiter is left in its names. */
function hasPlainHeader({ grid, header }: TableLayout): boolean {
  if (!header || (header.row >= 0 && isComment(grid.rows[header.row]))) return false;
  return !header.names.some((name) => isProse(name) || /[,;|]/.test(name));
}

/** Whether there are commas, all of them inside numbers. In a single column, "1,5" may still be two: "0,05" is not. */
function hasDecimalCommas({ grid, sample }: TableLayout): boolean {
  const cells = sample.flat().filter((cell) => cell.includes(','));
  return cells.every(isNumber) && cells.some((cell) => grid.width > 1 || /^-0,|,0\d/.test(cell));
}

/** Works out a table's delimiter and header from its first lines and the names of the `wanted` columns. */
export function detectLayout(head: Head, wanted: readonly string[], given: Spelling): TableLayout {
  const { decimal, delimiter } = given;
  const read = (grid: CellGrid): TableLayout => layoutOf(grid, head, wanted, given);
  if (delimiter) return checked(read(gridOf(head.text, delimiters[delimiter])), given);
  // A single column has no delimiter. The tab stands for that reading too, as it never occurs inside a cell.
  const grids = Object.values(delimiters)
    .filter((mark) => mark === '\t' || (mark === ' ' ? /[ \t]/.test(head.text) : head.text.includes(mark)))
    .map((mark) => gridOf(head.text, mark));
  const most = Math.max(...grids.map(({ body }) => body.length));
  const hasWantedName = ({ names }: TableLayout): boolean => names.some((name) => matchName(name, wanted));
  let readings = grids
    .filter(({ body }) => 2 * body.length >= most)
    .map(read)
    .filter(
      ({ grid, names }) =>
        grid.delimiter === '\t' ||
        (grid.body[0] ?? grid.rows[0] ?? []).length > 1 ||
        (names.length > 1 && matchName(names[0], wanted)),
    );
  const longest = Math.max(...readings.map(({ grid, sample }) => (grid.width > 1 ? sample.length : 0)));
  const hasRowNumbers = ({ grid, header, sample }: TableLayout): boolean =>
    grid.delimiter === ',' && !!header?.short && sample.length > 2 && countsUp(sample);

  // The signs of the right reading, strongest first. Each one that some readings show rules out the others.
  const signs: ((layout: TableLayout) => boolean)[] = [
    ({ grid }) => grid.delimiter === '\t' && grid.width > 1,
    ({ grid }) => decimal !== undefined && (grid.width === 1) === (decimal === 'comma'),
    hasWantedName,
    // R's row names and a number, or a number with a decimal comma? `checked` asks.
    (layout) => hasRowNumbers(layout) && hasPlainHeader(layout) && !readings.some(hasDecimalCommas),
    (layout) => hasPlainHeader(layout) && !layout.header?.short,
    hasPlainHeader,
    ({ grid, sample }) => grid.width === 1 && sample.length > longest,
    ({ grid, sample }) => grid.delimiter !== ' ' || !sample.flat().some((cell) => /[,;|]$/.test(cell)),
    hasDecimalCommas,
    ({ grid }) => grid.width > 1,
  ];
  for (const sign of signs) if (readings.some(sign)) readings = readings.filter(sign);
  if (readings.length === 1 || most === 0) return checked(readings[0] ?? read(grids[0]), given);
  const flags = Object.entries(delimiters)
    .filter(([, mark]) => readings.some(({ grid }) => grid.delimiter === mark))
    .map(([name]) => `--delimiter ${name}`);
  throw new InputError(`Its cells may be parted in more than one way. Add ${flags.join(' or ')}.`);
}

/** Whether two columns without names may be a single one with decimal commas. */
export function mayBeOneColumn({ grid, header, sample }: TableLayout): boolean {
  if (header || grid.delimiter !== ',' || grid.width !== 2) return false;
  return sample.every((row) => /^-?\d+,\d+$/.test(row.join()));
}

/** A column as messages name it: "y" in quotes, or its number where it has no name. */
export function columnLabel({ names }: TableLayout, column: number): string {
  return names[column] === '' ? String(column + 1) : quoted(names[column]);
}

/** The index of the column that `wanted` names, or numbers from 1, if there is one. */
export function columnNamed(names: readonly string[], wanted: string): number | undefined {
  const name = isBlank(wanted) ? undefined : matchName(wanted.trim(), [...new Set(names)]);
  if (name === undefined)
    return /^\d+$/.test(wanted) && Number(wanted) - 1 in names ? Number(wanted) - 1 : undefined;
  const [first, last] = [names.indexOf(name), names.lastIndexOf(name)];
  if (first === last) return first;
  throw new InputError(`Columns ${first + 1} and ${last + 1} are both ${quoted(name)}. Choose by number.`);
}

export function findColumn({ names, header }: TableLayout, wanted: string): number {
  const column = columnNamed(names, wanted);
  if (column !== undefined) return column;
  const known = names.filter(Boolean).map((name) => quoted(name).slice(1, -1));
  const advice = header
    ? suggestName(wanted, known)
    : `The table has no header as wide as its rows, so choose by number, from 1 to ${names.length}.`;
  throw new InputError(`There is no column ${quoted(wanted)}. ${advice}`);
}

/** The one column that can be the series: it holds values, and is neither `taken` nor the row names. */
export function soleColumn(layout: TableLayout, taken: readonly (number | undefined)[]): number {
  const { grid, header, names, sample, firstDataRow } = layout;
  const hasRowNames =
    header &&
    names.length > 1 &&
    (names[0] === '' ||
      grid.rows.slice(header.row + 1, firstDataRow).some((row) => row[0] === '' && filledWidth(row) > 0));
  const open = names.map((_, i) => i).filter((i) => !taken.includes(i) && !(hasRowNames && i === 0));
  const candidates = open.filter((column) => {
    const cells = sample.map((row) => row[column] ?? '');
    if (open.length === 1 || cells.some(isNumber)) return true;
    // A named column of nothing but gaps may be the series too, with its values further down.
    if (cells.every(isGap)) return names[column] !== '' && column < grid.width && cells.length > 1000;
    return cells.every((cell) => /gap|spoilt/.test(kindOf(cell)));
  });
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw new InputError('No column holds numbers in the first rows. Name the series with --column.');
  }
  const listed = candidates.slice(0, MOST_LISTED).map((column) => columnLabel(layout, column));
  if (candidates.length > MOST_LISTED) listed.push('…');
  throw new InputError(
    `Several columns hold numbers: ${listed.join(', ')}. Choose one with --column.` +
      (mayBeOneColumn(layout) ? ' If the commas are decimal commas, add --decimal comma.' : '') +
      (header && sample.length === 1
        ? ' If the series runs along the row, leave out the header with --skip.'
        : ''),
  );
}
