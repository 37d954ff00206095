import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';
import { valueColumns } from '../measures/table.js';
import { asStored } from './powers.js';
import { machinesOf, type Provenance } from './provenance.js';
import { CellMap, scanRows, type Ages, type StoredCell, type Unused } from './scan.js';
import { type Outdated, readOneVersion } from './versions.js';

/** The rows of one method in one setting. Arrays have an entry per replicate asked for: replicate r is at r − 1. */
export interface Cell extends StoredCell {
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
  /** The machine, and the revisions of the code that was timed. Times are comparable only where this is the same. */
  readonly machine: string;
}

/** The stored rows that apply to an experiment as it is now, each key once. */
export interface Results extends Unused {
  /** Setting by setting, and within one in the order of the methods. */
  readonly cells: readonly Cell[];
  /** Oldest first. */
  readonly runs: readonly Run[];
  /** The methods whose rows are of an earlier version, which `run` will replace. */
  readonly outdated: readonly Outdated[];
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
  const stored = await asStored(experiment, folder);
  const read = await readOneVersion(stored, folder, (ages) => readCells(stored, folder, columns, ages));
  const machines = machinesOf(read.runs, experiment.methods);
  const byName = new Map(read.cells.map((cell) => [`${cell.setting.id} ${cell.method.name}`, cell]));
  const storedIds = new Map(experiment.settings.map(({ id }, i) => [id, stored.settings[i].id]));
  return {
    ...read,
    runs: read.runs.map((run, i) => ({ ...run, machine: machines[i] })),
    cell: (setting, method) => byName.get(`${storedIds.get(setting.id) ?? setting.id} ${method.name}`),
  };
}

async function readCells(
  experiment: Experiment,
  folder: string,
  columns: readonly string[],
  ages?: Ages,
): Promise<Unused & { cells: readonly Cell[]; runs: readonly Provenance[] }> {
  const { replicates } = experiment;
  const emptyCell = (key: StoredCell): Cell & { count: number; failures: Map<number, string> } => ({
    ...key,
    count: 0,
    run: new Int32Array(replicates).fill(-1),
    values: Object.fromEntries(columns.map((name) => [name, new Float64Array(replicates).fill(NaN)])),
    failures: new Map(),
  });
  const map = new CellMap(experiment, emptyCell, ages);
  const runs: Provenance[] = [];
  const unused = await scanRows(folder, map, replicates, async (rows, { provenance, read }) => {
    let run = runs.findLastIndex((known) => known.run === provenance.run);
    if (run < 0) run = runs.push(provenance) - 1;
    const table = columns.length > 0 ? await read(columns) : {};
    for (const { cell, start, count, row, error } of rows) {
      for (let index = start; index < start + count; index++) {
        if (cell.run[index] >= 0) continue;
        if (error !== null) cell.failures.set(index + 1, error);
        else cell.count++;
        if (error === null && cell.failures.size > 0) cell.failures.delete(index + 1);
      }
      if (error !== null) continue;
      cell.run.fill(run, start, start + count);
      for (const name of columns) {
        const [source = [], target] = [table[name], cell.values[name]];
        for (let i = 0; i < count; i++) target[start + i] = (source[row + i] ?? NaN) as number;
      }
    }
  });
  return { ...unused, cells: map.cells, runs };
}
