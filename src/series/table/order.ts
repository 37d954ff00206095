// A decoder takes the rows for equal steps in time. This checks them against the table's own column of times.
import { kindOf, plainNumber, roughValue } from './cells.js';
import type { ChosenColumns, TableLayout } from './layout.js';

const DAY = 86_400_000;
const TIME_NAME = /^(t|time|timestamp|date|year|day|zeit|datum|jahr)([\W_]|$)/i;

/** What can be wrong with the step to a row, as the words that follow the column's name. */
export type OrderFault =
  'skips ahead' | 'repeats a time' | 'turns back' | 'holds no time' | 'goes straight on after an empty row';

type TimeReader = (cell: string) => number;

/** Parsing a date is slow. So this does it once a minute, and otherwise reads the seconds alone. */
function byTheMinute(read: TimeReader): TimeReader {
  let [before, after, start] = ['', '', NaN];
  return (cell) => {
    const at = before.length;
    if (at > 0 && cell.slice(0, at) === before && (after === '' || cell.endsWith(after))) {
      const seconds = plainNumber(cell.slice(at, cell.length - after.length), 'point');
      if (seconds >= 0) return start + 1000 * seconds;
    }
    const parts = /^([^:]*:\d\d:)(\d\d(?:[.,]\d+)?)(.*)$/.exec(cell);
    if (!parts) return read(cell);
    [, before, , after] = parts;
    start = read(`${before}00${after}`);
    return start + 1000 * roughValue(parts[2]);
  };
}

function readClock(cell: string): number {
  const [, hours, minutes, half] = /^\s*(\d+):(\d\d)(?::00)?\s*([ap]m)?\s*$/i.exec(cell) ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  return 60_000 * (60 * hour + Number(minutes));
}

/** The ways to read a column that starts with this cell. 01/02/2024 has two. */
function readersOf(cell: string): TimeReader[] {
  if (kindOf(cell) !== 'time') return [roughValue];
  if (/^\s*\d+:/.test(cell)) return [readClock];
  // Without a zone, the machine's own would put its changes of the clock into the data.
  const zone = /:.*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)\s*$/.test(cell) || !cell.includes(':') ? '' : 'Z';
  const suffix = /[ap]m\s*$/i.test(cell) ? ' UTC' : zone;
  const shortDate = /^\s*(\d\d?)[-/.](\d\d?)[-/.]/;
  if (!shortDate.test(cell)) return [(text) => Date.parse(text.trim() + suffix)];
  return ['$2/$1/', '$1/$2/'].map((order) => (text) => Date.parse(text.replace(shortDate, order) + suffix));
}

/** Follows the times of a column, in each group apart. */
export class TimeOrder {
  /** The usual step, which is negative if the newest row comes first. */
  readonly step: number;
  /** The share of the sample's steps that are of about that size. */
  readonly regularity: number;
  private readonly last: number[] = [];
  private readonly read: TimeReader;
  private readonly isClock: boolean;
  private emptyRows = 0;

  constructor(
    readonly column: number,
    /** Whether the column is known to hold times, and does not just count. */
    readonly isTime: boolean,
    reader: TimeReader,
    { sample }: TableLayout,
    group: number | undefined,
  ) {
    const read = (this.read = reader === roughValue ? reader : byTheMinute(reader));
    this.isClock = reader === readClock;
    const previous = new Map<string, number>();
    const steps = sample.flatMap((row) => {
      const [name, time] = [group === undefined ? '' : row[group], read(row[column])];
      const before = previous.get(name);
      previous.set(name, time);
      return before === undefined ? [] : [this.between(before, time)];
    });
    const moves = steps.filter(Boolean).sort((a, b) => Math.abs(a) - Math.abs(b));
    const sign = moves.filter((step) => step < 0).length > moves.length / 2 ? -1 : 1;
    const step = (this.step = sign * Math.abs(moves[(moves.length - 1) >> 1] ?? 0));
    // Months differ in length by a tenth.
    this.regularity = moves.filter((each) => Math.abs(each / step - 1) < 0.15).length / steps.length || 0;
  }

  /** A time of day starts anew at midnight. */
  private between(before: number, time: number): number {
    const step = time - before;
    return this.isClock && Math.abs(step) > DAY / 2 ? step - Math.sign(step) * DAY : step;
  }

  /** A row of empty cells is a gap, so the next time should be a step further on. */
  addEmptyRow(): void {
    this.emptyRows++;
  }

  /** Takes the next cell of a group. */
  check(cell: string, group: number): OrderFault | undefined {
    const time = this.read(cell);
    const steps = this.between(group < this.last.length ? this.last[group] : NaN, time) / this.step;
    const gaps = this.emptyRows;
    this.last[group] = time;
    this.emptyRows = 0;
    if (Number.isNaN(time)) return this.isTime && kindOf(cell) === 'text' ? 'holds no time' : undefined;
    if (steps <= 0) return steps === 0 ? 'repeats a time' : 'turns back';
    if (this.regularity < 0.5) return undefined;
    if (steps > gaps + 1.5) return 'skips ahead';
    return gaps > 0 && steps < gaps + 0.5 ? 'goes straight on after an empty row' : undefined;
  }
}

/** The most regular of the columns that hold times: dates, numbers named as times, or evenly spaced first cells. */
export function findTimeOrder(
  layout: TableLayout,
  { column, group, position }: ChosenColumns,
): TimeOrder | undefined {
  const { grid, names, sample } = layout;
  const orders = grid.kinds.flatMap((kind, i) => {
    const first = sample.find((row) => kindOf(row[i]) === kind);
    if (!first || i === column || i === group || !/time|number/.test(kind)) return [];
    const isTime = kind === 'time' || i === position || TIME_NAME.test(names[i]);
    if (!isTime && (i > 0 || sample.length < 4)) return [];
    return readersOf(first[i])
      .map((read) => new TimeOrder(i, isTime, read, layout, group))
      .filter(({ step, regularity }) => step !== 0 && (isTime || regularity > 0.6));
  });
  // Row numbers are always regular, so they come last.
  return orders.sort((a, b) => Number(b.isTime) - Number(a.isTime) || b.regularity - a.regularity)[0];
}
