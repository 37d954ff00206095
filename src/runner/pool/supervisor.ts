import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { packageRoot } from '../../package.js';
import { Beacon, type Delivery, type Order, type WorkerSetup } from './protocol.js';

/** What a worker was doing when it hung or died, and the orders that it had not finished, the present one first. */
export interface Crash {
  readonly reason: string;
  readonly task: number;
  readonly replicate: number;
  readonly orders: readonly Order[];
}

export interface Listener {
  onDelivery(order: Order, delivery: Delivery): void;
  onCrash(crash: Crash): void;
  /** How long a step may take before it counts as hung. */
  patience(order: Order, task: number, replicate: number): number;
}

/** Looks after one worker thread: starts it when there is work, and another after a crash. */
export class Supervisor {
  /** Sent and not finished, the present one first. */
  readonly orders: Order[] = [];
  private thread: { worker: Worker; beacon: Beacon } | undefined;
  private step = 0;
  private seconds = 0;

  constructor(
    private readonly setup: Omit<WorkerSetup, 'beacon'>,
    private readonly listener: Listener,
  ) {}

  send(order: Order): void {
    this.thread ??= this.start();
    this.orders.push(order);
    this.thread.worker.postMessage(order);
  }

  private start(): { worker: Worker; beacon: Beacon } {
    const beacon = new Beacon();
    // This path holds from src/ and from dist/ alike.
    const worker = new Worker(join(packageRoot, 'dist/runner/pool/worker.js'), {
      workerData: { ...this.setup, beacon: beacon.buffer } satisfies WorkerSetup,
      execArgv: [],
      // Left to itself, V8 lets short-lived objects spread over 32 MB, which pushes the data out of the caches.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      stdout: true,
    });
    const isCurrent = (): boolean => this.thread?.worker === worker;
    // Whatever a plug-in prints is a message, not data.
    worker.stdout.on('data', (text: Buffer) => process.stderr.write(text));
    worker.on('message', (delivery: Delivery) => {
      if (!isCurrent()) return;
      const order = this.orders[0];
      if (delivery.last) this.orders.shift();
      this.listener.onDelivery(order, delivery);
    });
    let reason: string | undefined;
    worker.on('error', (error) => (reason = messageOf(error)));
    worker.on('exit', (code) => {
      if (isCurrent()) this.crash(reason ?? `It ended its thread with status ${code}.`);
    });
    return { worker, beacon };
  }

  private crash(reason: string): void {
    if (this.thread === undefined) return;
    const { task, replicate } = this.thread.beacon.read();
    this.close();
    this.listener.onCrash({ reason, task, replicate, orders: this.orders.splice(0) });
  }

  /** To be called every `seconds`. Counting calls, not reading a clock, keeps a suspended run from seeming hung. */
  watch(seconds: number): void {
    if (this.thread === undefined || this.orders.length === 0) return;
    const { step, task, replicate } = this.thread.beacon.read();
    this.seconds = step === this.step ? this.seconds + seconds : 0;
    this.step = step;
    const limit = this.listener.patience(this.orders[0], task, replicate);
    if (this.seconds > limit) {
      this.crash(
        `It did not return within ${Number(limit.toPrecision(3))} s. If it is only slow, raise \`timeout\`.`,
      );
    }
  }

  stop(): void {
    this.thread?.beacon.stop();
  }

  close(): void {
    void this.thread?.worker.terminate();
    this.thread = undefined;
    this.seconds = 0;
  }
}
