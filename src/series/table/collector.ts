import { InputError } from '../../errors.js';
import { formatCount } from '../../text/numbers.js';
import { MAX_ROWS, tooManyRows } from './source.js';

const MAX_GROUPS = 1_000_000;
const FIRST_ROOM = 1 << 14;

/** The values of one group, in the order of their rows. NaN is a gap. */
export interface Group {
  readonly name: string;
  readonly observations: Float64Array;
}

/** Gathers values with their groups. */
export class Collector {
  /** Lowering it drops the last values. */
  length = 0;
  private values = new Float64Array(FIRST_ROOM);
  private owners = new Uint32Array(FIRST_ROOM);
  private readonly ids = new Map<string, number>();
  private lastName: string | undefined;
  private lastId = 0;

  add(value: number, group: string): void {
    if (this.length === this.values.length) this.grow();
    if (group !== this.lastName) [this.lastName, this.lastId] = [group, this.idOf(group)];
    this.owners[this.length] = this.lastId;
    this.values[this.length++] = value;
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
    const { length, values, owners } = this;
    const next = new Uint32Array(this.ids.size + 1);
    for (let i = 0; i < length; i++) next[owners[i] + 1]++;
    for (let id = 1; id < next.length; id++) next[id] += next[id - 1];
    const sorted = new Float64Array(length);
    const groups = Array.from(this.ids, ([name, id]) => ({
      name,
      observations: sorted.subarray(next[id], next[id + 1]),
    }));
    for (let i = 0; i < length; i++) sorted[next[owners[i]]++] = values[i];
    return groups.filter(({ observations }) => observations.length > 0);
  }
}
