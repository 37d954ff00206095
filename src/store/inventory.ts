import type { Experiment } from '../experiment/types.js';
import { CellMap, scanRows, type CellKey, type Unused } from './scan.js';

/** What is stored of a row. A success outranks a failure, whichever came first. */
export const MISSING = 0;
export const FAILED = 1;
export const DONE = 2;

export interface InventoryCell extends CellKey {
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
export function emptyInventory(experiment: Experiment): Inventory {
  const create = (key: CellKey): InventoryCell => ({
    ...key,
    states: new Uint8Array(experiment.replicates),
    error: null,
  });
  return { map: new CellMap(experiment, create), damaged: [], otherRows: 0 };
}

export async function takeInventory(experiment: Experiment, folder: string): Promise<Inventory> {
  const { map } = emptyInventory(experiment);
  const note = (cell: InventoryCell, replicate: number, error: string | null): void => {
    if (error === null) cell.states[replicate - 1] = DONE;
    else if (cell.states[replicate - 1] !== DONE) [cell.states[replicate - 1], cell.error] = [FAILED, error];
  };
  const unused = await scanRows(folder, map, { replicates: experiment.replicates, columns: [] }, () => note);
  return { map, ...unused };
}
