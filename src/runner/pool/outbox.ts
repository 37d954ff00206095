import type { RowBlock } from '../../store/columns.js';
import type { Task } from '../groups.js';
import type { Outcome } from '../replicate.js';

/** A worker's finished rows wait at most this long, so that little is lost with the worker or the process. */
const WAIT_MILLISECONDS = 250;

/** Error messages are the user's text, and are stored with every row that they concern. */
const LONGEST_ERROR = 1000;

/** Rows of a task that all failed for one reason. */
export function failedBlock(task: Task, replicates: readonly number[], error: string): RowBlock {
  return {
    setting: task.settingIndex,
    method: task.methodIndex,
    replicates,
    values: {},
    error: error.slice(0, LONGEST_ERROR) || 'It threw an error without a message.',
  };
}

interface Gathered {
  readonly replicates: number[];
  readonly values: Readonly<Record<string, number>>[];
  readonly work: Readonly<Record<string, number>>[];
}

function byColumn(rows: readonly Readonly<Record<string, number>>[]): RowBlock['values'] {
  return Object.fromEntries(
    Object.keys(rows[0]).map((name) => [name, new Float64Array(rows.map((row) => row[name]))]),
  );
}

/** Gathers a worker's outcomes into blocks, so that a message carries thousands of rows in a few arrays. */
export class Outbox {
  private readonly successes = new Map<Task, Gathered>();
  private failures: RowBlock[] = [];
  private emptied = performance.now();

  add(task: Task, replicate: number, outcome: Outcome): void {
    if ('error' in outcome) {
      this.failures.push(failedBlock(task, [replicate], outcome.error));
      return;
    }
    let rows = this.successes.get(task);
    if (rows === undefined) this.successes.set(task, (rows = { replicates: [], values: [], work: [] }));
    rows.replicates.push(replicate);
    rows.values.push(outcome.values);
    if (outcome.work) rows.work.push(outcome.work);
  }

  get isDue(): boolean {
    return performance.now() - this.emptied > WAIT_MILLISECONDS;
  }

  empty(): RowBlock[] {
    const blocks = this.failures;
    for (const [task, { replicates, values, work }] of this.successes) {
      const [setting, method] = [task.settingIndex, task.methodIndex];
      blocks.push({ setting, method, replicates, values: byColumn(values), error: null, work });
    }
    this.successes.clear();
    this.failures = [];
    this.emptied = performance.now();
    return blocks;
  }
}
