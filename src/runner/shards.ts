import { InputError } from '../errors.js';
import { formatCount } from '../text/numbers.js';
import { countReplicates, type ReplicateSpan, type RowSet } from './work.js';

/** Share number `index`, counted from 1, out of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const MAX_SHARDS = 10_000;

export function checkShard({ index, count }: Shard): Shard {
  if ([index, count].every(Number.isInteger) && index >= 1 && index <= count && count <= MAX_SHARDS) {
    return { index, count };
  }
  throw new InputError(
    `There is no shard ${index}/${count}. Shards count from 1/N to N/N, and N is at most ${formatCount(MAX_SHARDS)}.`,
  );
}

/** Reads `2/8`, or `2 of 8`. */
export function parseShard(text: string): Shard {
  const numbers = /^\s*(\d+)\s*(?:\/|of)\s*(\d+)\s*$/i.exec(text);
  if (!numbers) throw new InputError(`--shard must be like 2/8, the second of eight, not "${text}".`);
  return checkShard({ index: Number(numbers[1]), count: Number(numbers[2]) });
}

/**
 * Divides work into shards of nearly equal cost, and yields how many replicates of each set go to each shard.
 *
 * Every shard gets the same number of a set's replicates, so the balance holds even where the expected costs are
 * wrong. Only the remainders go by cost: the dearest first, each to the shards with the least so far. No two
 * shards then differ by more than the dearest replicate.
 *
 * Queued jobs repeat this division when they start, so a change to it needs a new format in cluster/queue.ts.
 */
export function* divide(work: readonly RowSet[], count: number): Generator<[RowSet, sizes: Int32Array]> {
  // Machines must agree on the shards, and may differ in the last bit of a logarithm.
  const costOf = ({ seconds }: RowSet): number => Number(seconds.toPrecision(3));
  const loads = new Float64Array(count);
  const lightestFirst = Array.from(loads.keys());
  for (const set of work.toSorted((a, b) => costOf(b) - costOf(a))) {
    const [replicates, cost] = [countReplicates(set), costOf(set)];
    const sizes = new Int32Array(count).fill(Math.floor(replicates / count));
    for (const shard of lightestFirst.slice(0, replicates % count)) {
      sizes[shard]++;
      loads[shard] += cost;
    }
    lightestFirst.sort((a, b) => loads[a] - loads[b] || a - b);
    yield [set, sizes];
  }
}

/** The part of `work` that falls to the chosen ones of `count` shards. Each takes its replicates in turn from a set. */
export function shardsOf(work: readonly RowSet[], count: number, chosen: ReadonlySet<number>): RowSet[] {
  return Array.from(divide(work, count), ([set, sizes]) => {
    const spans: ReplicateSpan[] = [];
    let span = 0;
    let next = 0;
    sizes.forEach((size, shard) => {
      for (let left = size; left > 0;) {
        const first = Math.max(next, set.spans[span][0]);
        const last = Math.min(first + left - 1, set.spans[span][1]);
        if (chosen.has(shard + 1)) spans.push([first, last]);
        if (last === set.spans[span][1]) span++;
        left -= last - first + 1;
        next = last + 1;
      }
    });
    return { ...set, spans };
  });
}
