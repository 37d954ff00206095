// When a plug-in hangs or takes its thread down, its row fails and the rest of the study goes on.
import { basename } from 'node:path';
import type { Experiment, Setting } from '../../experiment/types.js';
import { LEAST_LOADING_SECONDS } from '../../plugins/time-limit.js';
import type { RowBlock } from '../../store/columns.js';
import { fitSeconds, taskSeconds } from '../cost.js';
import { NO_TASK, type DataGroup, type Task } from '../groups.js';
import type { Batch } from '../plan.js';
import { failedBlock, IDLE, LOADING, WARM_UP, type Activity, type BatchMessage } from './messages.js';
import type { Crash } from './thread.js';

/** A method is given up in a setting after this many crashes in a row. The next run tries it again. */
const CRASHES_IN_A_ROW = 3;

/** Workers that die this often while they make no row will never make one. */
const MOST_IDLE_CRASHES = 10;

/** A short `timeout` must not cut off a fit, which is our own code. */
const LEAST_FIT_SECONDS = 2;

/** How long one call of a plug-in may take before it counts as hung. */
export function pluginSeconds({ timeout }: Experiment, { n, m }: Setting): number {
  return timeout ?? 10 + 1e-6 * n * m ** 2;
}

/** The same for a task, with our own code's part in it. The first method that needs a fit waits for that too. */
export function callSeconds(experiment: Experiment, task: Task): number {
  const decoding = task.method.plugin ? 0 : 20 * taskSeconds(task);
  const fitting = task.method.fitted ? LEAST_FIT_SECONDS + 50 * fitSeconds([task]) : 0;
  return decoding + fitting + pluginSeconds(experiment, task.setting);
}

/** How long a plug-in may take to load. */
export function loadingSeconds(experiment: Experiment, setting: Setting): number {
  return Math.max(pluginSeconds(experiment, setting), LEAST_LOADING_SECONDS);
}

/** The names of the plug-in files that a setting's data come from. */
export function dataPlugins({ model, departures = [] }: Setting): string[] {
  return [model.emission, ...departures].flatMap(({ plugin }) => (plugin ? [basename(plugin.path)] : []));
}

/** The seconds after which an activity counts as hung. Our own code has no limit. */
export function secondsAllowed(
  experiment: Experiment,
  { setting, tasks }: DataGroup,
  { task, replicate }: Activity,
): number {
  const method = tasks[task]?.method;
  const isForeign =
    (method?.plugin ?? method?.assume?.plugin) ||
    dataPlugins(setting).length > 0 ||
    experiment.measures.some(({ use }) => use === 'plugin');
  if (!isForeign || replicate === IDLE) return Infinity;
  const limit = method ? callSeconds(experiment, tasks[task]) : pluginSeconds(experiment, setting);
  return replicate === LOADING ? Math.max(limit, LEAST_LOADING_SECONDS) : limit;
}

const cellOf = (setting: number, method: number): string => `${setting} ${method}`;
const cellOfTask = ({ settingIndex, methodIndex }: Task): string => cellOf(settingIndex, methodIndex);

/** What is left of a batch once the rows of `blocks` have been made. */
function restOf(batch: Batch, { tasks }: DataGroup, blocks: readonly RowBlock[]): Batch[] {
  const made = new Set(
    blocks.flatMap(({ setting, method, replicates }) =>
      replicates.map((replicate) => `${cellOf(setting, method)} ${replicate}`),
    ),
  );
  const rest = new Map<string, Batch & { replicates: number[] }>();
  for (const replicate of batch.replicates) {
    const lacking = batch.tasks.filter((task) => !made.has(`${cellOfTask(tasks[task])} ${replicate}`));
    if (lacking.length === 0) continue;
    const part = rest.get(lacking.join()) ?? { group: batch.group, tasks: lacking, replicates: [] };
    part.replicates.push(replicate);
    rest.set(lacking.join(), part);
  }
  return [...rest.values()];
}

/** Remembers the crashes of one run, and decides which rows fail because of them. */
export class CrashLog {
  private readonly crashesInARow = new Map<string, number>();
  /** The tasks that are tried no more, each with the error of its rows. */
  private readonly givenUp = new Map<Task, string>();
  /** By group. */
  private readonly skipWarmUp = new Map<number, number[]>();
  private idleCrashes = 0;

  constructor(private readonly groups: readonly DataGroup[]) {}

  /** Fails all rows of a method without trying them. */
  giveUp(methodIndex: number, error: string): void {
    for (const task of this.groups.flatMap(({ tasks }) => tasks)) {
      if (task.methodIndex === methodIndex) this.givenUp.set(task, error);
    }
  }

  noteRows(blocks: readonly RowBlock[]): void {
    for (const { setting, method, error } of blocks) {
      if (error !== null) continue;
      this.crashesInARow.delete(cellOf(setting, method));
      this.idleCrashes = 0;
    }
  }

  /** The rows that a crash fails, and the batches to run again. It throws if workers keep dying of no row at all. */
  recover(crash: Crash): { failed: RowBlock[]; again: Batch[] } {
    const [present, ...waiting] = crash.batches;
    const isIdle = crash.replicate === IDLE || present === undefined;
    if (isIdle && ++this.idleCrashes > MOST_IDLE_CRASHES) {
      throw new Error(`The worker threads keep failing: ${crash.reason}`);
    }
    if (present === undefined) return { failed: [], again: [] };
    const failed = isIdle ? [] : this.blame(present, crash);
    const rest = restOf(present, this.groups[present.group], [...crash.sent, ...failed]);
    return { failed, again: [...rest, ...waiting] };
  }

  private blame(batch: Batch, { reason: cause, task, replicate, sent }: Crash): RowBlock[] {
    const group = this.groups[batch.group];
    if (replicate === WARM_UP) {
      this.skipWarmUp.set(group.index, [...(this.skipWarmUp.get(group.index) ?? []), task]);
      return [];
    }
    const isCulprit = (index: number): boolean => task === NO_TASK || index === task;
    if (replicate === LOADING) {
      const error = `While it was being loaded: ${cause}`;
      // A method that cannot be loaded here cannot be loaded for any other setting either.
      if (task !== NO_TASK) this.giveUp(group.tasks[task].methodIndex, error);
      else for (const culprit of group.tasks) this.givenUp.set(culprit, error);
      return [];
    }
    const files = task === NO_TASK ? dataPlugins(group.setting) : [];
    const reason = files.length > 0 ? `While ${files.join(' or ')} made the data: ${cause}` : cause;
    const unmade = restOf(batch, group, sent).find(({ replicates }) => replicates.includes(replicate));
    return (unmade?.tasks ?? []).filter(isCulprit).map((index) => {
      const culprit = group.tasks[index];
      const count = (this.crashesInARow.get(cellOfTask(culprit)) ?? 0) + 1;
      this.crashesInARow.set(cellOfTask(culprit), count);
      if (count >= CRASHES_IN_A_ROW) {
        this.givenUp.set(culprit, `Not tried, after ${count} replicates in a row had failed so: ${reason}`);
      }
      return failedBlock(culprit, [replicate], reason);
    });
  }

  /** Splits a batch into what a worker is sent, and the rows that fail without being tried. */
  screen(batch: Batch): { message: BatchMessage; failed: RowBlock[] } {
    const group = this.groups[batch.group];
    const failed = batch.tasks.flatMap((task) => {
      const error = this.givenUp.get(group.tasks[task]);
      return error === undefined ? [] : [failedBlock(group.tasks[task], batch.replicates, error)];
    });
    const tasks = batch.tasks.filter((task) => !this.givenUp.has(group.tasks[task]));
    return { message: { ...batch, tasks, skipWarmUp: this.skipWarmUp.get(batch.group) ?? [] }, failed };
  }
}
