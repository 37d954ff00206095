import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { packageRoot } from '../../package.js';
import { hangError } from '../../plugins/time-limit.js';
import type { RowBlock } from '../../store/columns.js';
import {
  WorkerState,
  type Activity,
  type BatchMessage,
  type RowsMessage,
  type WorkerSetup,
} from './messages.js';

/** What a worker was doing when it hung or died. */
export interface Crash extends Activity {
  readonly reason: string;
  /** Those that it had not finished, the present one first. */
  readonly batches: readonly BatchMessage[];
  /** The rows that it had sent of the present one. */
  readonly sent: readonly RowBlock[];
}

export interface ThreadListener {
  onRows(message: RowsMessage): void;
  onCrash(crash: Crash): void;
  /** The seconds after which an activity counts as hung. */
  secondsAllowed(batch: BatchMessage, activity: Activity): number;
}

/** One worker, seen from the main thread. It is started when there is work, and again after a crash. */
export class WorkerThread {
  /** Sent and not finished, the present one first. */
  readonly batches: BatchMessage[] = [];
  private sent: RowBlock[] = [];
  private running: { worker: Worker; state: WorkerState } | undefined;
  private step = 0;
  private secondsInStep = 0;

  constructor(
    private readonly setup: Omit<WorkerSetup, 'state'>,
    private readonly listener: ThreadListener,
  ) {}

  send(batch: BatchMessage): void {
    this.running ??= this.start();
    this.batches.push(batch);
    this.running.worker.postMessage(batch);
  }

  private start(): { worker: Worker; state: WorkerState } {
    const state = new WorkerState();
    // This path holds from src/ and from dist/ alike.
    const worker = new Worker(join(packageRoot, 'dist/runner/workers/worker.js'), {
      workerData: { ...this.setup, state: state.buffer } satisfies WorkerSetup,
      execArgv: [],
      // Left to itself, V8 lets short-lived objects spread over 32 MB, which pushes the data out of the caches.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      stdout: true,
    });
    const isCurrent = (): boolean => this.running?.worker === worker;
    // Whatever a plug-in prints is a message, not data.
    worker.stdout.on('data', (text: Buffer) => process.stderr.write(text));
    worker.on('message', (message: RowsMessage) => {
      if (!isCurrent()) return;
      if (message.last) this.batches.shift();
      this.sent = message.last ? [] : this.sent.concat(message.blocks);
      this.listener.onRows(message);
    });
    let reason: string | undefined;
    worker.on('error', (error) => (reason = messageOf(error)));
    worker.on('exit', (code) => {
      if (isCurrent()) this.crash(state.read(), reason ?? `It ended its thread with status ${code}.`);
    });
    return { worker, state };
  }

  private crash(activity: Activity, reason: string): void {
    this.close();
    this.listener.onCrash({
      ...activity,
      reason,
      batches: this.batches.splice(0),
      sent: this.sent.splice(0),
    });
  }

  /** To be called every `seconds`. Counting calls, not reading a clock, keeps a suspended run from seeming hung. */
  watch(seconds: number): void {
    if (this.running === undefined || this.batches.length === 0) return;
    const activity = this.running.state.read();
    this.secondsInStep = activity.step === this.step ? this.secondsInStep + seconds : 0;
    this.step = activity.step;
    const limit = this.listener.secondsAllowed(this.batches[0], activity);
    if (this.secondsInStep <= limit) return;
    this.crash(activity, hangError(limit).message);
  }

  stop(): void {
    this.running?.state.stop();
  }

  close(): void {
    void this.running?.worker.terminate();
    this.running = undefined;
    this.secondsInStep = 0;
  }
}
