// The levels of coarse-to-fine Viterbi, which both implementations share.
import { evidenceOf, logForward } from '../../hmm/log-forward-backward.js';
import type { Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Problem } from '../decoder.js';
import { markDoubtfulBlocks } from './doubtful-blocks.js';

/** The first grid has this many blocks to a typical sojourn in the most fleeting state. */
const BLOCKS_PER_SOJOURN = 128;
const REFINEMENT = 8;
/** Each side of a switch keeps two strides, and at least this many positions. */
const LEAST_REACH = 24;

/** The series cut into blocks: block b runs from `cuts[b]` up to `cuts[b + 1]`. Each array has room for n blocks. */
export interface Grid {
  readonly cuts: Int32Array;
  readonly states: Uint8Array;
  readonly margins: Float64Array;
  /** The positions around which the next grid is laid. */
  readonly centres: Int32Array;
  readonly path: Path;
}

/** What an implementation does on the first `blocks` blocks of a grid. */
export interface BlockSolver {
  /** Writes the `states` of the best path that switches only at cuts. Returns false if none is possible. */
  solve(blocks: number): boolean;
  /** Writes the `margins`: by how much each block's sum in its state beats that in the best other state. */
  measure(blocks: number): void;
}

export interface Levels {
  readonly problem: Problem;
  readonly grid: Grid;
  readonly solver: BlockSolver;
}

export function createGrid(length: number, workspace: Workspace): Grid {
  return {
    cuts: workspace.int32(length + 1),
    states: workspace.uint8(length),
    margins: workspace.float64(Math.ceil(length / 2)),
    centres: workspace.int32(length + 1),
    path: workspace.uint8(length),
  };
}

function firstStride({ states, regimes }: Hmm, length: number): number {
  let exit = 1 / length;
  for (const { matrix } of regimes) {
    for (let i = 0; i < states; i++) exit = Math.max(exit, 1 - matrix[i * (states + 1)]);
  }
  return Math.max(1, Math.floor(1 / (BLOCKS_PER_SOJOURN * exit)));
}

function cutEvenly({ cuts, path }: Grid, stride: number): number {
  let blocks = 0;
  for (let cut = 0; cut < path.length; cut += stride) cuts[blocks++] = cut;
  cuts[blocks] = path.length;
  return blocks;
}

/** Lists both ends, each switch, and the middle of each doubtful block (a margin of NaN). Returns their number. */
function findCentres({ cuts, states, margins, centres }: Grid, blocks: number, doubting: boolean): number {
  let count = 0;
  for (let block = 0; block < blocks; block++) {
    if (block === 0 || states[block] !== states[block - 1]) centres[count++] = cuts[block];
    else if (doubting && Number.isNaN(margins[block]))
      centres[count++] = (cuts[block] + cuts[block + 1]) >> 1;
  }
  centres[count] = cuts[blocks];
  return count + 1;
}

/** Cuts at every `stride` within `reach` of each centre. Each centre is a cut, so the last path stays available. */
function cutAround({ cuts, centres, path }: Grid, count: number, reach: number, stride: number): number {
  const back = Math.floor(reach / stride) * stride;
  let blocks = 0;
  for (let i = 0, last = -1; i < count; i++) {
    const end = Math.min(centres[i] + reach + 1, i + 1 < count ? centres[i + 1] : path.length);
    for (let cut = centres[i] - back; cut < end; cut += stride) if (cut > last) cuts[blocks++] = last = cut;
  }
  cuts[blocks] = path.length;
  return blocks;
}

/** Writes `grid.path`, and returns the number of blocks solved on all levels. */
export function descend({ problem: { model, observations }, grid, solver }: Levels): number {
  let stride = firstStride(model, observations.length);
  let blocks = cutEvenly(grid, stride);
  let solved = blocks;
  if (!solver.solve(blocks)) {
    // Zeros may allow no path on a coarse grid. At stride 1 this is Viterbi.
    logForward(model, evidenceOf(model, observations)); // throws if the series itself is impossible
    solved += blocks = cutEvenly(grid, (stride = 1));
    solver.solve(blocks);
  }
  for (let first = true; stride > 1; first = false) {
    if (first) {
      solver.measure(blocks);
      markDoubtfulBlocks(grid.states, grid.margins, blocks, model.states);
    }
    const reach = Math.max(2 * stride, LEAST_REACH);
    stride = Math.ceil(stride / REFINEMENT);
    solved += blocks = cutAround(grid, findCentres(grid, blocks, first), reach, stride);
    solver.solve(blocks);
  }
  const { cuts, states, path } = grid;
  for (let block = 1, start = 0; block <= blocks; block++) {
    if (block < blocks && states[block] === states[block - 1]) continue;
    path.fill(states[block - 1], start, (start = cuts[block]));
  }
  return solved;
}

export const onLevels = {
  decode(levels: Levels): Path {
    descend(levels);
    return levels.grid.path;
  },
  countWork: (levels: Levels): Record<string, number> => ({ blocks: descend(levels) }),
};
