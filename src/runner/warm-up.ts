import { NO_TASK, type Task } from './groups.js';
import type { Rig } from './replicate.js';

/** How long a method is run the first time that a thread meets it, for V8 to compile it. */
const FIRST_MILLISECONDS = 120;

/** How long it is run again on a new kind of problem, which may take branches or memory that it has not used yet. */
const AGAIN_MILLISECONDS = 15;

function kindOf({ method, setting: { n, m, emission, scenario, nu } }: Task): string {
  return [method.id, n, m, emission, nu === 1, scenario].join();
}

/** The runs that are not recorded. One of these serves one thread, and remembers what that has warmed. */
export class WarmUp {
  private readonly methods = new Set<string>();
  private readonly kinds = new Set<string>();

  isNeeded(task: Task): boolean {
    return !this.kinds.has(kindOf(task));
  }

  /** The milliseconds that are due to a task, which from now on counts as warm. */
  private allowance(task: Task): number {
    const full = this.methods.has(task.method.id) ? AGAIN_MILLISECONDS : FIRST_MILLISECONDS;
    const allowed = this.isNeeded(task) ? full : 0;
    this.methods.add(task.method.id);
    this.kinds.add(kindOf(task));
    return allowed;
  }

  /**
   * Runs some of a rig's tasks in turn, each at least once, on the replicates 0, −1, −2, … from which no row is made.
   * The data must vary: V8 throws compiled code away when it first meets a branch that was never taken.
   * @param onStep Is told each task, or `NO_TASK` for generating, before it begins.
   */
  run(rig: Rig, indices: readonly number[], onStep?: (task: number) => void): void {
    const { tasks } = rig.group;
    const left = new Map(indices.map((index) => [index, this.allowance(tasks[index])]));
    for (let number = 0; left.size > 0; number--) {
      onStep?.(NO_TASK);
      const begun = performance.now();
      const data = rig.generate(number);
      const share = (performance.now() - begun) / left.size;
      for (const [index, milliseconds] of left) {
        onStep?.(index);
        const start = performance.now();
        const outcome = rig.measure(tasks[index], data);
        const rest = milliseconds - share - (performance.now() - start);
        if (rest > 0 && !('error' in outcome)) left.set(index, rest);
        else left.delete(index);
      }
    }
  }
}
