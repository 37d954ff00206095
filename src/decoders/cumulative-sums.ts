import { writeLogDensities } from '../hmm/log-densities.js';
import { regimeIndex, type Hmm } from '../hmm/model.js';
import { shortcutsOf } from '../hmm/shortcuts.js';
import type { Workspace } from '../kernels/workspace.js';
import type { Problem } from './decoder.js';

/**
 * No observation counts for more than this against a state in which it is possible. A larger term would take the
 * digits of every later sum, and this one already outweighs the least likely switch a thousand times.
 */
export const WORST_TERM = -1e6;

/**
 * What a density of zero counts for in QATS's searches. With −∞ they would have no slope to follow, and the larger
 * the penalty, the more it hides the slope that the other observations give.
 */
export const ZERO_TERM = -5;

/** How the sums treat a density of zero: as ZERO_TERM, or by barring every segment that meets it. */
export type Zeros = 'penalised' | 'barred';

/** The linearised data of section 2.3 and appendix C, from which any segment's score follows in O(1). */
export interface CumulativeSums {
  readonly model: Hmm;
  /** Per regime, the m values log pᵢᵢ; 0 where pᵢᵢ = 0. */
  readonly stays: readonly Float64Array[];
  /** (n + 1) × m, the paper's G + Q: row k sums log fᵢ(yₜ) + log pᵢᵢ over t < k, leaving out barred zeros. */
  readonly sums: Float64Array;
  /**
   * (n + 1) × m, in place of the paper's counts F̄ and P̄: row k holds the first position at which a segment in
   * state i that ends just before k can start without meeting a pᵢᵢ = 0 or a barred density. Absent if there is none.
   */
  readonly earliest: Int32Array | undefined;
  /** m × (n + 1): 255 where a state's density at a position is a penalised zero, else 0. Absent if there is none. */
  readonly zeros: Uint8Array | undefined;
}

/** QATS's treatment. Where an emission has no zeros, a log-density of −∞ comes from a wild value, and bars a state. */
export function zerosForQats({ emission }: Hmm): Zeros {
  return shortcutsOf(emission).hasZeros ? 'penalised' : 'barred';
}

export function stayTables({ states, regimes }: Hmm): Float64Array[] {
  return regimes.map(({ matrix, logMatrix }) => {
    const stays = new Float64Array(states);
    for (let i = 0; i < states; i++)
      stays[i] = matrix[i * (states + 1)] > 0 ? logMatrix[i * (states + 1)] : 0;
    return stays;
  });
}

export function cumulativeSums(
  { model, observations }: Problem,
  workspace: Workspace,
  treatment: Zeros = zerosForQats(model),
): CumulativeSums {
  const { states, regimes } = model;
  const stays = stayTables(model);
  // The kernels' spare lane reads one entry past the end.
  const sums = workspace
    .float64((observations.length + 1) * states + 1)
    .fill(0, -1)
    .fill(0, 0, states)
    .subarray(0, -1);
  const zeroTerm = treatment === 'barred' ? 0 : ZERO_TERM;
  let earliest: Int32Array | undefined;
  let zeros: Uint8Array | undefined;
  for (let k = 0, row = states; k < observations.length; k++, row += states) {
    const regime = regimeIndex(regimes, k);
    const { matrix } = regimes[regime];
    const stay = stays[regime];
    writeLogDensities(model, observations, k, sums, row);
    for (let i = 0; i < states; i++) {
      const term = sums[row + i];
      let barrier = matrix[i * (states + 1)] === 0 ? k : 0;
      if (term === -Infinity) {
        if (treatment === 'barred') barrier = k + 1;
        else (zeros ??= workspace.uint8(sums.length).fill(0))[i * (observations.length + 1) + k] = 255;
      }
      if (barrier > 0) earliest ??= workspace.int32(sums.length).fill(0);
      if (earliest) earliest[row + i] = Math.max(earliest[row - states + i], barrier);
      const counted = term > WORST_TERM ? term : term === -Infinity ? zeroTerm : WORST_TERM;
      sums[row + i] = sums[row - states + i] + (counted + stay[i]);
    }
  }
  return { model, stays, sums, earliest, zeros };
}

/** The first position from `start` up to `end` at which `state` has a penalised zero, or `end`. */
export function firstZero(
  { model, zeros }: CumulativeSums,
  start: number,
  end: number,
  state: number,
): number {
  if (zeros === undefined) return end;
  const row = (state * zeros.length) / model.states;
  const found = zeros.subarray(row + start, row + end).indexOf(255);
  return found < 0 ? end : start + found;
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
