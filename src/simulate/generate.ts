import type { Random } from '../hmm/emission.js';
import type { Hmm } from '../hmm/model.js';
import { changePointsOf, type Path } from '../hmm/path.js';
import { MOST_SAMPLER_NUMBERS } from '../hmm/sampling.js';
import type { Workspace } from '../kernels/workspace.js';
import { drawChain } from './chain.js';
import type { Departure } from './departures/departure.js';
import { createStream } from './stream.js';

/** Part of every `setting_id`. Raise it with any change to what a stream's key draws, so that old rows go stale. */
export const generatorVersion = 1;

/** One simulated data set. Its arrays live in the workspace. */
export interface DataSet {
  readonly observations: Float64Array;
  readonly truth: Path;
  /** The number of segments of `truth`. */
  readonly segments: number;
}

/** A departure with the values of its options. */
export interface LoadedDeparture {
  readonly name: string;
  readonly options: Readonly<Record<string, unknown>>;
  readonly code: Departure;
}

/** The departures of one replicate, and the key of that replicate's stream. */
interface Departures {
  readonly list: readonly LoadedDeparture[];
  readonly key: readonly (string | number)[];
}

/**
 * A departure's own stream. It follows from its name, and not from its options or from other kinds of departure before
 * it. So a sweep of an option is paired, and adding a departure changes no draw of another.
 */
function streamOf({ list, key }: Departures, index: number, step: keyof Departure): Random {
  const { name } = list[index];
  const namesakes = list.slice(0, index).filter((other) => other.name === name).length;
  return createStream(...key, 'departure', name, namesakes, step);
}

/** What `generate` takes from its workspace. */
export function generateBytes(length: number): number {
  return 9 * length + 8 * MOST_SAMPLER_NUMBERS + 8192;
}

/** Draws a path of `length` states and an observation in each (section 4.2), each followed by its departures. */
export function generate(
  model: Hmm,
  length: number,
  random: Random,
  workspace: Workspace,
  departures?: Departures,
): DataSet {
  const truth = workspace.uint8(length);
  const observations = workspace.float64(length);
  let segments = drawChain(model, truth, random);
  departures?.list.forEach(({ code, options }, i) => {
    if (!code.path) return;
    truth.set(code.path({ model, path: truth }, options, streamOf(departures, i, 'path')));
    segments = changePointsOf(truth).length + 1;
  });
  const { emission } = model;
  if (!emission.sampleAll?.(truth, observations, random, workspace)) {
    for (let k = 0; k < length; k++) {
      const value = emission.sample(truth[k], random);
      if (typeof value !== 'number') throw new TypeError(`The emission drew ${String(value)}, not a number.`);
      observations[k] = value;
    }
  }
  departures?.list.forEach(({ code, options }, i) => {
    if (!code.observations) return;
    observations.set(
      code.observations(
        { model, path: truth, observations },
        options,
        streamOf(departures, i, 'observations'),
      ),
    );
  });
  return { observations, truth, segments };
}
