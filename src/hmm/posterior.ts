import { NEGLIGIBLE, scaledPosteriors, writeDensities } from './forward-backward.js';
import { evidenceOf, logPosteriors } from './log-forward-backward.js';
import type { Hmm } from './model.js';

/** What a series says about its hidden chain. */
export interface Posterior {
  readonly logLikelihood: number;
  /** n × m: entry `k * m + i` is P(xₖ = i | y), or 0 where that is below 10⁻²⁰. */
  readonly probabilities: Float64Array;
  /** m × m: entry `i * m + j` is the expected number of moves from i to j. */
  readonly moves: Float64Array;
}

/**
 * Smooths a series: by the scaled recursions, or in logarithms where scaling would lose a state.
 * @param buffers Two n × m tables to reuse. The result's `probabilities` is the first.
 */
export function posterior(
  model: Hmm,
  observations: ArrayLike<number>,
  buffers: readonly Float64Array[] = [0, 0].map(() => new Float64Array(observations.length * model.states)),
): Posterior {
  const [probabilities, densities] = buffers;
  const moves = new Float64Array(model.states ** 2);
  let logLikelihood = writeDensities(model, observations, densities);
  logLikelihood += scaledPosteriors(model, densities, probabilities, moves);
  if (Number.isNaN(logLikelihood)) {
    logLikelihood = logPosteriors(model, evidenceOf(model, observations), probabilities, moves.fill(0));
    probabilities.forEach((logProbability, cell) => (probabilities[cell] = Math.exp(logProbability)));
  }
  for (let cell = 0; cell < observations.length * model.states; cell++) {
    if (probabilities[cell] < NEGLIGIBLE) probabilities[cell] = 0;
  }
  return { logLikelihood, probabilities, moves };
}
