import type { Path } from '../../hmm/path.js';
import { shortcutsOf } from '../../hmm/shortcuts.js';
import type { Kernels } from '../../kernels/exports.js';
import { zerosForQats } from '../cumulative-sums.js';
import type { Decoder, Method, Problem, Shape } from '../decoder.js';
import { mendPath } from '../mend-path.js';
import { layOutSums } from '../tuned-input/sums.js';
import { qatsOptions, type QatsOptions } from './options.js';
import { textbookQats } from './textbook.js';

interface Prepared {
  readonly problem: Problem;
  readonly kernels: Kernels;
  readonly sums: number;
  readonly options: number;
  readonly pending: number;
  readonly path: Path;
}

/** Room for the search of H² and those of the seeds. */
function searchBytes(states: number, seeds: number): number {
  return (seeds + 4) * (20 + 16 * (states + 3));
}

/** QATS on the kernels of `kernels/assembly/qats/`: O(m) a probe with equally likely switches, else O(m²). */
const tunedQats: Decoder<QatsOptions, Prepared> = {
  prepare(problem, { seeds, minWindow, maxAlternations, rotate, step }, workspace) {
    const { length } = problem.observations;
    const scratch = workspace.take(searchBytes(problem.model.states, seeds));
    const options = workspace.record([seeds, minWindow, maxAlternations, Number(rotate), scratch], [step]);
    const sums = layOutSums(problem, zerosForQats(problem.model), workspace);
    const pending = workspace.take(4 * length);
    return { problem, kernels: workspace.kernels, sums, options, pending, path: workspace.uint8(length) };
  },
  decode: ({ problem, kernels, sums, options, pending, path }) =>
    kernels.qats(sums, options, pending, path.byteOffset) ? path : mendPath(problem, path),
  countWork({ kernels, sums, options, pending, path }) {
    const before = kernels.countedProbes();
    kernels.qats(sums, options, pending, path.byteOffset);
    return { probes: kernels.countedProbes() - before };
  },
};

/** About the number of probes, up to a factor. */
function probes({ length, segments }: Shape): number {
  return segments * Math.log2(2 + length / segments);
}

export const qats: Method<QatsOptions> = {
  version: 2,
  onlyChanges: { 2: (emission) => shortcutsOf(emission).hasZeros },
  timingRevision: 2,
  isApproximate: true,
  options: qatsOptions,
  tuned: tunedQats,
  textbook: textbookQats,
  bytes: ({ length, states }, { seeds }) => (13 * states + 4) * (length + 2) + searchBytes(states, seeds),
  cost: {
    // A probe costs more once the running sums have outgrown the caches.
    tuned: (shape) =>
      1.1 * shape.length + probes(shape) * ((shape.length > 5e5 ? 180 : 90) + 38 * shape.states),
    textbook: (shape) => 11 * shape.length * shape.states + probes(shape) * (1000 + 41 * shape.states ** 3),
  },
};
