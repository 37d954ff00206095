import { logStep } from '../hmm/likelihood.js';
import { logDensities } from '../hmm/log-densities.js';
import { ImpossibleSeriesError } from '../hmm/model-error.js';
import { regimeAt, regimeIndex } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Problem } from './decoder.js';
import { viterbiPath } from './viterbi.js';

/** Replaces `path` from `start` up to `end` by the best stretch that joins its neighbours, if there is one. */
function bridge({ model, observations }: Problem, path: Path, start: number, end: number): boolean {
  const { states } = model;
  const regimes = model.regimes
    .slice(regimeIndex(model.regimes, start), regimeIndex(model.regimes, end) + 1)
    .map((regime) => ({ ...regime, start: Math.max(regime.start - start, 0) }));
  const scores = logDensities(model, observations.subarray(start, end));
  for (let i = 0; i < states && end < path.length; i++) {
    scores[scores.length - states + i] += regimeAt(model, end).logMatrix[i * states + path[end]];
  }
  const before = path[start - 1] * states;
  const logInitial = start > 0 ? regimes[0].logMatrix.subarray(before, before + states) : undefined;
  const origins = new Uint8Array(scores.length);
  try {
    viterbiPath(
      { model: { ...model, regimes }, scores, origins, path: path.subarray(start, end) },
      logInitial,
    );
    return true;
  } catch (error) {
    if (error instanceof ImpossibleSeriesError && end - start < path.length) return false;
    throw error;
  }
}

/**
 * Makes a path possible. A greedy decoder can walk into a dead end where the model has zeros; around each
 * impossible position this runs Viterbi on a neighbourhood, doubling it until a way through exists. Once the
 * attempts have covered as many positions as the series has, it takes the whole series, so the cost is O(m²n).
 */
export function mendPath(problem: Problem, path: Path): Path {
  const { length } = path;
  let covered = 0;
  for (let k = 0; k < length; k++) {
    if (logStep(problem.model, problem.observations, path, k) > -Infinity) continue;
    for (let reach = 4; ; reach = covered > length ? length : 2 * reach) {
      covered += 2 * reach;
      if (bridge(problem, path, Math.max(k - reach, 0), Math.min(k + reach, length))) break;
    }
  }
  return path;
}
