import { logDensities } from '../../hmm/log-densities.js';
import { ImpossibleSeriesError } from '../../hmm/model-error.js';
import { regimeAt, type Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Decoder } from '../decoder.js';

/** The input and buffers of the recursion. */
export interface Trellis {
  readonly model: Hmm;
  /** n × m: the paper's g. */
  readonly scores: Float64Array;
  /** n × m: the paper's ζ, the best state before state i at position k. */
  readonly origins: Uint8Array;
  readonly path: Path;
}

/**
 * The Viterbi algorithm of section 4.3, at O(m²) a position. Of equally good states it takes the first.
 * Unlike the paper it keeps ρ relative to its largest entry, so that no huge term takes the later digits.
 * @param logInitial The scores before the first observation, if they are not the model's.
 */
export function viterbiPath(
  { model, scores, origins, path }: Trellis,
  logInitial: Float64Array = model.initial.map(Math.log),
): Path {
  const { states } = model;
  let previous = new Float64Array(states);
  let current = new Float64Array(states);
  let leader = 0;
  for (let k = 0, row = 0; k < path.length; k++, row += states) {
    const { logMatrix } = regimeAt(model, k);
    const shift = previous[leader];
    let highest = -Infinity;
    for (let i = 0; i < states; i++) {
      let best = k === 0 ? logInitial[i] : previous[0] + logMatrix[i];
      let origin = 0;
      for (let j = 1; j < states && k > 0; j++) {
        const candidate = previous[j] + logMatrix[j * states + i];
        if (candidate > best) {
          best = candidate;
          origin = j;
        }
      }
      origins[row + i] = origin;
      current[i] = best - shift + scores[row + i];
      if (current[i] > highest) {
        highest = current[i];
        leader = i;
      }
    }
    if (highest === -Infinity) throw new ImpossibleSeriesError(k + 1);
    const spare = previous;
    previous = current;
    current = spare;
  }
  for (let k = path.length - 1, state = leader; k >= 0; k--) {
    path[k] = state;
    state = origins[k * states + state];
  }
  return path;
}

export const textbookViterbi: Decoder<unknown, Trellis> = {
  prepare({ model, observations }, _options, workspace) {
    const cells = observations.length * model.states;
    return {
      model,
      scores: logDensities(model, observations, workspace.float64(cells)),
      origins: workspace.uint8(cells),
      path: workspace.uint8(observations.length),
    };
  },
  decode: (trellis) => viterbiPath(trellis),
};
