import { z } from 'zod';
import { regimeAt } from '../../hmm/model.js';
import { cumulativeSums, segmentScores, type CumulativeSums } from '../cumulative-sums.js';
import type { Decoder, Method } from '../decoder.js';
import { qats } from '../qats/index.js';
import { layOutSums } from '../tuned-input/sums.js';
import { viterbi } from '../viterbi.js';
import { createGrid, onLevels, type Grid, type Levels } from './levels.js';

/** Viterbi over blocks, each of which costs one difference of the cumulative sums. */
function solve(
  data: CumulativeSums,
  { cuts, states: chosen }: Grid,
  origins: Uint8Array,
  blocks: number,
): boolean {
  const { states, initial } = data.model;
  const inBlock = new Float64Array(states);
  let previous = new Float64Array(states);
  let current = new Float64Array(states);
  for (let block = 0; block < blocks; block++) {
    const { logMatrix } = regimeAt(data.model, cuts[block]);
    segmentScores(data, cuts[block], cuts[block + 1], inBlock);
    for (let j = 0; j < states; j++) {
      let best = block === 0 ? Math.log(initial[j]) : -Infinity;
      for (let i = 0; i < states && block > 0; i++) {
        const candidate = previous[i] + logMatrix[i * states + j];
        if (candidate <= best) continue;
        best = candidate;
        origins[block * states + j] = i;
      }
      current[j] = best + inBlock[j];
    }
    [previous, current] = [current, previous];
  }
  let state = previous.indexOf(Math.max(...previous));
  if (previous[state] === -Infinity) return false;
  for (let block = blocks - 1; block >= 0; block--) {
    chosen[block] = state;
    state = origins[block * states + state];
  }
  return true;
}

function measure(
  { model: { states }, sums }: CumulativeSums,
  { cuts, states: chosen, margins }: Grid,
  blocks: number,
): void {
  for (let block = 0; block < blocks; block++) {
    const sum = (i: number): number => sums[cuts[block + 1] * states + i] - sums[cuts[block] * states + i];
    let rival = -Infinity;
    for (let i = 0; i < states; i++) if (i !== chosen[block]) rival = Math.max(rival, sum(i));
    margins[block] = sum(chosen[block]) - rival;
  }
}

/** Coarse-to-fine Viterbi, at O(m²) a block. */
const textbookCoarseViterbi: Decoder<unknown, Levels> = {
  prepare(problem, _options, workspace) {
    const { length } = problem.observations;
    const data = cumulativeSums(problem, workspace, 'barred');
    const grid = createGrid(length, workspace);
    const origins = workspace.uint8(length * problem.model.states);
    return {
      problem,
      grid,
      solver: {
        solve: (blocks) => solve(data, grid, origins, blocks),
        measure: (blocks) => measure(data, grid, blocks),
      },
    };
  },
  ...onLevels,
};

/** Coarse-to-fine Viterbi on the kernels of `kernels/assembly/blocks.ts`: O(m) a block with equally likely switches. */
const tunedCoarseViterbi: Decoder<unknown, Levels> = {
  prepare(problem, _options, workspace) {
    const { length } = problem.observations;
    const { kernels } = workspace;
    const sums = layOutSums(problem, 'barred', workspace);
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

export const coarseViterbi: Method = {
  version: 1,
  timingRevision: 2,
  isApproximate: true,
  options: z.strictObject({}),
  tuned: tunedCoarseViterbi,
  textbook: textbookCoarseViterbi,
  bytes: ({ length, states }) => (length + 2) * (12 * states + 16 * Math.ceil(states / 2) + 13),
  cost: {
    tuned: (shape) => Math.min(qats.cost.tuned(shape), 2 * viterbi.cost.tuned(shape)),
    textbook: viterbi.cost.textbook,
  },
};
