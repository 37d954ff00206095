import type { RowBlock } from '../store/columns.js';
import type { CellKey } from '../store/scan.js';
import type { Plan } from './plan.js';
import { replicateSeconds, taskSeconds } from './cost.js';
import { countReplicates } from './work.js';

/** A row that failed. */
export interface Failure extends CellKey {
  readonly replicate: number;
  readonly error: string;
}

/** How far a run has got. It is complete when `done` equals `planned`. */
export interface Progress {
  /** The rows that this run set out to make. */
  readonly planned: number;
  readonly done: number;
  readonly failed: number;
  /** The first failure of each method that has had one. */
  readonly failures: readonly Failure[];
  /** The share of the work that is behind, each row weighed by its expected cost. */
  readonly fraction: number;
  readonly elapsedSeconds: number;
  /** Null while it is too early to tell. */
  readonly remainingSeconds: number | null;
}

/** Starting threads and warming up take the first moments, which say nothing of the pace. */
const SETTLING_SECONDS = 2;

/** Counts a run's rows, and estimates the time left from the pace at which the expected cost is worked off. */
export class ProgressMeter {
  /** The expected seconds of a row, with its part of generating the data, by setting and method. */
  private readonly weights: number[][] = [];
  private readonly start: number;
  private readonly failures = new Map<number, Failure>();
  private first: { time: number; behind: number } | undefined;
  private total = 0;
  private behind = 0;
  private done = 0;
  private failed = 0;

  constructor(
    private readonly plan: Plan,
    private readonly now = (): number => performance.now() / 1000,
  ) {
    this.start = now();
    for (const work of plan.work) {
      const { group } = work;
      const withData =
        replicateSeconds(group) / group.tasks.reduce((sum, task) => sum + taskSeconds(task), 0);
      for (const task of work.tasks) {
        const weight = withData * taskSeconds(task);
        (this.weights[task.settingIndex] ??= [])[task.methodIndex] = weight;
        this.total += weight * countReplicates(work);
      }
    }
  }

  /** Tells of a method's first failure before its row is reached. */
  foresee(method: number, failure: Failure): void {
    this.failures.set(method, failure);
  }

  add(blocks: readonly RowBlock[]): void {
    const { settings, methods } = this.plan.experiment;
    for (const { setting, method, replicates, error } of blocks) {
      this.behind += replicates.length * this.weights[setting][method];
      this[error === null ? 'done' : 'failed'] += replicates.length;
      if (error === null || this.failures.has(method)) continue;
      const failure = {
        setting: settings[setting],
        method: methods[method],
        replicate: replicates[0],
        error,
      };
      this.failures.set(method, failure);
    }
    this.first ??= { time: this.now(), behind: this.behind };
  }

  progress(): Progress {
    const { plan, first, total, behind, done, failed } = this;
    const time = this.now();
    const isOver = done + failed === plan.rows;
    let remainingSeconds = isOver ? 0 : null;
    if (!isOver && first && time - first.time >= SETTLING_SECONDS && behind > first.behind) {
      remainingSeconds = (Math.max(0, total - behind) * (time - first.time)) / (behind - first.behind);
    }
    return {
      planned: plan.rows,
      done,
      failed,
      failures: [...this.failures.values()],
      fraction: isOver ? 1 : Math.min(1, behind / total),
      elapsedSeconds: time - this.start,
      remainingSeconds,
    };
  }
}
