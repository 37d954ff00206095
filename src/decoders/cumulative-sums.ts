import { writeLogDensities } from '../hmm/log-densities.js';
import { regimeIndex, type Hmm } from '../hmm/model.js';
import type { Workspace } from '../kernels/workspace.js';
import type { Problem } from './decoder.js';

/**
 * No observation counts for more than this against a state in which it is possible. A larger term would take the
 * digits of every later sum, and this one already outweighs the least likely switch a thousand times.
 */
export const WORST_TERM = -1e6;

/** The linearised data of section 2.3 and appendix C, from which any segment's score follows in O(1). */
export interface CumulativeSums {
  readonly model: Hmm;
  /** Per regime, the m values log pᵢᵢ; 0 where pᵢᵢ = 0. */
  readonly stays: readonly Float64Array[];
  /** (n + 1) × m, the paper's G + Q: row k sums log fᵢ(yₜ) + log pᵢᵢ over t < k, leaving out the zeros. */
  readonly sums: Float64Array;
  /**
   * (n + 1) × m, in place of the paper's counts F̄ and P̄: row k holds the first position at which a segment in
   * state i that ends just before k can start without meeting a zero. Absent if there is no zero.
   */
  readonly earliest: Int32Array | undefined;
}

export function stayTables({ states, regimes }: Hmm): Float64Array[] {
  return regimes.map(({ matrix, logMatrix }) => {
    const stays = new Float64Array(states);
    for (let i = 0; i < states; i++)
      stays[i] = matrix[i * (states + 1)] > 0 ? logMatrix[i * (states + 1)] : 0;
    return stays;
  });
}

export function cumulativeSums({ model, observations }: Problem, workspace: Workspace): CumulativeSums {
  const { states, regimes } = model;
  const stays = stayTables(model);
  // The kernels' spare lane reads one entry past the end.
  const sums = workspace
    .float64((observations.length + 1) * states + 1)
    .fill(0, -1)
    .fill(0, 0, states)
    .subarray(0, -1);
  let earliest: Int32Array | undefined;
  for (let k = 0, row = states; k < observations.length; k++, row += states) {
    const regime = regimeIndex(regimes, k);
    const { matrix } = regimes[regime];
    const stay = stays[regime];
    writeLogDensities(model, observations, k, sums, row);
    for (let i = 0; i < states; i++) {
      const term = sums[row + i];
      const barrier = term === -Infinity ? k + 1 : matrix[i * (states + 1)] === 0 ? k : 0;
      if (barrier > 0) earliest ??= workspace.int32(sums.length).fill(0);
      if (earliest) earliest[row + i] = Math.max(earliest[row - states + i], barrier);
      const counted = term > WORST_TERM ? term : term === -Infinity ? 0 : WORST_TERM;
      sums[row + i] = sums[row - states + i] + (counted + stay[i]);
    }
  }
  return { model, stays, sums, earliest };
}

/**
 * Writes to `out`, for each state, the log-likelihood of being in it from `start` up to but without `end`.
 * The move into `start` is not counted.
 */
export function segmentScores(data: CumulativeSums, start: number, end: number, out: Float64Array): void {
  const { model, sums, earliest } = data;
  const { states } = model;
  const stay = data.stays[regimeIndex(model.regimes, start)];
  for (let i = 0; i < states; i++) {
    const possible = earliest === undefined || start >= earliest[end * states + i];
    out[i] = possible ? sums[end * states + i] - sums[start * states + i] - stay[i] : -Infinity;
  }
}
