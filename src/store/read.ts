import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';
import { valueColumns } from '../measures/table.js';
import { machineOf, type Provenance } from './provenance.js';
import { CellMap, scanRows, type CellKey, type Unused } from './scan.js';

/** The rows of one method in one setting. Arrays have an entry per replicate asked for: replicate r is at r − 1. */
export interface Cell extends CellKey {
  /** How many replicates succeeded. */
  readonly count: number;
  /** For each replicate, the index in `Results.runs` of the run that measured it; −1 if it is missing or failed. */
  readonly run: Int32Array;
  /** The columns asked for; NaN where the replicate is missing or failed. */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** The latest error of each replicate that has failed and never succeeded. */
  readonly failures: ReadonlyMap<number, string>;
}

/** One run that left rows which apply. */
export interface Run extends Provenance {
  /** Times are comparable only between runs that agree in this. */
  readonly machine: string;
}

/** The stored rows that apply to an experiment as it is now, each key once. */
export interface Results extends Unused {
  /** Setting by setting, and within one in the order of the methods. */
  readonly cells: readonly Cell[];
  /** Oldest first. */
  readonly runs: readonly Run[];
  /** Undefined if the method does not run in that setting. */
  cell(setting: Setting, method: MethodEntry): Cell | undefined;
}

/**
 * Reads a results folder; one that does not exist is empty. Where a key was stored twice, the later success counts.
 * @param columns The measured columns to read, by default all. Each takes 8 bytes a row.
 */
export async function readResults(
  experiment: Experiment,
  folder: string,
  columns: readonly string[] = valueColumns(experiment),
): Promise<Results> {
  const { replicates } = experiment;
  const map = new CellMap(experiment, (key) => {
    const arrays = columns.map(() => new Float64Array(replicates).fill(NaN));
    return {
      ...key,
      count: 0,
      run: new Int32Array(replicates).fill(-1),
      arrays,
      values: Object.fromEntries(columns.map((name, i) => [name, arrays[i]])),
      failures: new Map<number, string>(),
    };
  });
  const runs: Run[] = [];
  const unused = await scanRows(folder, map, { replicates, columns }, ({ provenance }, table) => {
    let run = runs.findLastIndex((known) => known.run === provenance.run);
    if (run < 0) run = runs.push({ ...provenance, machine: machineOf(provenance) }) - 1;
    const sources = columns.map((name) => table[name] ?? []);
    return (cell, replicate, error, row) => {
      const index = replicate - 1;
      if (error !== null) {
        if (cell.run[index] < 0) cell.failures.set(replicate, error);
        return;
      }
      if (cell.run[index] < 0) cell.count++;
      if (cell.failures.size > 0) cell.failures.delete(replicate);
      cell.run[index] = run;
      for (let i = 0; i < sources.length; i++) cell.arrays[i][index] = (sources[i][row] ?? NaN) as number;
    };
  });
  return { ...unused, cells: map.cells, runs, cell: (setting, method) => map.get(setting.id, method.id) };
}
