// Takes the rows below the header, and says what it made of them.
import { InputError } from '../../errors.js';
import { formatCount } from '../../text/numbers.js';
import { isBlank, isGap, isNumber, kindOf, quoted, type Spelling } from './cells.js';
import { Collector, type Group } from './collector.js';
import { isExplained, LONGEST_FOOTER, startsFooter } from './footer.js';
import { filledWidth, isComment } from './grid.js';
import { columnLabel, type ChosenColumns, type TableLayout } from './layout.js';
import { findTimeOrder, type OrderFault, type TimeOrder } from './order.js';
import { countLines, type RowBatch, type Row } from './rows.js';
import { ValueReader } from './values.js';

export function quotedRow(row: Row): string {
  return quoted(
    row
      .filter((cell) => !isBlank(cell))
      .map((cell) => cell.trim())
      .join(', '),
  );
}

export class Body {
  private readonly collector = new Collector();
  private readonly reader: ValueReader;
  private readonly order: TimeOrder | undefined;
  /** A row may leave out empty last cells, but none of the numbers or times that most rows have. */
  private readonly leastWidth: number;
  /** The batches that may hold the footer, each with its number of rows that are not empty, up to `held`. */
  private readonly waiting: (RowBatch & { filled: number })[] = [];
  private readonly held: number;
  private rowsAbove: number;
  private readonly counts = { blankLines: 0, blankLinesInside: 0, comments: 0, hashRows: 0 };
  private readonly faults = new Map<OrderFault, { line: number; count: number }>();
  /** The number of values up to the last row that holds anything, and where that row is. */
  private lastLength = 0;
  private lastBatch: RowBatch = { rows: [], line: 0 };
  private lastIndex = 0;

  /** @param unit What messages call a line. */
  constructor(
    private readonly layout: TableLayout,
    private readonly chosen: ChosenColumns,
    private readonly given: Spelling,
    private readonly unit: string,
  ) {
    const { grid, sample, firstDataRow } = layout;
    this.reader = new ValueReader(
      sample.map((row) => row[chosen.column] ?? ''),
      grid.delimiter,
      given,
    );
    this.order = findTimeOrder(layout, chosen);
    const needed = [
      chosen.column,
      chosen.group ?? 0,
      grid.kinds.findLastIndex((kind) => /number|time/.test(kind)),
    ];
    this.leastWidth = grid.delimiter === ' ' ? grid.width : Math.min(grid.width, Math.max(...needed) + 1);
    this.held = (given.footer ?? 2 * LONGEST_FOOTER) + 1;
    this.rowsAbove = firstDataRow;
  }

  add({ rows, line }: RowBatch): void {
    const above = rows.slice(0, this.rowsAbove);
    this.rowsAbove -= above.length;
    let filled = 0;
    for (let i = above.length; i < rows.length && filled < this.held; i++)
      filled += Math.sign(filledWidth(rows[i]));
    this.waiting.push({
      rows: above.length > 0 ? rows.slice(above.length) : rows,
      line: line + countLines(above),
      filled,
    });
    let later = this.waiting.reduce((sum, batch) => sum + batch.filled, 0);
    while ((later -= this.waiting[0].filled) >= this.held) this.take(this.waiting.shift() as RowBatch);
  }

  private take(batch: RowBatch, from = 0, to = batch.rows.length): void {
    let index = from;
    try {
      for (; index < to; index++) this.takeRow(batch, index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const line = lineOf(batch, index);
      const isWords = batch.rows[index].every((cell) => /gap|text/.test(kindOf(cell)));
      const isLast = this.waiting.length === 0 && batch.rows.length - index <= LONGEST_FOOTER;
      const flag = this.collector.totals.count === 0 ? `--skip ${line}` : isLast ? '--footer' : '';
      const advice =
        flag && isWords && this.unit !== 'value' ? ` If the row is no data, leave it out with ${flag}.` : '';
      throw new InputError(
        `${this.unit.replace(/^./, (c) => c.toUpperCase())} ${line}: ${error.message}${advice}`,
      );
    }
  }

  private takeRow(batch: RowBatch, index: number): void {
    const { collector, counts, order } = this;
    const { column, group, position } = this.chosen;
    const row = batch.rows[index];
    const cell = row[column] ?? '';
    const place = position === undefined ? undefined : (row[position] ?? '');
    const width = this.layout.names.length;
    if (isBlank(cell) && filledWidth(row) === 0) {
      // A row of empty cells is a gap, also where the one empty cell makes it a blank line.
      if (row.length < this.layout.grid.width || group !== undefined) return void counts.blankLines++;
      collector.add(NaN, '', place);
      return order?.addEmptyRow();
    }
    const fits = row.length >= this.leastWidth && (row.length <= width || filledWidth(row) <= width);
    if (isComment(row)) {
      // A name such as #7 makes no comment, but "# a remark" that a spreadsheet has padded with empty cells does.
      const holdsValue = isBlank(cell) ? !/\s/.test(row[0]) : isNumber(cell) || isGap(cell);
      if (!fits || !holdsValue) return void counts.comments++;
      counts.hashRows++;
    }
    if (!fits)
      throw new InputError(`it has ${formatCount(row.length, 'cell')}, where the table has ${width}.`);
    const name = group === undefined ? '' : (row[group] ?? '');
    if (group !== undefined && isBlank(name))
      throw new InputError('its group is empty. Every row must name its group.');
    const id = collector.add(this.reader.read(cell), name, place);
    const fault = order?.check(row[order.column], id);
    if (fault) {
      const seen = this.faults.get(fault);
      if (seen) seen.count++;
      else this.faults.set(fault, { line: lineOf(batch, index), count: 1 });
    }
    this.lastLength = collector.length;
    this.lastBatch = batch;
    this.lastIndex = index;
    counts.blankLinesInside = counts.blankLines;
  }

  /** Takes the rows that still wait, up to the footer. Returns what there is to say of that. */
  private takeLastRows(): string[] {
    const waiting = this.waiting.splice(0);
    const batch = { rows: waiting.flatMap(({ rows }) => rows), line: waiting[0].line };
    const isRemark = (row: Row): boolean => isComment(row) && !isNumber(row[this.chosen.column] ?? '');
    const given = this.given.footer;
    const filled = [...batch.rows.keys()].filter(
      (i) => filledWidth(batch.rows[i]) > 0 && (given !== undefined || !isRemark(batch.rows[i])),
    );
    if (given !== undefined) {
      this.take(batch, 0, filled[Math.max(0, filled.length - given)]);
      return [];
    }
    const rows = filled.map((i) => batch.rows[i]);
    const series = { grid: this.layout.grid, column: this.chosen.column, totals: this.collector.totals };
    const advice = 'give the number of rows below the data with --footer';
    const notes: string[] = [];
    let taken = 0;
    for (let k = Math.max(1, rows.length - LONGEST_FOOTER); k < rows.length; k++) {
      this.take(batch, taken, (taken = filled[k]));
      const starts = startsFooter(series, rows[k], rows.slice(0, k), rows.slice(k + 1));
      if (starts === 'perhaps' && notes.length === 0) {
        const place = `${this.unit} ${lineOf(batch, taken)}, ${quotedRow(rows[k])}`;
        notes.push(
          `Warning: Read ${place}, as data. If it is a total or the like, ${advice}; 0 confirms it.`,
        );
      }
      if (starts !== 'yes') continue;
      const left = rows.slice(k);
      const listed = left.slice(0, 3).map(quotedRow).join(', ') + (left.length > 3 ? ', …' : '');
      const note = `Left out the last ${left.length > 1 ? `${left.length} rows` : 'row'}, ${listed}.`;
      const isSafe = left.every((row) => isExplained(series, row));
      return [...notes, isSafe ? note : `Warning: ${note} If that is wrong, ${advice}.`];
    }
    this.take(batch, taken);
    return notes;
  }

  private orderWarnings(): string[] {
    if (!this.order) return [];
    const findings = Array.from(
      this.faults,
      ([fault, { line, count }]) =>
        `${fault} on ${this.unit} ${line}${count > 1 ? ` and ${formatCount(count - 1)} more` : ''}`,
    );
    if (this.order.step < 0) findings.unshift('runs backwards');
    if (findings.length === 0) return [];
    const mayBeGroups =
      this.chosen.group === undefined && (this.faults.has('turns back') || this.faults.has('repeats a time'));
    return [
      `Warning: Column ${columnLabel(this.layout, this.order.column)} ${findings.join(', and ')}. ` +
        `The rows are decoded in the file's order, as equal steps.${mayBeGroups ? ' If they are several series, add --group.' : ''}`,
    ];
  }

  /** The series without the rows that end the file, the line of its last value, and notes on what was left out. */
  finish(): { groups: Group[]; lastLine: number; notes: string[] } {
    const footer = this.takeLastRows();
    this.collector.length = this.lastLength;
    const { blankLinesInside, comments, hashRows } = this.counts;
    const notes = [
      ...footer,
      blankLinesInside > 0 && `Left out ${formatCount(blankLinesInside, 'blank line')} between rows.`,
      comments > 0 && `Left out ${formatCount(comments, 'comment')} between rows.`,
      hashRows > 0 && `Read ${formatCount(hashRows, 'full row')} starting with # as data.`,
      ...this.orderWarnings(),
    ].filter((note) => note !== false);
    return { groups: this.collector.groups(), lastLine: lineOf(this.lastBatch, this.lastIndex), notes };
  }
}

/** It takes a count, so it is for messages only. */
function lineOf({ rows, line }: RowBatch, index: number): number {
  return line + countLines(rows.slice(0, index));
}
