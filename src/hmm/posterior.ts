import { NEGLIGIBLE, scaledPosteriors, writeDensities } from './forward-backward.js';
import { checkSize } from './limits.js';
import { evidenceOf, logPosteriors } from './log-forward-backward.js';
import { toHmm, type Hmm, type ModelSpec } from './model.js';
import { toSeries } from './series.js';

/** What a series says about its hidden chain. */
export interface Posterior {
  readonly logLikelihood: number;
  /** n × m: entry `k * m + i` is P(xₖ = i | y), or 0 where that is below 10⁻²⁰. */
  readonly probabilities: Float64Array;
}

/**
 * Smooths a series: by the scaled recursions, or in logarithms where scaling would lose a state. NaN or null is a gap.
 * @example posterior(model, y).probabilities
 */
export function posterior(
  given: Hmm | ModelSpec,
  observations: ArrayLike<number | null | undefined>,
): Posterior {
  const [model, y] = [toHmm(given), toSeries(observations)];
  checkSize(y.length, model.states);
  const [probabilities, densities] = [0, 0].map(() => new Float64Array(y.length * model.states));
  let logLikelihood = writeDensities(model, y, densities);
  logLikelihood += scaledPosteriors(model, densities, probabilities);
  if (Number.isNaN(logLikelihood)) {
    logLikelihood = logPosteriors(model, evidenceOf(model, y), probabilities);
    probabilities.forEach((logProbability, cell) => (probabilities[cell] = Math.exp(logProbability)));
  }
  for (let cell = 0; cell < probabilities.length; cell++) {
    if (probabilities[cell] < NEGLIGIBLE) probabilities[cell] = 0;
  }
  return { logLikelihood, probabilities };
}
