import { z } from 'zod';
import { InputError } from '../errors.js';
import { logDensities } from '../hmm/log-densities.js';
import { evidenceOf, logForward } from '../hmm/log-forward-backward.js';
import { regimeAt } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Decoder, Method, Problem } from './decoder.js';
import { layOutLogChain } from './tuned-input/chain.js';
import { foldedTable } from './tuned-input/folded.js';
import { KernelInput } from './tuned-input/source.js';

const smapOptions = z.strictObject({
  segments: z
    .int()
    .min(1)
    .optional()
    .describe('Number of segments of the path; in a study, the true number by default'),
});

type SmapOptions = z.infer<typeof smapOptions>;

function wantedSegments({ observations, trueSegments }: Problem, options: SmapOptions): number {
  const segments = options.segments ?? trueSegments;
  if (segments === undefined) {
    throw new InputError('smap needs the option "segments", since the true number of segments is not known.');
  }
  if (segments > observations.length) {
    throw new InputError(`smap cannot cut ${observations.length} positions into ${segments} segments.`);
  }
  return segments;
}

/** Says why no path was found: the series itself is impossible, or only that number of segments. */
function failWithoutPath({ model, observations }: Problem, segments: number): never {
  logForward(model, evidenceOf(model, observations));
  throw new InputError(`No path with exactly ${segments} segments is possible under this model.`);
}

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
const textbookSmap: Decoder<SmapOptions, Prepared> = {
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

/** sMAP on the kernel of `kernels/assembly/smap.ts`. */
const tunedSmap: Decoder<SmapOptions, () => Path> = {
  prepare(problem, options, workspace) {
    const {
      model,
      observations: { length },
    } = problem;
    const segments = wantedSegments(problem, options);
    const table = foldedTable(new KernelInput(problem, workspace), 'log-densities', workspace);
    const chain = layOutLogChain(model, workspace);
    const scores = workspace.take(32 * (segments + 1) * model.states);
    const trace = workspace.take(table.length * segments);
    const path = workspace.uint8(length);
    return () =>
      workspace.kernels.smap(chain, table.byteOffset, length, segments, scores, trace, path.byteOffset)
        ? path
        : failWithoutPath(problem, segments);
  },
  decode: (run) => run(),
};

export const smap: Method<SmapOptions> = {
  version: 1,
  timingRevision: 2,
  options: smapOptions,
  tuned: tunedSmap,
  textbook: textbookSmap,
  // A byte for each position, state and number of switches.
  bytes({ length, states, segments }, options) {
    const wanted = Math.min(Math.ceil(options.segments ?? segments), length);
    return states * (length + 33) * (wanted + 8);
  },
  cost: {
    tuned: ({ length, states, segments }) => length * segments * (1 + 1.2 * states + 0.28 * states * states),
    textbook: ({ length, states, segments }) => length * segments * (5 * states + states * states),
  },
};
