import { InputError } from '../../errors.js';
import { isGap, isNumber, type DecimalMark } from './cells.js';
import { countsUp, gridOf, type Grid } from './grid.js';
import { findHeader, type Header } from './header.js';
import { batchOf, type Delimiter, type Row } from './rows.js';

/** In order of preference: a comma or a space inside a cell is far likelier than a tab or a semicolon. */
const DELIMITERS: readonly Delimiter[] = ['\t', ';', ',', '|', ' '];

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

/** A header of the rows' own width speaks most for a delimiter; then the share of cells that become numbers. */
function merit({ grid, header, sample }: Layout): number {
  const cells = sample.slice(0, 100).flatMap((row) => row.slice(0, grid.width));
  const values = cells.filter((cell) => isNumber(cell) || isGap(cell));
  const share = grid.delimiter === '\t' ? 1 : values.length / Math.max(1, cells.length);
  return (header.row < 0 ? 0 : header.short ? 2 : 4) + share;
}

/** Whether rows such as "1,5" are one column with decimal commas, rather than two columns. */
function isOneColumn({ header, sample }: Layout, decimal: DecimalMark | undefined): boolean {
  if (decimal !== undefined) return decimal === 'comma';
  if (header.row >= 0 && !header.short) return false;
  if (sample.some(([whole, part]) => whole === '-0' || /^0\d/.test(part))) return true;
  if (header.short && (sample.length < 3 || !countsUp(sample))) return true;
  if (!header.short) return false;
  throw new InputError(
    `"${sample[0].join()}" may be one number, or a row name and a number. Add --decimal comma or --decimal point.`,
  );
}

function check(layout: Layout, decimal: DecimalMark | undefined): Layout {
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
          ? 'Their last comma may be a decimal comma: save the table with semicolons, or else add --decimal point.'
          : 'Their first cells repeat, so they are no row names. Give every column a name.'),
    );
  }
  return layout;
}

/** Works out a table's delimiter and header from its first lines and the names of the `wanted` columns. */
export function detectLayout(text: string, wanted: readonly string[], decimal?: DecimalMark): Layout {
  const grids = DELIMITERS.map((delimiter) => gridOf(text, delimiter));
  const most = Math.max(...grids.map(({ body }) => body.length));
  // A single column has no delimiter, so any will do that does not occur in it.
  const [tabbed] = grids;
  const isSingle = tabbed.width === 1 && 2 * tabbed.body.length >= most;
  const best = grids
    .filter(({ rows, body }) => (body[0] ?? rows[0] ?? []).length > 1 && 2 * body.length >= most)
    .map((grid) => layoutOf(grid, wanted))
    .sort((one, other) => merit(other) - merit(one))
    .at(0);
  const mayBeOne = isSingle && most > 0 && best?.grid.delimiter === ',';
  return check(!best || (mayBeOne && isOneColumn(best, decimal)) ? layoutOf(tabbed, wanted) : best, decimal);
}
