// What passes between the main thread and a worker.
import type { Experiment } from '../../experiment/types.js';
import type { RowBlock } from '../../store/columns.js';
import type { Batch } from '../plan.js';

/** Given to a worker when it starts. */
export interface WorkerSetup {
  readonly experiment: Experiment;
  readonly workspaceBytes: number;
  readonly countWork: boolean;
  readonly beacon: SharedArrayBuffer;
}

/** Sent to a worker, which does its orders in turn. */
export interface Order extends Batch {
  /** The tasks, and `NO_TASK` for the data, that are not to be warmed up, since that has ended a worker before. */
  readonly cold: readonly number[];
}

/** Sent by a worker: rows of its present order, and whether they are the last. */
export interface Delivery {
  readonly blocks: readonly RowBlock[];
  readonly last: boolean;
}

/** In place of a replicate's number, which counts from 1. The warm-up has data sets of its own. */
export const WARM_UP = 0;
export const LOADING = -1;
export const IDLE = -2;

const [STEP, TASK, REPLICATE, STOP] = [0, 1, 2, 3];

/**
 * What a worker is doing, in memory that the main thread can read. It costs no message, and it still tells
 * whose fault it was when the worker hangs or dies.
 */
export class Beacon {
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
  read(): { step: number; task: number; replicate: number } {
    const step = Atomics.load(this.words, STEP);
    return { step, task: this.words[TASK], replicate: step === 0 ? IDLE : this.words[REPLICATE] };
  }

  /** Asks the worker to deliver what it has and begin nothing more. */
  stop(): void {
    Atomics.store(this.words, STOP, 1);
  }

  get stopped(): boolean {
    return Atomics.load(this.words, STOP) === 1;
  }
}
