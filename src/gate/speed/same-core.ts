import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Which field of /proc/<pid>/stat holds the core that the process last ran on, counting from after its name. */
const CORE_FIELD = 36;

/**
 * Binds processes to the core that the first of them is on, where Linux and `taskset` allow it, and else does nothing.
 *
 * On a quiet machine each process keeps to a core of its own, and a virtual core can run at half speed for seconds
 * while the host serves someone else. On one core, both versions slow down together. They never run at once.
 */
export function bindToOneCore(ids: readonly (number | undefined)[]): void {
  let core: string;
  try {
    const stat = readFileSync(`/proc/${ids[0]}/stat`, 'utf8');
    core = stat.slice(stat.lastIndexOf(')') + 2).split(' ')[CORE_FIELD];
  } catch {
    return;
  }
  for (const id of ids) spawnSync('taskset', ['-pc', core, String(id)], { stdio: 'ignore' });
}
