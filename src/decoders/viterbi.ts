import { z } from 'zod';
import { logDensities } from '../hmm/log-densities.js';
import { evidenceOf, logForward } from '../hmm/log-forward-backward.js';
import { ImpossibleSeriesError } from '../hmm/model-error.js';
import { regimeAt, type Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Polynomial } from '../hmm/shortcuts.js';
import type { Kernels, ViterbiKernel } from '../kernels/exports.js';
import type { Workspace } from '../kernels/workspace.js';
import type { Decoder, Method, Problem } from './decoder.js';
import { isEvenAndSticky, layOutLogChain } from './tuned-input/chain.js';
import { foldedTable } from './tuned-input/folded.js';
import { exactPolynomial, layOutPolynomial, KernelInput } from './tuned-input/source.js';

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

const textbookViterbi: Decoder<unknown, Trellis> = {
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

/** The quickest kernel whose conditions the chain meets, and the bytes of its trace for each row. */
function chooseKernel(model: Hmm, kernels: Kernels): [ViterbiKernel, number] {
  const { states, initial, regimes } = model;
  const [{ logMatrix: log }] = regimes;
  if (states === 2 && regimes.length === 1 && !initial.includes(0) && !log.includes(-Infinity)) {
    if (log[0] + log[3] >= log[1] + log[2]) return [kernels.viterbiTwo, 1];
  }
  return states <= 32 && isEvenAndSticky(model)
    ? [kernels.viterbiEven, states <= 8 ? 4 : states <= 16 ? 8 : 16]
    : [kernels.viterbiDense, 2 * states];
}

/**
 * Allocates all that Viterbi needs, and returns the function that runs it.
 * @param input The address of a folded table of log-scores; or with a polynomial, that of the observations.
 */
export function viterbiOver(
  { model, observations }: Problem,
  input: number,
  workspace: Workspace,
  polynomial?: Polynomial,
): () => Path {
  const { length } = observations;
  const [kernel, traceBytes] = chooseKernel(model, workspace.kernels);
  const chain = layOutLogChain(model, workspace);
  const coefficients = layOutPolynomial(polynomial, workspace);
  const trace = workspace.take(Math.ceil(length / 2) * traceBytes);
  const path = workspace.uint8(length);
  const pathAddress = path.byteOffset;
  return () => {
    if (kernel(chain, coefficients, input, length, trace, pathAddress)) return path;
    logForward(model, evidenceOf(model, observations)); // throws, naming the first impossible position
    throw new RangeError('The log-probability of every path is below the range of a double.');
  };
}

/** Viterbi on the kernels of `kernels/assembly/viterbi.ts`. */
const tunedViterbi: Decoder<unknown, () => Path> = {
  prepare(problem, _options, workspace) {
    const series = new KernelInput(problem, workspace);
    const readsY = chooseKernel(problem.model, workspace.kernels)[0] !== workspace.kernels.viterbiDense;
    const polynomial = readsY ? exactPolynomial(series, problem.observations.length) : undefined;
    const input = polynomial ? series.y : foldedTable(series, 'log-densities', workspace).byteOffset;
    return viterbiOver(problem, input, workspace, polynomial);
  },
  decode: (run) => run(),
};

export const viterbi: Method = {
  version: 1,
  timingRevision: 2,
  options: z.strictObject({}),
  tuned: tunedViterbi,
  textbook: textbookViterbi,
  bytes: ({ length, states }) => 9 * (length + 1) * states + 8 * length,
  cost: {
    tuned: ({ length, states }) => length * (1 + 0.33 * states),
    textbook: ({ length, states }) => length * (5 + 12 * states + states * states),
  },
};
