// The measures that an experiment can ask for beyond d₀, d₂ and the segment counts.
import type { Problem } from '../decoders/decoder.js';
import { loadMeasure } from '../plugins/load.js';
import type { MeasureEntry, namedMeasures } from '../experiment/types.js';
import { messageOf } from '../errors.js';
import { logProbability } from '../hmm/likelihood.js';
import type { Path } from '../hmm/path.js';
import { hausdorffDistance, powerDistance } from './distances.js';

/** A decoded path with all that is known of it. The model is the one that its method was given. */
export interface Decoding extends Required<Problem> {
  readonly path: Path;
  readonly truth: Path;
  readonly segments: number;
  /** The log-probability of a Viterbi path. */
  bestLogProbability(): number;
}

export type Measure = (decoding: Decoding) => number;

const scores = new WeakMap<Decoding, number>();

/** The path's log-probability, computed once however many measures ask. */
const score: Measure = (decoding) => {
  const known = scores.get(decoding) ?? logProbability(decoding.model, decoding.observations, decoding.path);
  scores.set(decoding, known);
  return known;
};

const named: Record<(typeof namedMeasures)[number], Measure> = {
  log_probability: score,
  // Paths that tie may differ by rounding.
  log_probability_gap: (decoding) => Math.max(0, decoding.bestLogProbability() - score(decoding)),
  possible: (decoding) => (score(decoding) > -Infinity ? 1 : 0),
  segment_error: ({ segments, trueSegments }) => segments - trueSegments,
  hausdorff: ({ path, truth }) => hausdorffDistance(path, truth),
};

/** The function behind an entry of an experiment's `measures`. */
export async function createMeasure(entry: MeasureEntry): Promise<Measure> {
  if (entry.use === 'distance') return ({ path, truth }) => powerDistance(path, truth, entry.power);
  if (entry.use !== 'plugin') return named[entry.use];
  const measure = await loadMeasure(entry.plugin);
  return ({ path, truth, observations, model }) => {
    try {
      return measure({ path, truth, observations, model });
    } catch (error) {
      throw new Error(`Measure ${entry.name}: ${messageOf(error)}`, { cause: error });
    }
  };
}
