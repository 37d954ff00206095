import type { Path } from '../../hmm/path.js';
import type { Kernels } from '../../kernels/exports.js';
import type { Decoder, Method, Problem, Shape } from '../decoder.js';
import { mendPath } from '../mend-path.js';
import { layOutSums } from '../tuned-input/sums.js';
import { qatsOptions, type QatsOptions } from './options.js';
import { textbookQats } from './textbook.js';

interface Prepared {
  readonly problem: Problem;
  readonly kernels: Kernels;
  readonly sums: number;
  /** The kernels' class `Options`: its six whole fields, and its two others. */
  readonly whole: Int32Array;
  readonly real: Float64Array;
  readonly pending: number;
  readonly path: Path;
}

const COUNTING = 4;
const PROBES = 1;

/** Room for the search of H² and those of the seeds. */
function searchBytes(states: number, seeds: number): number {
  return (seeds + 1) * (96 + 8 * (states + 2));
}

/** QATS on the kernels of `kernels/assembly/qats/`: O(m) a probe with equally likely switches, else O(m²). */
const tunedQats: Decoder<QatsOptions, Prepared> = {
  prepare(problem, { seeds, minWindow, maxAlternations, rotate, step }, workspace) {
    const { length } = problem.observations;
    const scratch = workspace.take(searchBytes(problem.model.states, seeds));
    const whole = workspace.int32(10);
    whole.set([seeds, minWindow, maxAlternations, Number(rotate), 0, scratch]);
    const real = new Float64Array(whole.buffer, whole.byteOffset + 24, 2).fill(step, 0, 1);
    const sums = layOutSums(problem, workspace);
    const pending = workspace.take(4 * length);
    return { problem, kernels: workspace.kernels, sums, whole, real, pending, path: workspace.uint8(length) };
  },
  decode: ({ problem, kernels, sums, whole, pending, path }) =>
    kernels.qats(sums, whole.byteOffset, pending, path.byteOffset) ? path : mendPath(problem, path),
  countWork({ kernels, sums, whole, real, pending, path }) {
    whole[COUNTING] = 1;
    real[PROBES] = 0;
    kernels.qats(sums, whole.byteOffset, pending, path.byteOffset);
    whole[COUNTING] = 0;
    return { probes: real[PROBES] };
  },
};

/** About the number of probes, up to a factor. */
function probes({ length, segments }: Shape): number {
  return segments * Math.log2(2 + length / segments);
}

export const qats: Method<QatsOptions> = {
  version: 1,
  timingRevision: 1,
  options: qatsOptions,
  tuned: tunedQats,
  textbook: textbookQats,
  bytes: ({ length, states }, { seeds }) => (12 * states + 4) * (length + 2) + searchBytes(states, seeds),
  cost: {
    // A probe costs more once the cumulative sums have outgrown the caches.
    tuned(shape) {
      const { length, states } = shape;
      return (
        length * states + probes(shape) * (length * states > 2.5e6 ? 350 + 130 * states : 190 + 42 * states)
      );
    },
    textbook: (shape) => 11 * shape.length * shape.states + probes(shape) * (1000 + 41 * shape.states ** 3),
  },
};
