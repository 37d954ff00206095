import { messageOf } from '../errors.js';
import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { withInterpreters } from '../plugins/interpreted.js';
import { withinSeconds } from '../plugins/time-limit.js';
import { dataGroups, NO_TASK } from './groups.js';
import { Simulation } from './replicate.js';
import { dataPlugins, secondsAllowed } from './workers/crashes.js';
import { LOADING } from './workers/messages.js';

/** What one method made of a replicate: the model it was given and its path, with any states matched, or why it has none. */
export type Decoded = { readonly method: MethodEntry } & (
  | { readonly model: Hmm; readonly path: Path; readonly changePoints?: readonly number[] }
  | { readonly error: string }
);

export interface Regenerated {
  readonly observations: Float64Array;
  readonly truth: Path;
  /** For each method of the setting, in the file's order. */
  readonly decoded: readonly Decoded[];
}

/** The very data and paths behind the rows of one replicate, which counts from 1. */
export async function regenerate(
  experiment: Experiment,
  setting: Setting,
  replicate: number,
): Promise<Regenerated> {
  const alone = { ...experiment, settings: [setting], measures: [] };
  const [group] = dataGroups(alone);
  const simulation = await Simulation.create(alone, group, undefined, []);
  // A plug-in has as long as in a run.
  const allowed = (task: number, step = replicate): number =>
    secondsAllowed(alone, group, { task, replicate: step });
  const data = withinSeconds(
    allowed(NO_TASK),
    () => simulation.generate(replicate),
    dataPlugins(setting).join(' or '),
  );
  const decoded: Decoded[] = [];
  await withInterpreters(async () => {
    for (const [index, task] of group.tasks.entries()) {
      await simulation.load(task, { seconds: allowed(index, LOADING), isolated: true });
      try {
        const { model, path, changePoints } = withinSeconds(allowed(index), () =>
          simulation.decode(task, data),
        );
        decoded.push({
          method: task.method,
          model,
          path: path.slice(),
          ...(changePoints && { changePoints }),
        });
      } catch (error) {
        decoded.push({ method: task.method, error: messageOf(error) });
      }
    }
  });
  return { observations: data.observations.slice(), truth: data.truth.slice(), decoded };
}
