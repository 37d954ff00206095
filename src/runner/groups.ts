import { type Experiment, methodAt, type MethodEntry, type Setting } from '../experiment/types.js';

/** One decoding of a data set: a method, under the ν of a setting. It gives one row per replicate. */
export interface Task {
  readonly setting: Setting;
  readonly method: MethodEntry;
  /** Where the two stand in the experiment's lists. */
  readonly settingIndex: number;
  readonly methodIndex: number;
}

/** In place of a task's index: what all tasks of a group share, which is the data and the measures' code. */
export const NO_TASK = -1;

/** The settings that share their data, as those do that differ only in ν. A unit of work is one replicate of it. */
export interface DataGroup {
  readonly index: number;
  /** The first of the settings. It stands for all in whatever concerns the data. */
  readonly setting: Setting;
  readonly tasks: readonly Task[];
}

/** The groups of an experiment, in the order of its settings. */
export function dataGroups({ settings, methods }: Experiment): DataGroup[] {
  const groups = new Map<string, DataGroup & { tasks: Task[] }>();
  settings.forEach((setting, settingIndex) => {
    const group = groups.get(setting.dataKey) ?? { index: groups.size, setting, tasks: [] };
    groups.set(setting.dataKey, group);
    methods.forEach((method, methodIndex) => {
      if (setting.methods.includes(method.name))
        group.tasks.push({ setting, method: methodAt(method, setting), settingIndex, methodIndex });
    });
  });
  return [...groups.values()];
}
