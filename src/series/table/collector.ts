import { InputError } from '../../errors.js';
import { formatCount } from '../../text/numbers.js';
import { MAX_ROWS, tooManyRows } from './source.js';

const MAX_GROUPS = 1_000_000;
const FIRST_ROOM = 1 << 14;

/** The values of one group, in the order of their rows. NaN is a gap. */
export interface Group {
  readonly name: string;
  readonly observations: Float64Array;
  /** The text of the `position` column at an index of `observations`, if that column was asked for. */
  positionAt?(index: number): string;
}

/** Of the values so far, gaps aside. */
export interface Totals {
  count: number;
  sum: number;
  /** In size. */
  largest: number;
  areWhole: boolean;
}

/** A list of texts in one buffer. As strings, ten million would keep the whole file in memory. */
class Texts {
  private bytes = Buffer.allocUnsafe(FIRST_ROOM);
  private readonly ends = [0];

  add(text: string): void {
    const start = this.ends[this.ends.length - 1];
    const needed = start + 3 * text.length;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], Math.ceil(1.5 * needed));
    this.ends.push(start + this.bytes.write(text, start));
  }

  at(index: number): string {
    return this.bytes.toString('utf8', this.ends[index], this.ends[index + 1]).trim();
  }
}

/** Gathers values with their groups. */
export class Collector {
  /** Lowering it drops the last values. */
  length = 0;
  readonly totals: Totals = { count: 0, sum: 0, largest: 0, areWhole: true };
  private positions: Texts | undefined;
  private values = new Float64Array(FIRST_ROOM);
  private owners = new Uint32Array(FIRST_ROOM);
  private readonly ids = new Map<string, number>();
  private lastName: string | undefined;
  private lastId = 0;

  /** Returns the number of the group. Either every value has a position, or none has. */
  add(value: number, group: string, position?: string): number {
    if (this.length === this.values.length) this.grow();
    if (group !== this.lastName) [this.lastName, this.lastId] = [group, this.idOf(group)];
    this.owners[this.length] = this.lastId;
    this.values[this.length++] = value;
    if (position !== undefined) (this.positions ??= new Texts()).add(position);
    if (!Number.isNaN(value)) {
      const { totals } = this;
      totals.count++;
      totals.sum += value;
      totals.largest = Math.max(totals.largest, Math.abs(value));
      totals.areWhole &&= Number.isInteger(value);
    }
    return this.lastId;
  }

  /** Makes room for the limit in one go: what is never written costs no memory. */
  private grow(): void {
    if (this.length === MAX_ROWS) throw tooManyRows();
    const { values, owners } = this;
    (this.values = new Float64Array(MAX_ROWS)).set(values);
    (this.owners = new Uint32Array(MAX_ROWS)).set(owners);
  }

  private idOf(cell: string): number {
    const name = cell.trim().normalize();
    const known = this.ids.get(name);
    if (known !== undefined) return known;
    if (this.ids.size === MAX_GROUPS) {
      throw new InputError(`there are more than ${formatCount(MAX_GROUPS)} groups, which is the limit.`);
    }
    // A cell is a slice of its piece of the file, and would keep all of that in memory. Hence the copy.
    this.ids.set(Buffer.from(name).toString(), this.ids.size);
    return this.ids.size - 1;
  }

  /** The groups in order of their first rows. The rows of a group need not be adjacent. */
  groups(): Group[] {
    const { length, values, owners, positions } = this;
    const starts = new Uint32Array(this.ids.size + 1);
    for (let i = 0; i < length; i++) starts[owners[i] + 1]++;
    for (let id = 1; id < starts.length; id++) starts[id] += starts[id - 1];
    const sorted = new Float64Array(length);
    const rows = new Uint32Array(positions ? length : 0);
    const next = starts.slice();
    for (let i = 0; i < length; i++) {
      if (positions) rows[next[owners[i]]] = i;
      sorted[next[owners[i]]++] = values[i];
    }
    return Array.from(this.ids, ([name, id]) => ({
      name,
      observations: sorted.subarray(starts[id], starts[id + 1]),
      ...(positions && { positionAt: (index: number) => positions.at(rows[starts[id] + index]) }),
    })).filter(({ observations }) => observations.length > 0);
  }
}
