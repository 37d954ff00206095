import { logDensities } from '../../hmm/log-densities.js';
import { regimeAt } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Decoder, Problem } from '../decoder.js';
import { failWithoutPath, wantedSegments, type SmapOptions } from './options.js';

interface Prepared {
  readonly problem: Problem;
  readonly segments: number;
  /** n × m. */
  readonly scores: Float64Array;
  /** n × s × m: the best state before state j at position k, after c switches. */
  readonly origins: Uint8Array;
  readonly path: Path;
}

/** The scores of the best paths through all positions, as an s × m table by switches made and last state. */
function forward({ problem, segments, scores, origins, path }: Prepared): Float64Array {
  const { states, initial } = problem.model;
  let previous = new Float64Array(segments * states).fill(-Infinity);
  let current = new Float64Array(segments * states);
  for (let i = 0; i < states; i++) previous[i] = Math.log(initial[i]) + scores[i];
  for (let k = 1, cell = segments * states; k < path.length; k++) {
    const { logMatrix } = regimeAt(problem.model, k);
    let shift = -Infinity;
    for (let i = 0; i < previous.length; i++) if (previous[i] > shift) shift = previous[i];
    if (shift === -Infinity) failWithoutPath(problem, segments);
    for (let c = 0; c < segments; c++) {
      for (let j = 0; j < states; j++, cell++) {
        let best = previous[c * states + j] + logMatrix[j * states + j];
        origins[cell] = j;
        for (let i = 0; i < states && c > 0; i++) {
          const candidate = previous[(c - 1) * states + i] + logMatrix[i * states + j];
          if (i === j || candidate <= best) continue;
          best = candidate;
          origins[cell] = i;
        }
        current[c * states + j] = best - shift + scores[k * states + j];
      }
    }
    [previous, current] = [current, previous];
  }
  return previous;
}

/**
 * The most likely path with exactly s segments (section 1.2, after Titsias, Holmes and Yau): Viterbi on pairs of a
 * state and a count of switches, at O(s·m²) a position.
 */
export const textbookSmap: Decoder<SmapOptions, Prepared> = {
  prepare(problem, options, workspace) {
    const { model, observations } = problem;
    const segments = wantedSegments(problem, options);
    const cells = observations.length * model.states;
    const scores = logDensities(model, observations, workspace.float64(cells));
    return {
      problem,
      segments,
      scores,
      origins: workspace.uint8(cells * segments),
      path: workspace.uint8(observations.length),
    };
  },
  decode(prepared) {
    const { problem, segments, origins, path } = prepared;
    const { states } = problem.model;
    const last = forward(prepared).subarray(-states);
    let state = last.indexOf(Math.max(...last));
    if (last[state] === -Infinity) failWithoutPath(problem, segments);
    for (let k = path.length - 1, switches = segments - 1; k >= 0; k--) {
      path[k] = state;
      state = origins[(k * segments + switches) * states + state];
      if (state !== path[k]) switches--;
    }
    return path;
  },
};
