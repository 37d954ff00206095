import type { Random } from '../hmm/emission.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Workspace } from '../kernels/workspace.js';
import { drawChain } from './chain.js';

/** Part of every `setting_id`. Raise it with any change to what a stream's key draws, so that old rows go stale. */
export const generatorVersion = 1;

/** One simulated data set. Its arrays live in the workspace. */
export interface DataSet {
  readonly observations: Float64Array;
  readonly truth: Path;
  /** The number of segments of `truth`. */
  readonly segments: number;
}

/** What `generate` takes from its workspace. */
export function generateBytes(length: number): number {
  return 9 * length + 8192;
}

/** Draws a path of `length` states and an observation in each (section 4.2). */
export function generate(model: Hmm, length: number, random: Random, workspace: Workspace): DataSet {
  const truth = workspace.uint8(length);
  const observations = workspace.float64(length);
  const segments = drawChain(model, truth, random);
  const { emission } = model;
  if (emission.sampleAll) {
    emission.sampleAll(truth, observations, random, workspace);
  } else {
    for (let k = 0; k < length; k++) {
      const value = emission.sample(truth[k], random);
      if (typeof value !== 'number') throw new TypeError(`The emission drew ${String(value)}, not a number.`);
      observations[k] = value;
    }
  }
  return { observations, truth, segments };
}
