import { InputError } from '../../errors.js';
import { formatCount } from '../../text/numbers.js';
import { isBlank, isGap, isNumber, quoted } from './cells.js';
import { Collector, type Group } from './collector.js';
import { filledWidth, isComment } from './grid.js';
import type { Layout } from './layout.js';
import type { Batch, Row } from './rows.js';
import type { ValueReader } from './values.js';

const TOTAL = /^\s*((grand )?totals?|sum|mean|average):?\s*$/i;

/** Takes the rows below the header, one by one. */
export class Body {
  private readonly collector = new Collector();
  private rowsToSkip: number;
  private blankLines = 0;
  private comments = 0;
  private hashRows = 0;
  /** The last row that holds anything, and the one before it, each with the count of values up to it. */
  private last: Row = [];
  private lastLength = 0;
  private previous: Row = [];
  private previousLength = 0;
  private blankLinesInside = 0;

  constructor(
    private readonly layout: Layout,
    private readonly column: number,
    private readonly group: number | undefined,
    private readonly reader: ValueReader,
  ) {
    this.rowsToSkip = layout.header.firstDataRow;
  }

  take({ rows, lineOf }: Batch): void {
    let index = Math.min(this.rowsToSkip, rows.length);
    this.rowsToSkip -= index;
    try {
      for (; index < rows.length; index++) this.takeRow(rows[index]);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Line ${lineOf(index)}: ${error.message}`) : error;
    }
  }

  private takeRow(row: Row): void {
    const { width } = this.layout.grid;
    const cell = row[this.column] ?? '';
    if (isBlank(cell) && filledWidth(row) === 0) {
      // A row of empty cells is a gap, also where the one empty cell makes it a blank line.
      if (row.length >= width && this.group === undefined) this.collector.add(NaN, '');
      else this.blankLines++;
      return;
    }
    const fits = row.length === width || (row.length > width && filledWidth(row) <= width);
    if (isComment(row)) {
      // A name such as #7 makes no comment, but "# a remark" that a spreadsheet has padded with empty cells does.
      const holdsValue = isBlank(cell) ? !/\s/.test(row[0]) : isNumber(cell) || isGap(cell);
      if (!fits || !holdsValue) return void this.comments++;
      this.hashRows++;
    }
    if (!fits)
      throw new InputError(`it has ${formatCount(row.length, 'cell')}, where the table has ${width}.`);
    const name = this.group === undefined ? '' : row[this.group];
    if (this.group !== undefined && isBlank(name) && !TOTAL.test(row[0])) {
      throw new InputError('its group is empty. Every row must name its group.');
    }
    this.collector.add(this.reader.read(cell), name);
    this.previous = this.last;
    this.previousLength = this.lastLength;
    this.last = row;
    this.lastLength = this.collector.length;
    this.blankLinesInside = this.blankLines;
  }

  /** The series, without the empty rows or the row of totals that may end it, and notes on what was left out. */
  finish(): { groups: Group[]; notes: string[] } {
    const total = this.last.find((cell, i) => TOTAL.test(cell) && !TOTAL.test(this.previous[i] ?? cell));
    this.collector.length = total === undefined ? this.lastLength : this.previousLength;
    const { header } = this.layout;
    const notes = [
      header.row >= 0 &&
        header.firstDataRow > header.row + 1 &&
        'Left out the row of units below the header.',
      total !== undefined && `Left out the last row, ${quoted(total)}.`,
      this.blankLinesInside > 0 &&
        `Left out ${formatCount(this.blankLinesInside, 'blank line')} between rows.`,
      this.comments > 0 && `Left out ${formatCount(this.comments, 'comment')} between rows.`,
      this.hashRows > 0 && `Read ${formatCount(this.hashRows, 'full row')} starting with # as data.`,
    ];
    return { groups: this.collector.groups(), notes: notes.filter((note) => note !== false) };
  }
}
