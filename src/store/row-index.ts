// Which rows have been seen, in 12 bytes a row, so that a merge of millions needs one part in memory at a time.
import { takesPowers } from '../measures/distances.js';
import type { Part, PartColumns } from './part.js';

const double = new Float64Array(1);
const halves = new Uint32Array(double.buffer);

/** A hash of one row's values. Each step can be undone, so a change in any one value changes the 64-bit state. */
function fingerprint(columns: readonly ArrayLike<unknown>[], row: number): number {
  let high = 0;
  let low = 0;
  for (const column of columns) {
    // Adding 0 turns −0 into 0; an empty field counts as a number that no measure gives.
    double[0] = ((column[row] as number | null) ?? -Number.MAX_VALUE) + 0;
    for (let half = 0; half < 2; half++) {
      low = Math.imul(low ^ halves[half], 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high ^ low, 0x85ebca6b);
      high ^= high >>> 13;
    }
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

/**
 * Release 0.1.0 left the last bits of a power to Node.js, and a small w magnifies them. So such columns stay out of
 * the fingerprint, and must agree to this share.
 */
const POWER_TOLERANCE = 1e-10;

/** In place of a fingerprint. A failure says nothing about a row's values, so it disagrees with nothing. */
const FAILURE = -1;

/** One setting and method. At a replicate's number: its fingerprint, and its part counted from 1, or 0 if unseen. */
interface Seen {
  fingerprints: Float64Array;
  parts: Int32Array;
  /** By column, the values of those that take powers. */
  readonly powers: Record<string, number[]>;
}

function grow(seen: Seen, length: number): void {
  const { fingerprints, parts } = seen;
  (seen.fingerprints = new Float64Array(length)).set(fingerprints);
  (seen.parts = new Int32Array(length)).set(parts);
}

/** How a part's rows stand to those seen before. */
export interface Comparison {
  /** Rows whose key is new, and successes where there was only a failure. */
  readonly fresh: number;
  /** Rows whose key was seen with other values, each with the path of the part that has those. */
  readonly disagreeing: readonly { readonly row: number; readonly other: string }[];
}

export class RowIndex {
  private readonly cells = new Map<string, Seen>();
  private readonly paths: string[] = [];

  /** Takes note of a part's rows. */
  async add(part: Part): Promise<Comparison> {
    const compared = part.repeatable;
    const table = await part.read(['setting_id', 'method_id', 'replicate', 'error', ...compared]);
    const values = compared.filter((name) => !takesPowers(name)).map((name) => table[name]);
    const powers = compared.filter(takesPowers);
    const partNumber = this.paths.push(part.path);
    const disagreeing = [];
    let fresh = 0;
    for (let row = 0; row < part.rows; row++) {
      const seen = this.cellOf(table, row);
      const replicate = table.replicate[row] as number;
      if (replicate >= seen.parts.length) grow(seen, Math.ceil(1.5 * replicate) + 1);
      const now = (table.error[row] ?? null) === null ? fingerprint(values, row) : FAILURE;
      const before = seen.fingerprints[replicate];
      const differs = (name: string): boolean => {
        const [here, there] = [table[name][row] as number, seen.powers[name]?.[replicate]];
        return !(Math.abs(here - there) <= POWER_TOLERANCE * here);
      };
      if (seen.parts[replicate] === 0 || (before === FAILURE && now !== FAILURE)) {
        seen.fingerprints[replicate] = now;
        seen.parts[replicate] = partNumber;
        for (const name of powers) (seen.powers[name] ??= [])[replicate] = table[name][row] as number;
        fresh++;
      } else if (now !== FAILURE && (now !== before || powers.some(differs))) {
        disagreeing.push({ row, other: this.paths[seen.parts[replicate] - 1] });
      }
    }
    return { fresh, disagreeing };
  }

  private cellOf(table: PartColumns, row: number): Seen {
    const key = `${table.setting_id[row]} ${table.method_id[row]}`;
    let seen = this.cells.get(key);
    if (!seen)
      this.cells.set(key, (seen = { fingerprints: new Float64Array(), parts: new Int32Array(), powers: {} }));
    return seen;
  }
}
