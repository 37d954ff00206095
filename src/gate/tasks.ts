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

export function taskKey({ setting, method }: TaskName): string {
  return JSON.stringify([setting, method]);
}
