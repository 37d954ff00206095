// The work that remains: which rows are missing, and what making them is expected to take.
import type { Experiment } from '../experiment/types.js';
import { DONE, type Inventory } from '../store/inventory.js';
import { replicateSeconds } from './cost.js';
import { dataGroups, type DataGroup, type Task } from './groups.js';

/** The replicates from `first` to `last`, both included. */
export type ReplicateSpan = [first: number, last: number];

/** The rows of some methods on some replicates of one data group. Queued Slurm jobs keep theirs in this form, as JSON. */
export interface RowSet {
  readonly cells: readonly (readonly [settingId: string, methodId: string])[];
  /** In rising order, without overlap. */
  readonly spans: readonly ReplicateSpan[];
  /** What one replicate is expected to take. */
  readonly seconds: number;
}

/** Rows of the experiment in hand, with the tasks that make them. */
export interface Work extends RowSet {
  readonly group: DataGroup;
  readonly tasks: readonly Task[];
}

function workOf(group: DataGroup, tasks: readonly Task[], spans: readonly ReplicateSpan[]): Work {
  const cells = tasks.map(({ setting, method }) => [setting.id, method.id] as const);
  return { group, tasks, cells, spans, seconds: replicateSeconds(group, tasks) };
}

export function countReplicates({ spans }: RowSet): number {
  return spans.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

/** The size of some work. Its `seconds` are those expected on one worker. */
export function totalsOf(sets: readonly RowSet[]): { replicates: number; rows: number; seconds: number } {
  const sum = (each: (set: RowSet) => number): number =>
    sets.reduce((total, set) => total + countReplicates(set) * each(set), 0);
  return {
    replicates: sum(() => 1),
    rows: sum(({ cells }) => cells.length),
    seconds: sum(({ seconds }) => seconds),
  };
}

/** All rows of an experiment, stored or not, or those of one span of replicates. */
export function wholeStudy(experiment: Experiment, span: ReplicateSpan = [1, experiment.replicates]): Work[] {
  return dataGroups(experiment).map((group) => workOf(group, group.tasks, [span]));
}

/** The rows that are missing or failed. The replicates of a group that lack the same methods go together. */
export function missingWork(experiment: Experiment, { map }: Inventory): Work[] {
  const { replicates } = experiment;
  return dataGroups(experiment).flatMap((group) => {
    const states = group.tasks.map(({ setting, method }) => map.get(setting.id, method.id)?.states ?? []);
    const lackTheSame = (a: number, b: number): boolean =>
      states.every((cell) => (cell[a - 1] === DONE) === (cell[b - 1] === DONE));
    const found = new Map<string, { tasks: Task[]; spans: ReplicateSpan[] }>();
    for (let first = 1, last = 1; first <= replicates; first = ++last) {
      while (last < replicates && lackTheSame(first, last + 1)) last++;
      const lacks = states.map((cell) => cell[first - 1] !== DONE);
      if (!lacks.includes(true)) continue;
      const entry = found.get(lacks.join()) ?? { tasks: group.tasks.filter((_, i) => lacks[i]), spans: [] };
      entry.spans.push([first, last]);
      found.set(lacks.join(), entry);
    }
    return [...found.values()].map(({ tasks, spans }) => workOf(group, tasks, spans));
  });
}

/** The inventory's bytes for the rows of `sets`, as far as its experiment still has those rows. */
function statesOf({ map }: Inventory, sets: readonly RowSet[]): Uint8Array[] {
  return sets.flatMap(({ cells, spans }) =>
    cells.flatMap(([settingId, methodId]) => {
      const cell = map.get(settingId, methodId);
      return cell ? spans.map(([first, last]) => cell.states.subarray(first - 1, last)) : [];
    }),
  );
}

/** Counts the rows of `sets` as done, which leaves them to other runs. */
export function leaveOut(inventory: Inventory, sets: readonly RowSet[]): void {
  for (const states of statesOf(inventory, sets)) states.fill(DONE);
}

/** Counts all rows but those of `sets` as done. */
export function keepOnly(inventory: Inventory, sets: readonly RowSet[]): void {
  const kept = statesOf(inventory, sets).map((states) => [states, states.slice()]);
  for (const { states } of inventory.map.cells) states.fill(DONE);
  for (const [states, before] of kept) states.set(before);
}
