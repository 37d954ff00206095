import { InputError } from '../errors.js';
import { scaledLogLikelihood } from './forward-backward.js';
import { evidenceOf, logForward } from './log-forward-backward.js';
import { ImpossibleSeriesError } from './model-error.js';
import { regimeAt, toHmm, type Hmm, type ModelSpec } from './model.js';

/** log P(y). An impossible series throws an error that names the position. */
export function checkedLogLikelihood(model: Hmm, observations: ArrayLike<number>): number {
  const scaled = scaledLogLikelihood(model, observations);
  return Number.isNaN(scaled) ? logForward(model, evidenceOf(model, observations)) : scaled;
}

/** log P(y), summed over all paths; −∞ for an impossible series. A gap (NaN) carries no evidence. */
export function logLikelihood(given: Hmm | ModelSpec, observations: ArrayLike<number>): number {
  const model = toHmm(given);
  try {
    return checkedLogLikelihood(model, observations);
  } catch (error) {
    if (error instanceof ImpossibleSeriesError) return -Infinity;
    throw error;
  }
}

/** What position `k` adds to a path's log-probability: the move into it, and its observation. */
export function logStep(
  model: Hmm,
  observations: ArrayLike<number>,
  path: ArrayLike<number>,
  k: number,
): number {
  const state = path[k];
  const move =
    k === 0
      ? Math.log(model.initial[state])
      : regimeAt(model, k).logMatrix[path[k - 1] * model.states + state];
  return Number.isNaN(observations[k]) ? move : move + model.emission.logDensity(observations[k], state);
}

/** log P(path, y), the logarithm of the paper's complete likelihood (equation 1); −∞ for an impossible path. */
export function logProbability(
  given: Hmm | ModelSpec,
  observations: ArrayLike<number>,
  path: ArrayLike<number>,
): number {
  const model = toHmm(given);
  if (path.length !== observations.length) {
    throw new InputError(`The path has ${path.length} positions, but the series has ${observations.length}.`);
  }
  let total = 0;
  for (let k = 0; k < path.length; k++) {
    if (!(Number.isInteger(path[k]) && path[k] >= 0 && path[k] < model.states)) {
      throw new InputError(`path[${k}] is ${path[k]}, but the states are 0 to ${model.states - 1}.`);
    }
    total += logStep(model, observations, path, k);
  }
  return total;
}
