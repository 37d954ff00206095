import type { Decoder } from '../decoder.js';
import { layOutSums } from '../tuned-input/sums.js';
import { createGrid, onLevels, type Levels } from './levels.js';

/** Coarse-to-fine Viterbi on the kernels of `kernels/assembly/blocks.ts`: O(m) a block with equally likely switches. */
export const tunedCoarseViterbi: Decoder<unknown, Levels> = {
  prepare(problem, _options, workspace) {
    const { length } = problem.observations;
    const { kernels } = workspace;
    const sums = layOutSums(problem, workspace);
    const grid = createGrid(length, workspace);
    const scores = workspace.take(16 * Math.ceil(problem.model.states / 2) * length);
    const [cuts, states, margins] = [grid.cuts.byteOffset, grid.states.byteOffset, grid.margins.byteOffset];
    return {
      problem,
      grid,
      solver: {
        solve: (blocks) => kernels.blockViterbi(sums, cuts, blocks, scores, states) !== 0,
        measure: (blocks) => kernels.blockMargins(sums, cuts, blocks, states, margins),
      },
    };
  },
  ...onLevels,
};
