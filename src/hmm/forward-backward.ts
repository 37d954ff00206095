// The scaled forward–backward recursions (Rabiner 1989, section V.A), at O(m²) a position.
//
// Scaling alone can lose a state for good: its share underflows, and with zeros in the transition matrix nothing
// refills it when the data turn in its favour. So no share may fall below FLOOR. Both passes then overstate every
// state, the mass they make up at a position is at most FLOOR, and it is harmless while forward times backward
// stays above TRUSTED there. Otherwise the caller turns to `log-forward-backward.ts`.
import { writeLogDensities } from './log-densities.js';
import { regimeAt, type Hmm } from './model.js';

const FLOOR = 1e-100;
const LOG_FLOOR = Math.log(FLOOR);
const TRUSTED = 1e-70;

/** A posterior probability below this may be made up by the floor. */
export const NEGLIGIBLE = 1e-20;

/**
 * Fills the n × m table `out` with each density relative to the largest at its position.
 * Returns the sum of the logarithms of those largest densities.
 */
export function writeDensities(model: Hmm, observations: ArrayLike<number>, out: Float64Array): number {
  const { states } = model;
  let logScale = 0;
  for (let k = 0; k < observations.length; k++) {
    logScale += writeLogDensities(model, observations, k, out, k * states);
    for (let cell = k * states; cell < (k + 1) * states; cell++) {
      out[cell] = out[cell] > LOG_FLOOR ? Math.exp(out[cell]) : FLOOR;
    }
  }
  return logScale;
}

/**
 * out(j) = scale·Σᵢ shares(i)·matrix[i·from + j·to]: one move forwards with strides (m, 1), backwards with (1, m).
 * It makes two sums at a time, which halves the loop's overhead.
 */
function move(
  shares: Float64Array,
  matrix: Float64Array,
  from: number,
  to: number,
  scale: number,
  out: Float64Array,
): void {
  const states = shares.length;
  for (let j = 0; j < states; j += 2) {
    const next = j + 1 < states ? to : 0;
    let first = 0;
    let second = 0;
    for (let i = 0, cell = j * to; i < states; i++, cell += from) {
      const share = shares[i];
      first += share * matrix[cell];
      second += share * matrix[cell + next];
    }
    out[j] = first * scale;
    if (next > 0) out[j + 1] = second * scale;
  }
}

/** Row k of `alpha` becomes P(xₖ = i | y before k) times the density. Returns the log of the product of row sums. */
function forward(model: Hmm, densities: Float64Array, alpha: Float64Array): number {
  const { states } = model;
  const arriving = model.initial.slice();
  const shares = new Float64Array(states);
  let logProduct = 0;
  let product = 1;
  for (let k = 0, row = 0; row < densities.length; k++, row += states) {
    let sum = 0;
    for (let i = 0; i < states; i++) {
      const share = arriving[i] * densities[row + i];
      sum += alpha[row + i] = shares[i] = share > FLOOR ? share : FLOOR;
    }
    move(shares, regimeAt(model, k + 1).matrix, states, 1, 1 / sum, arriving);
    product *= sum;
    if (!(product > FLOOR && product < 1 / FLOOR)) {
      logProduct += Math.log(product);
      product = 1;
    }
  }
  return logProduct + Math.log(product);
}

/** Turns `alpha` into the posterior probabilities, in place. Returns whether they can be trusted. */
function backward(model: Hmm, densities: Float64Array, alpha: Float64Array): boolean {
  const { states } = model;
  const beta = new Float64Array(states).fill(1);
  const ahead = new Float64Array(states);
  for (let k = densities.length / states - 1, row = k * states; k >= 0; k--, row -= states) {
    let overlap = 0;
    let future = 0;
    for (let i = 0; i < states; i++) overlap += alpha[row + i] * beta[i];
    if (!(overlap > TRUSTED)) return false;
    const perOverlap = 1 / overlap;
    for (let i = 0; i < states; i++) {
      alpha[row + i] *= beta[i] * perOverlap;
      const share = beta[i] * densities[row + i];
      future += ahead[i] = share > FLOOR ? share : FLOOR;
    }
    move(ahead, regimeAt(model, k).matrix, 1, states, 1 / future, beta);
  }
  return true;
}

/**
 * Fills the n × m table `out` with P(xₖ = i | y), from the table of `writeDensities`. Returns the log-likelihood
 * less that function's result, or NaN if the result cannot be trusted.
 */
export function scaledPosteriors(model: Hmm, densities: Float64Array, out: Float64Array): number {
  const logLikelihood = forward(model, densities, out);
  return backward(model, densities, out) ? logLikelihood : NaN;
}

/**
 * The log-likelihood by the forward pass alone, or NaN if that might lose a state. It cannot where every move has a
 * fair chance: a share that underflows is then refilled at the next position.
 */
export function scaledLogLikelihood(model: Hmm, observations: ArrayLike<number>): number {
  if (!model.regimes.every(({ matrix }) => matrix.every((chance) => chance > TRUSTED))) return NaN;
  const { states } = model;
  const arriving = model.initial.slice();
  const shares = new Float64Array(states);
  let [logLikelihood, product] = [0, 1];
  for (let k = 0; k < observations.length; k++) {
    logLikelihood += writeLogDensities(model, observations, k, shares, 0);
    let sum = 0;
    for (let i = 0; i < states; i++)
      sum += shares[i] = arriving[i] * (shares[i] === 0 ? 1 : Math.exp(shares[i]));
    if (!(sum > FLOOR)) return NaN;
    move(shares, regimeAt(model, k + 1).matrix, states, 1, 1 / sum, arriving);
    if ((product *= sum) > FLOOR) continue;
    logLikelihood += Math.log(product);
    product = 1;
  }
  return logLikelihood + Math.log(product);
}
