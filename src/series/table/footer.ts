// Where the data end: totals, means and remarks may follow them.
import { isProse, kindOf, roughValue } from './cells.js';
import type { Totals } from './collector.js';
import { compare, filledWidth, isIndex, type CellGrid } from './grid.js';
import type { Row } from './rows.js';

/** The most rows that are taken for a footer unasked. */
export const LONGEST_FOOTER = 30;

const TOTAL = /^\s*((grand )?totals?|sum|mean|average):?\s*$/i;
/** These follow the numbered chromosomes, and are data. */
const CHROMOSOME = /^\s*(chr)?([XYZW]|MT?)\s*$/;

/** Judges the last rows of a table, each against the `totals` of the series above it. */
export class Footer {
  private readonly index: number[];

  constructor(
    private readonly grid: CellGrid,
    private readonly column: number,
    private readonly totals: Totals,
  ) {
    this.index = [...grid.kinds.keys()].filter((i) => i !== column && isIndex(grid, i));
  }

  /** Whether a row's value is `expected`, to the digits that it shows. */
  private shows(row: Row, expected: number): boolean {
    const cell = row[this.column] ?? '';
    const decimals = /[.,](\d+)/.exec(cell)?.[1].length;
    const rounding = decimals === undefined || /e/i.test(cell) ? 0 : Number(`5e-${decimals + 1}`);
    return Math.abs(roughValue(cell) - expected) <= rounding + 1e-9 * Math.abs(expected);
  }

  /** Whether a row that is left out loses nothing: it has no value, or the sum or mean, or says that it has. */
  isExplained(row: Row): boolean {
    const { sum, count } = this.totals;
    const hasValue = /number|spoilt/.test(kindOf(row[this.column] ?? ''));
    return (
      !hasValue ||
      row.some((cell) => TOTAL.test(cell)) ||
      this.shows(row, sum) ||
      this.shows(row, sum / count)
    );
  }

  /** Whether the footer starts at a row, given the rows `above` it and all that are `below`. */
  startsAt(row: Row, above: readonly Row[], below: readonly Row[]): 'yes' | 'no' | 'perhaps' {
    const { grid, index, totals } = this;
    const label = grid.kinds.indexOf('text');
    const isTotal = (cells: Row): boolean =>
      cells.some((cell, i) => TOTAL.test(cell) && !TOTAL.test(above[above.length - 1][i] ?? cell));
    const isData = (cells: Row): boolean => {
      if (isTotal(cells)) return false;
      if (cells.some((cell) => CHROMOSOME.test(cell))) return true;
      if (index.length > 0) return compare(grid, cells).fits.some((i) => index.includes(i));
      if (label < 0) return compare(grid, cells).clashes.length === 0 && kindOf(cells[0]) !== 'text';
      const isSeen = filledWidth(cells) > label && above.some((other) => other[label] === cells[label]);
      return isSeen || (grid.hasOddLabel(row) && !grid.hasOddLabel(cells));
    };
    if (below.some(isData)) return 'no';
    if (isTotal(row)) return 'yes';
    const isSum = this.shows(row, totals.sum) && Math.abs(totals.sum) > 2 * totals.largest;
    if (isData(row)) return isSum && index.length === 0 ? 'perhaps' : 'no';

    const { fits, clashes } = compare(grid, row);
    const isRepeated = (i: number): boolean =>
      [above[above.length - 1], ...below].some((other) => other[i] === row[i]);
    if (clashes.some(isRepeated)) return 'no';
    if (clashes.some((i) => index.includes(i))) return 'yes';
    const isOdd = index.length > 0 || clashes.length > 0 || grid.hasOddLabel(row);
    if (isSum) return isOdd || !totals.areWhole ? 'yes' : 'perhaps';
    // A remark, which a spreadsheet may have padded with empty cells.
    const isAlone = fits.length === 0 && filledWidth(row) === 1 && kindOf(row[0]) === 'text';
    const isRemark = isProse(row[0])
      ? !above.some(([cell]) => isProse(cell) || (label === 0 && cell === ''))
      : row.length < grid.width && isOdd;
    if (isAlone && isRemark && below.every((other) => this.isExplained(other))) return 'yes';
    return isOdd ? 'perhaps' : 'no';
  }
}
