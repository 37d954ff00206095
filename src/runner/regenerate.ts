import { messageOf } from '../errors.js';
import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { dataGroups } from './groups.js';
import { Simulation } from './replicate.js';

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
  const simulation = await Simulation.create(alone, group);
  const data = simulation.generate(replicate);
  const decoded = group.tasks.map((task): Decoded => {
    try {
      const { model, path, changePoints } = simulation.decode(task, data);
      return { method: task.method, model, path: path.slice(), ...(changePoints && { changePoints }) };
    } catch (error) {
      return { method: task.method, error: messageOf(error) };
    }
  });
  return { observations: data.observations.slice(), truth: data.truth.slice(), decoded };
}
