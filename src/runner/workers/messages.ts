// What passes between the main thread and a worker.
import type { Experiment } from '../../experiment/types.js';
import type { RowBlock } from '../../store/columns.js';
import type { Task } from '../groups.js';
import type { Batch } from '../plan.js';

/** Given to a worker when it starts. */
export interface WorkerSetup {
  readonly experiment: Experiment;
  readonly workspaceBytes: number;
  readonly countWork: boolean;
  /** The memory of its `WorkerState`. */
  readonly state: SharedArrayBuffer;
}

/** Sent to a worker, which does its batches in turn. */
export interface BatchMessage extends Batch {
  /** The tasks, and `NO_TASK` for the data, whose warm-up has ended a worker before. */
  readonly skipWarmUp: readonly number[];
}

/** Sent by a worker: rows of its present batch, and whether they are the last. */
export interface RowsMessage {
  readonly blocks: readonly RowBlock[];
  readonly last: boolean;
  /** Errors that a user's code left uncaught, outside any row. */
  readonly uncaught: readonly string[];
}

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

/** In place of a replicate's number, which counts from 1. */
export const WARM_UP = 0;
export const LOADING = -1;
export const IDLE = -2;

/** What a worker is doing: the index of a task or `NO_TASK`, and a replicate or one of the three above. */
export interface Activity {
  readonly task: number;
  readonly replicate: number;
}

const [STEP, TASK, REPLICATE, STOP] = [0, 1, 2, 3];

/**
 * A worker's activity, in memory that it shares with the main thread. That costs no message, and still tells whose
 * fault it was when the worker hangs or dies.
 */
export class WorkerState {
  private readonly words: Int32Array;

  constructor(readonly buffer = new SharedArrayBuffer(16)) {
    this.words = new Int32Array(buffer);
  }

  enter(task: number, replicate: number): void {
    this.words[TASK] = task;
    this.words[REPLICATE] = replicate;
    Atomics.add(this.words, STEP, 1);
  }

  /** `step` changes with every `enter`. */
  read(): Activity & { readonly step: number } {
    const step = Atomics.load(this.words, STEP);
    return { step, task: this.words[TASK], replicate: step === 0 ? IDLE : this.words[REPLICATE] };
  }

  /** Asks the worker to send the rows that it has, and begin nothing more. */
  stop(): void {
    Atomics.store(this.words, STOP, 1);
  }

  get stopped(): boolean {
    return Atomics.load(this.words, STOP) === 1;
  }
}
