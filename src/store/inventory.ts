import type { Experiment } from '../experiment/types.js';
import { CellMap, scanRows, type Ages, type StoredCell, type Unused } from './scan.js';

/** What is stored of a row. A success outranks a failure, whichever came first. */
export const MISSING = 0;
export const FAILED = 1;
export const DONE = 2;

export interface InventoryCell extends StoredCell {
  /** `MISSING`, `FAILED` or `DONE` for each replicate r, at r − 1. */
  readonly states: Uint8Array;
  /** The latest error that any of its rows has had. */
  error: string | null;
}

/** Which rows of an experiment are stored. It takes one byte a row. */
export interface Inventory extends Unused {
  readonly map: CellMap<InventoryCell>;
}

/** The inventory of a folder without results. */
export function emptyInventory(experiment: Experiment, ages?: Ages): Inventory {
  const create = (key: StoredCell): InventoryCell => ({
    ...key,
    states: new Uint8Array(experiment.replicates),
    error: null,
  });
  return { map: new CellMap(experiment, create, ages), damaged: [], otherRows: 0 };
}

/** Without `ages`, the rows of a method's earlier versions count as missing, as they do for `run`. */
export async function takeInventory(experiment: Experiment, folder: string, ages?: Ages): Promise<Inventory> {
  const { map } = emptyInventory(experiment, ages);
  const unused = await scanRows(folder, map, experiment.replicates, (rows) => {
    for (const { cell, start, count, error } of rows) {
      if (error === null) cell.states.fill(DONE, start, start + count);
      for (let index = start; error !== null && index < start + count; index++) {
        if (cell.states[index] !== DONE) [cell.states[index], cell.error] = [FAILED, error];
      }
    }
  });
  return { map, ...unused };
}
