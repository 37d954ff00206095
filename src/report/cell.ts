import { isTotalTime } from '../measures/table.js';

/** The results of one method in one setting. Index r of each array is replicate r + 1. */
export interface Cell {
  readonly done: number;
  /** The replicates that have an error and no result. */
  readonly failed: number;
  /** By column name. NaN marks a replicate that is missing or failed. */
  readonly columns: ReadonlyMap<string, Float64Array>;
  /** Which of the study's machines ran each replicate. */
  readonly machines: Uint16Array;
}

export const emptyCell: Cell = {
  done: 0,
  failed: 0,

  columns: new Map(),
  machines: new Uint16Array(0),
};

/** A measure's values by replicate; empty if the cell has no such measure. */
export function valuesOf(cell: Cell, measure: string): Float64Array {
  const stored = cell.columns.get(measure);
  if (stored || !isTotalTime(measure)) return stored ?? new Float64Array(0);
  const preparing = valuesOf(cell, 'prepare_seconds');
  return valuesOf(cell, 'seconds').map((seconds, r) => seconds + preparing[r]);
}
