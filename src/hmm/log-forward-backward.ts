// The forward–backward recursions in logarithms: slower than the scaled ones, and right at any range.
import { writeLogDensities } from './log-densities.js';
import { ImpossibleSeriesError } from './model-error.js';
import { regimeAt, type Hmm, type Regime } from './model.js';

/** The log-densities of a series, one position at a time. */
export interface LogDensitySource {
  readonly length: number;
  /** Writes the m values of a position, each less some shift, and returns the shift. */
  write(position: number, out: Float64Array): number;
}

export function evidenceOf(model: Hmm, observations: ArrayLike<number>): LogDensitySource {
  return {
    length: observations.length,
    write: (position, out) => writeLogDensities(model, observations, position, out, 0),
  };
}

/** log Σ exp(values[i]), without overflow. */
function logSumExp(values: Float64Array): number {
  let largest = -Infinity;
  for (const value of values) if (value > largest) largest = value;
  if (largest === -Infinity) return largest;
  let sum = 0;
  for (const value of values) sum += Math.exp(value - largest);
  return largest + Math.log(sum);
}

/** Shifts logarithms so that their exponentials sum to 1, and returns the shift. */
function normalise(logs: Float64Array): number {
  const total = logSumExp(logs);
  for (let i = 0; i < logs.length; i++) logs[i] -= total;
  return total;
}

/** Returns a function that carries normalised logarithms over one move, forwards or backwards, in place. */
function mover(states: number, forwards: boolean): (logs: Float64Array, regime: Regime) => void {
  const [fromStride, toStride] = forwards ? [states, 1] : [1, states];
  const [before, plain, terms] = [0, 0, 0].map(() => new Float64Array(states));
  return (logs, { matrix, logMatrix }) => {
    before.set(logs);
    for (let i = 0; i < states; i++) plain[i] = Math.exp(before[i]);
    for (let j = 0; j < states; j++) {
      let sum = 0;
      for (let i = 0; i < states; i++) sum += plain[i] * matrix[i * fromStride + j * toStride];
      if (sum > 1e-280) {
        logs[j] = Math.log(sum);
        continue;
      }
      // Terms that underflowed may matter, so this state pays for m exponentials of its own.
      for (let i = 0; i < states; i++) terms[i] = before[i] + logMatrix[i * fromStride + j * toStride];
      logs[j] = logSumExp(terms);
    }
  };
}

/**
 * The forward pass. Returns the log-likelihood, or throws at the first position that makes the series impossible.
 * @param filtered If given, n × m: receives log P(xₖ = i | y up to k).
 */
export function logForward(model: Hmm, evidence: LogDensitySource, filtered?: Float64Array): number {
  const { states } = model;
  const move = mover(states, true);
  const current = model.initial.map(Math.log);
  const density = new Float64Array(states);
  let logLikelihood = 0;
  for (let k = 0; k < evidence.length; k++) {
    if (k > 0) move(current, regimeAt(model, k));
    logLikelihood += evidence.write(k, density);
    for (let i = 0; i < states; i++) current[i] += density[i];
    const predicted = normalise(current);
    if (predicted === -Infinity) throw new ImpossibleSeriesError(k + 1);
    logLikelihood += predicted;
    filtered?.set(current, k * states);
  }
  return logLikelihood;
}

/**
 * Fills the n × m table `out` with log P(xₖ = i | y), and returns the log-likelihood.
 * @param moves If given, m × m: the expected number of moves from i to j is added to it.
 */
export function logPosteriors(
  model: Hmm,
  evidence: LogDensitySource,
  out: Float64Array,
  moves?: Float64Array,
): number {
  const { states } = model;
  const logLikelihood = logForward(model, evidence, out);
  const move = mover(states, false);
  const [future, row] = [0, 0].map(() => new Float64Array(states));
  const pairs = new Float64Array(states * states);
  for (let k = evidence.length - 1; k > 0; k--) {
    const regime = regimeAt(model, k);
    const previous = (k - 1) * states;
    evidence.write(k, row);
    for (let j = 0; j < states; j++) future[j] += row[j];
    normalise(future);
    if (moves) {
      regime.logMatrix.forEach((logMove, cell) => {
        pairs[cell] = out[previous + Math.floor(cell / states)] + logMove + future[cell % states];
      });
      normalise(pairs);
      pairs.forEach((logPair, cell) => (moves[cell] += Math.exp(logPair)));
    }
    move(future, regime);
    for (let i = 0; i < states; i++) row[i] = out[previous + i] + future[i];
    normalise(row);
    out.set(row, previous);
  }
  return logLikelihood;
}
