import { describeSetting } from '../experiment/keys.js';
import type { Experiment } from '../experiment/types.js';
import { type DataGroup, dataGroups, type Task } from '../runner/groups.js';
import type { TaskName } from './speed/protocol.js';

/** A task with the name under which other versions know it. */
export interface NamedTask extends TaskName {
  readonly group: DataGroup;
  readonly task: Task;
}

/** Every method in every setting that it runs on. Tasks that share their data are neighbours. */
export function namedTasks(experiment: Experiment): NamedTask[] {
  return dataGroups(experiment).flatMap((group) =>
    group.tasks.map((task) => ({
      setting: describeSetting(task.setting),
      method: task.method.name,
      group,
      task,
    })),
  );
}

/** What a task is matched by. Versions may differ in the last bit of a value such as `2^-0.5`, so numbers are rounded. */
export function taskKey({ setting, method }: TaskName): string {
  const rounded = setting.replace(/(?<==-?)\d+\.\d{12,}/g, (digits) =>
    String(Number(Number(digits).toPrecision(12))),
  );
  return JSON.stringify([rounded, method]);
}
