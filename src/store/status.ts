import type { Experiment } from '../experiment/types.js';
import { DONE, FAILED, takeInventory } from './inventory.js';
import { asStored } from './powers.js';
import type { CellKey, Unused } from './scan.js';
import { type Outdated, readOneVersion } from './versions.js';

/** Numbers of rows. */
export interface Counts {
  readonly done: number;
  readonly failed: number;
  readonly missing: number;
}

export interface CellStatus extends CellKey, Counts {
  /** The error of one of the rows that failed, or null. */
  readonly error: string | null;
}

/** How much of an experiment is stored, in all and for each method in each setting. */
export interface Status extends Counts, Unused {
  readonly cells: readonly CellStatus[];
  /** The methods whose rows count as done, although they are of an earlier version that `run` will replace. */
  readonly outdated: readonly Outdated[];
}

export function totalOf(counts: readonly Counts[]): Counts {
  const sum = (key: keyof Counts): number => counts.reduce((total, one) => total + one[key], 0);
  return { done: sum('done'), failed: sum('failed'), missing: sum('missing') };
}

/** Counts the rows of an experiment that are done, failed and missing in a results folder. */
export async function readStatus(experiment: Experiment, folder: string): Promise<Status> {
  const stored = await asStored(experiment, folder);
  const { map, ...rest } = await readOneVersion(stored, folder, (ages) =>
    takeInventory(stored, folder, ages),
  );
  const cells = map.cells.map(({ setting, method, states, error }) => {
    let [done, failed] = [0, 0];
    for (let index = 0; index < states.length; index++) {
      if (states[index] === DONE) done++;
      else if (states[index] === FAILED) failed++;
    }
    return {
      setting,
      method,
      done,
      failed,
      missing: states.length - done - failed,
      error: failed ? error : null,
    };
  });
  return { ...totalOf(cells), cells, ...rest };
}
