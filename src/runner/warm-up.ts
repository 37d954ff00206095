import type { Task } from './groups.js';
import type { Replicate, Rig } from './replicate.js';

/** How long a method is run the first time that a thread meets it, for V8 to compile it. */
const FIRST_MILLISECONDS = 120;

/** How long it is run again on a new kind of problem, which may take branches or memory that it has not used yet. */
const AGAIN_MILLISECONDS = 15;

/** The runs that are not recorded. One of these serves one thread, and remembers what that has warmed. */
export class WarmUp {
  private readonly methods = new Set<string>();
  private readonly kinds = new Set<string>();

  private kindOf({ method, setting: { n, m, emission, scenario, nu } }: Task): string {
    return [method.id, n, m, emission, nu === 1, scenario].join();
  }

  isNeeded(task: Task): boolean {
    return !this.kinds.has(this.kindOf(task));
  }

  /** Runs a task at least once, on data that no row is made from. `beforeEach` is called ahead of every run. */
  run(rig: Rig, task: Task, data: Replicate, beforeEach?: () => void): void {
    const budget = this.methods.has(task.method.id) ? AGAIN_MILLISECONDS : FIRST_MILLISECONDS;
    const end = performance.now() + (this.isNeeded(task) ? budget : 0);
    do {
      beforeEach?.();
      if ('error' in rig.measure(task, data)) break;
    } while (performance.now() < end);
    this.methods.add(task.method.id);
    this.kinds.add(this.kindOf(task));
  }
}
