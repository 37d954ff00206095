import { InputError } from '../../errors.js';
import { matchName } from '../../text/nearest.js';
import { delimiters, isNumber, type Spelling } from './cells.js';
import { countsUp, gridOf, isComment, type Grid } from './grid.js';
import { findHeader, isProse, type Header } from './header.js';
import { batchOf, type Row } from './rows.js';

/** How a file is laid out. */
export interface Layout {
  readonly grid: Grid;
  readonly header: Header;
  /** The first rows of data. */
  readonly sample: readonly Row[];
}

function layoutOf(grid: Grid, wanted: readonly string[]): Layout {
  const header = findHeader(grid, wanted);
  const body = new Set(grid.body);
  return { grid, header, sample: grid.rows.slice(header.firstDataRow).filter((row) => body.has(row)) };
}

function check(layout: Layout, { decimal }: Spelling): Layout {
  const { grid, header, sample } = layout;
  const lineOf = (row: number): number => batchOf(grid.rows, 1).lineOf(row);
  if (header.doubtfulRow !== undefined) {
    throw new InputError(
      `Line ${lineOf(header.doubtfulRow)} may be the header, or data with text in place of a number. ` +
        'Give the name that the header has for the series with --column.',
    );
  }
  const endsInDigits = (row: Row): boolean => /^-?\d+,\d+$/.test(row.slice(-2).join());
  const maySplitNumbers = grid.delimiter === ',' && decimal !== 'point' && sample.every(endsInDigits);
  if (header.short && (maySplitNumbers || new Set(sample.map(([name]) => name)).size < sample.length)) {
    throw new InputError(
      `The header on line ${lineOf(header.row)} has one cell fewer than the rows. ` +
        (maySplitNumbers
          ? 'Their last comma may be a decimal comma: add --decimal point if it is not. If it is, save the table with semicolons.'
          : 'Their first cells repeat, so they are no row names. Give every column a name.'),
    );
  }
  return layout;
}

/** Whether a header speaks for its delimiter: it is no remark, and no other delimiter is left in its names. */
function hasPlainHeader({ grid, header }: Layout): boolean {
  if (header.row < 0 || isProse(header) || isComment(grid.rows[header.row])) return false;
  return !header.names.some((name) => /[,;|]/.test(name));
}

/** Whether there are commas, all of them inside numbers. In a single column, "1,5" may still be two: "0,05" is not. */
function hasDecimalCommas({ grid, sample }: Layout): boolean {
  const cells = sample.flat().filter((cell) => cell.includes(','));
  return cells.every(isNumber) && cells.some((cell) => grid.width > 1 || /^-0,|,0\d/.test(cell));
}

/** Works out a table's delimiter and header from its first lines and the names of the `wanted` columns. */
export function detectLayout(text: string, wanted: readonly string[], given: Spelling): Layout {
  const { decimal, delimiter } = given;
  if (delimiter) return check(layoutOf(gridOf(text, delimiters[delimiter]), wanted), given);
  const grids = Object.values(delimiters).map((each) => gridOf(text, each));
  const most = Math.max(...grids.map(({ body }) => body.length));
  // A single column has no delimiter. The tab stands for that reading too, as it never occurs inside a cell.
  let readings = grids
    .filter(({ delimiter, rows, body }) => delimiter === '\t' || (body[0] ?? rows[0] ?? []).length > 1)
    .filter(({ body }) => 2 * body.length >= most)
    .map((grid) => layoutOf(grid, wanted));
  const longest = Math.max(...readings.map(({ grid, sample }) => (grid.width > 1 ? sample.length : 0)));
  const counted = readings.find(
    ({ grid, header, sample }) =>
      grid.delimiter === ',' && header.short && sample.length > 2 && countsUp(sample),
  );

  // The signs of the right reading, strongest first. Each one that some readings show rules out the others.
  const signs: ((layout: Layout) => boolean)[] = [
    ({ grid }) => grid.delimiter === '\t' && grid.width > 1,
    ({ grid }) => decimal !== undefined && (grid.width === 1) === (decimal === 'comma'),
    ({ header }) => header.names.some((name) => matchName(name, wanted) !== undefined),
    // R's row names and a number, or a number with a decimal comma? `check` asks.
    (layout) => layout === counted && hasPlainHeader(layout) && !readings.some(hasDecimalCommas),
    (layout) => hasPlainHeader(layout) && !layout.header.short,
    hasPlainHeader,
    ({ grid, sample }) => grid.width === 1 && sample.length > longest,
    ({ grid, sample }) => grid.delimiter !== ' ' || !sample.flat().some((cell) => /[,;|]$/.test(cell)),
    hasDecimalCommas,
    ({ grid }) => grid.width > 1,
  ];
  for (const sign of signs) if (readings.some(sign)) readings = readings.filter(sign);
  if (readings.length === 1 || most === 0) return check(readings[0] ?? layoutOf(grids[0], wanted), given);
  const names = Object.entries(delimiters).filter(([, mark]) =>
    readings.some(({ grid }) => grid.delimiter === mark),
  );
  throw new InputError(
    `Its cells may be parted in more than one way. Add ${names.map(([name]) => `--delimiter ${name}`).join(' or ')}.`,
  );
}
