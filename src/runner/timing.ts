// The one loop in which methods are warmed up and timed: by `run`, `bench` and `check`. See docs/timing.md.
import { replicateSeconds } from './cost.js';
import type { DataGroup, Task } from './groups.js';

/** How long a method is run the first time that a thread meets it, for V8 to compile it. */
const FIRST_MILLISECONDS = 120;

/** How long it is run again on a new kind of problem, which may take branches or memory that it has not used yet. */
const AGAIN_MILLISECONDS = 15;

/** A method's very first call also loads and compiles it. Unless it takes this long, a second one follows. */
const LONG_CALL_MILLISECONDS = 1000;

/** Below this, caches left cold by another setting would show in the times, so each batch starts with an untimed replicate. */
const QUICK_SECONDS = 0.002;

/** The warm-up has the replicates 0, −1, −2, …, from which no row is made. */
export function isWarmUp(replicate: number): boolean {
  return replicate < 1;
}

/** What the loop does with a replicate. A worker does it itself, and `check --against` asks other processes. */
export interface Steps<Data extends { readonly order: readonly number[] }> {
  /** Makes the data. Their `order` lists the indices of the group's tasks, shuffled. */
  generate(replicate: number): Data | Promise<Data>;
  /** Prepares and decodes once, and keeps what it wants of the outcome. False, for a failure, ends a task's warm-up. */
  time(task: number, data: Data, replicate: number): boolean | Promise<boolean>;
  /** Asked before each step. */
  isStopped?(): boolean;
}

function kindOf({ method, methodIndex, setting: { n, m, emission, scenario, nu } }: Task): string {
  return JSON.stringify([methodIndex, method.options, method.assume, n, m, emission, nu === 1, scenario]);
}

/** How far a task's warm-up has come. */
interface WarmUp {
  readonly milliseconds: number;
  calls: number;
  spent: number;
  /** The quickest call so far, with its part of generating the data. */
  quickest: number;
}

/**
 * A warm-up is measured as its number of calls times its quickest call. By the clock, compiling or a busy machine would
 * use it up after a few calls. But it also ends after ten times its length by the clock, for a method that is mostly slow.
 */
function isOver({ milliseconds, calls, spent, quickest }: WarmUp): boolean {
  const wasLoading = milliseconds === FIRST_MILLISECONDS && calls === 1 && quickest < LONG_CALL_MILLISECONDS;
  return !wasLoading && (calls * quickest >= milliseconds || spent >= 10 * milliseconds);
}

/** One of these serves one thread, or one pair of processes, and remembers what has been warmed up there. */
export class TimingLoop {
  private readonly methods = new Set<number>();
  private readonly kinds = new Set<string>();

  constructor(private readonly now = (): number => performance.now()) {}

  /** Warms up some of a group's tasks, and then times each once on each replicate, in that replicate's order. */
  async run<Data extends { readonly order: readonly number[] }>(
    group: DataGroup,
    tasks: readonly number[],
    replicates: readonly number[],
    steps: Steps<Data>,
  ): Promise<void> {
    await this.warmUp(group, tasks, steps);
    const wanted = new Set(tasks);
    for (const replicate of replicates) {
      if (steps.isStopped?.()) return;
      const data = await steps.generate(replicate);
      for (const task of data.order) {
        if (wanted.has(task) && !steps.isStopped?.()) await steps.time(task, data, replicate);
      }
    }
  }

  /** The milliseconds of warm-up that a task needs. From now on it counts as warm. */
  private claim(task: Task): number {
    const kind = kindOf(task);
    const full = this.methods.has(task.methodIndex) ? AGAIN_MILLISECONDS : FIRST_MILLISECONDS;
    const needed = this.kinds.has(kind) ? 0 : full;
    this.methods.add(task.methodIndex);
    this.kinds.add(kind);
    return needed;
  }

  /** Each call gets new data: V8 throws compiled code away when it first meets a branch that was never taken. */
  private async warmUp<Data extends { readonly order: readonly number[] }>(
    group: DataGroup,
    tasks: readonly number[],
    steps: Steps<Data>,
  ): Promise<void> {
    const isQuick = replicateSeconds(group) < QUICK_SECONDS;
    const open = new Map<number, WarmUp>();
    for (const task of tasks) {
      const milliseconds = this.claim(group.tasks[task]);
      if (milliseconds > 0 || isQuick)
        open.set(task, { milliseconds, calls: 0, spent: 0, quickest: Infinity });
    }
    const plugins = [...open].filter(
      ([task, { milliseconds }]) => milliseconds > 0 && group.tasks[task].method.plugin,
    );
    for (let replicate = 0; open.size > 0 && !steps.isStopped?.(); replicate--) {
      const begun = this.now();
      const data = await steps.generate(replicate);
      const generating = (this.now() - begun) / open.size;
      for (const [task, warmUp] of open) {
        const start = this.now();
        const succeeded = await steps.time(task, data, replicate);
        const took = generating + this.now() - start;
        warmUp.calls++;
        warmUp.spent += took;
        warmUp.quickest = Math.min(warmUp.quickest, took);
        if (!succeeded || isOver(warmUp)) open.delete(task);
      }
    }
    // A plug-in meets its first replicate again, which shows whether it keeps state: see plugins/method.ts.
    if (plugins.length === 0 || steps.isStopped?.()) return;
    const data = await steps.generate(0);
    for (const [task] of plugins) await steps.time(task, data, 0);
  }
}
