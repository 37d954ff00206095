// Where the data end: totals, means and remarks may follow them.
import { isProse, kindOf, roughValue } from './cells.js';
import type { Totals } from './collector.js';
import { compare, filledWidth, isMissing, type CellGrid } from './grid.js';
import type { Row } from './rows.js';

/** The most rows that are taken for a footer unasked. */
export const LONGEST_FOOTER = 30;

const TOTAL = /^\s*((grand )?totals?|sum|mean|average):?\s*$/i;
/** These follow the numbered chromosomes, and are data. */
const CHROMOSOME = /^\s*(chr)?([XYZW]|MT?)\s*$/;

/** The series that a footer would sum up: its column, and its totals so far. */
export interface Summed {
  readonly grid: CellGrid;
  readonly column: number;
  readonly totals: Totals;
}

/** Whether a cell holds `expected`, to the digits that it shows. */
function shows(cell: string, expected: number): boolean {
  const decimals = /[.,](\d+)/.exec(cell)?.[1].length;
  const rounding = decimals === undefined || /e/i.test(cell) ? 0 : Number(`5e-${decimals + 1}`);
  return Math.abs(roughValue(cell) - expected) <= rounding + 1e-9 * Math.abs(expected);
}

/** Whether a row that is left out loses nothing: it has no value, or the sum or mean, or says that it has. */
export function isExplained({ column, totals: { sum, count } }: Summed, row: Row): boolean {
  const cell = row[column] ?? '';
  if (!/number|spoilt/.test(kindOf(cell))) return true;
  return row.some((each) => TOTAL.test(each)) || shows(cell, sum) || shows(cell, sum / count);
}

/** Whether the footer starts at a row, given the rows `above` it and all that are `below`. */
export function startsFooter(
  series: Summed,
  row: Row,
  above: readonly Row[],
  below: readonly Row[],
): 'yes' | 'no' | 'perhaps' {
  const { grid, column, totals } = series;
  const indexes = grid.indexes.filter((i) => i !== column);
  const label = grid.kinds.indexOf('text');
  const previous = above[above.length - 1];
  const isSeen = (cells: Row, i: number): boolean => above.some((other) => other[i] === cells[i]);
  const isTotal = (cells: Row): boolean =>
    cells.some((cell, i) => TOTAL.test(cell) && !TOTAL.test(previous[i] ?? cell));
  const isData = (cells: Row): boolean => {
    if (isTotal(cells)) return false;
    if (cells.some((cell) => CHROMOSOME.test(cell))) return true;
    const { fits, clashes } = compare(grid, cells);
    // A total leaves the index blank, which says nothing where other rows do so too.
    const isHole = (i: number): boolean =>
      isMissing(cells[i]) || (cells[i] === '' && fits.length > 0 && isSeen(cells, i));
    if (indexes.length > 0) return indexes.some((i) => fits.includes(i) || isHole(i));
    if (label < 0) return clashes.length === 0 && kindOf(cells[0]) !== 'text';
    return (
      (filledWidth(cells) > label && isSeen(cells, label)) ||
      (grid.hasOddLabel(row) && !grid.hasOddLabel(cells))
    );
  };
  if (below.some(isData)) return 'no';
  if (isTotal(row)) return 'yes';
  const { fits, clashes } = compare(grid, row);
  const isSum = shows(row[column] ?? '', totals.sum) && Math.abs(totals.sum) > 2 * totals.largest;
  if (isData(row)) return isSum && !fits.some((i) => indexes.includes(i)) ? 'perhaps' : 'no';
  if (clashes.some((i) => [previous, ...below].some((other) => other[i] === row[i]))) return 'no';
  if (clashes.some((i) => indexes.includes(i))) return 'yes';
  const isOdd = indexes.length > 0 || clashes.length > 0 || grid.hasOddLabel(row);
  if (isSum) return isOdd || !totals.areWhole ? 'yes' : 'perhaps';
  // A remark, which a spreadsheet may have padded with empty cells.
  const isAlone = filledWidth(row) === 1 && kindOf(row[0]) === 'text';
  const isRemark = isProse(row[0])
    ? !above.some(([cell]) => isProse(cell) || (label === 0 && cell === ''))
    : row.length < grid.width && isOdd;
  if (isAlone && isRemark && below.every((other) => isExplained(series, other))) return 'yes';
  return isOdd ? 'perhaps' : 'no';
}
