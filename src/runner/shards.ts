import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { formatCount } from '../text/numbers.js';
import { dataGroups } from './groups.js';
import { portionOf, unitsOf, type Portion, type Span } from './portions.js';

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

/** All rows of an experiment, stored or not. */
export function wholeStudy(experiment: Experiment): Portion[] {
  return dataGroups(experiment).map((group) => portionOf(group, group.tasks, [[1, experiment.replicates]]));
}

/**
 * Divides work into shards of nearly equal cost, and yields how many units of each portion go to each shard.
 *
 * Every shard gets the same number of a portion's units, so the balance holds even where the expected costs are
 * wrong. Only the remainders go by cost: the dearest first, each to the shards with the least so far. No two
 * shards then differ by more than the dearest unit.
 *
 * Queued jobs repeat this division when they start, so a change to it needs a new format of their booking.
 */
export function* divide(work: readonly Portion[], count: number): Generator<[Portion, sizes: Int32Array]> {
  // Machines must agree on the shards, and may differ in the last bit of a logarithm.
  const costOf = ({ seconds }: Portion): number => Number(seconds.toPrecision(3));
  const loads = new Float64Array(count);
  const lightestFirst = Array.from(loads.keys());
  for (const portion of work.toSorted((a, b) => costOf(b) - costOf(a))) {
    const [units, cost] = [unitsOf(portion), costOf(portion)];
    const sizes = new Int32Array(count).fill(Math.floor(units / count));
    for (const shard of lightestFirst.slice(0, units % count)) {
      sizes[shard]++;
      loads[shard] += cost;
    }
    lightestFirst.sort((a, b) => loads[a] - loads[b] || a - b);
    yield [portion, sizes];
  }
}

/** The part of `work` that falls to the chosen ones of `count` shards. Each takes its units in turn from a portion. */
export function shardsOf(work: readonly Portion[], count: number, chosen: ReadonlySet<number>): Portion[] {
  return Array.from(divide(work, count), ([portion, sizes]) => {
    const spans: Span[] = [];
    let span = 0;
    let next = 0;
    sizes.forEach((size, shard) => {
      for (let left = size; left > 0;) {
        const first = Math.max(next, portion.spans[span][0]);
        const last = Math.min(first + left - 1, portion.spans[span][1]);
        if (chosen.has(shard + 1)) spans.push([first, last]);
        if (last === portion.spans[span][1]) span++;
        left -= last - first + 1;
        next = last + 1;
      }
    });
    return { ...portion, spans };
  });
}
