import type { Experiment, Setting } from '../../experiment/types.js';
import type { RowBlock } from '../../store/columns.js';
import { taskSeconds } from '../cost.js';
import { NO_TASK, type DataGroup, type Task } from '../groups.js';
import type { Batch } from '../plan.js';
import { failedBlock } from './outbox.js';
import { IDLE, LOADING, WARM_UP, type Order } from './protocol.js';
import type { Crash } from './supervisor.js';

/** A method is given up in a setting after this many crashes in a row. The next run tries it again. */
const CRASHES_IN_A_ROW = 3;

/** Loading a plug-in includes compiling it, which a short `timeout` must not cut off. */
const LEAST_LOADING_SECONDS = 10;

/** How long one call of a plug-in may take before it counts as hung. */
export function pluginSeconds({ timeout }: Experiment, { n, m }: Setting): number {
  return timeout ?? 10 + 1e-6 * n * m ** 2;
}

/** Decides which rows pay when a plug-in hangs or takes its thread down, so that the rest of the study goes on. */
export class Casualties {
  private readonly streaks = new Map<Task, number>();
  private readonly abandoned = new Map<Task, string>();
  private readonly cold = new Map<number, number[]>();
  private unexplained = 0;

  constructor(
    private readonly experiment: Experiment,
    private readonly groups: readonly DataGroup[],
  ) {}

  /** The seconds that a step may take. Our own code has no limit. */
  patience({ group }: Batch, task: number, replicate: number): number {
    const { setting, tasks } = this.groups[group];
    const method = tasks[task]?.method;
    const isForeign =
      (setting.model.emission.plugin ?? method?.plugin ?? method?.assume?.plugin ?? null) !== null ||
      this.experiment.measures.some(({ use }) => use === 'plugin');
    if (!isForeign || replicate === IDLE) return Infinity;
    const own = method?.plugin === null ? 20 * taskSeconds(tasks[task]) : 0;
    const limit = own + pluginSeconds(this.experiment, setting);
    return replicate === LOADING ? Math.max(limit, LEAST_LOADING_SECONDS) : limit;
  }

  noteSuccess(task: Task): void {
    this.streaks.delete(task);
    this.unexplained = 0;
  }

  /** The failed rows that a crash amounts to. It throws if workers keep dying of no row at all. */
  blame({ reason, task, replicate, orders }: Crash): RowBlock[] {
    if (replicate === IDLE || orders.length === 0) {
      if (++this.unexplained > 10) throw new Error(`The worker threads keep failing: ${reason}`);
      return [];
    }
    const [{ group, first, wanted }] = orders;
    const { tasks } = this.groups[group];
    const culprits = task === NO_TASK ? tasks : [tasks[task]];
    if (replicate === WARM_UP) {
      this.cold.set(group, [...(this.cold.get(group) ?? []), task]);
      return [];
    }
    if (replicate === LOADING) {
      // A method that cannot be loaded here cannot be loaded for any other setting either.
      const alike = this.groups
        .flatMap((other) => other.tasks)
        .filter((one) => one.method === tasks[task]?.method);
      for (const one of [...culprits, ...alike])
        this.abandoned.set(one, `While it was being loaded: ${reason}`);
      return [];
    }
    const row = (replicate - first) * tasks.length;
    return culprits
      .filter((one) => wanted[row + tasks.indexOf(one)])
      .map((one) => {
        const streak = (this.streaks.get(one) ?? 0) + 1;
        this.streaks.set(one, streak);
        if (streak >= CRASHES_IN_A_ROW) {
          this.abandoned.set(one, `Not tried, after ${streak} replicates in a row had failed so: ${reason}`);
        }
        return failedBlock(one, [replicate], reason);
      });
  }

  /** The order for a batch, and the rows of it that fail without being tried. */
  screen(batch: Batch): { order: Order; failed: RowBlock[] } {
    const { tasks } = this.groups[batch.group];
    const failed = tasks.flatMap((task, index) => {
      const reason = this.abandoned.get(task);
      if (reason === undefined) return [];
      const replicates = [];
      for (let row = 0; row < batch.wanted.length; row += tasks.length) {
        if (batch.wanted[row + index]) replicates.push(batch.first + row / tasks.length);
      }
      return replicates.length > 0 ? [failedBlock(task, replicates, reason)] : [];
    });
    return { order: { ...batch, cold: this.cold.get(batch.group) ?? [] }, failed };
  }
}
