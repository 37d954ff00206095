// The Baum–Welch algorithm (Rabiner 1989, sections III.C and V.B), over several series that share one model.
import { InputError } from '../../errors.js';
import type { Collapse } from './estimator.js';
import type { Expectation } from './expectation.js';
import { extrapolated, LEAST_COUNT, normalised, type Guess } from './guess.js';

/** A guess, with what one step on some data has found out about it. */
export interface Scored {
  readonly guess: Guess;
  readonly logLikelihood: number;
  /** The expected number of observations in each state. */
  readonly sizes: readonly number[];
  readonly collapses: readonly (Collapse | undefined)[];
  /** Where the step leads. */
  readonly next: Guess;
}

export interface Climb extends Scored {
  /** Of the start, and after each step. */
  readonly logLikelihoods: readonly number[];
  readonly converged: boolean;
}

export interface ClimbOptions {
  readonly maxSteps: number;
  /** The climb has converged when a step gains at most this much log-likelihood per observation. */
  readonly tolerance: number;
  /** Whether to leap ahead where the steps grow short. A leap that gains counts as a step. */
  readonly leaps: boolean;
  readonly onStep?: (step: number, logLikelihood: number) => void;
}

/** One expectation and one maximisation. */
export function score(data: Expectation, guess: Guess): Scored {
  const { estimator } = data.fitting;
  const { logLikelihood, starts, sizes, moves } = data.smooth(guess);
  const shares = guess.emissions.map((_, i) => data.weighted(i));
  return {
    guess,
    logLikelihood,
    sizes,
    collapses: guess.emissions.map((state, i) => estimator.collapse?.(state, shares[i])),
    next: {
      initial: normalised(starts, guess.initial),
      transition: guess.transition.map((row, i) => normalised(moves[i], row)),
      emissions: guess.emissions.map((state, i) =>
        sizes[i] > LEAST_COUNT ? estimator.estimate(shares[i], state) : state,
      ),
    },
  };
}

/** One step on from where two steps in a row are heading. Undefined if that is no model, or none of these data. */
function leap(data: Expectation, before: Scored, latest: Scored, reach: number): Scored | undefined {
  const guess = extrapolated([before.guess, latest.guess, latest.next], reach);
  try {
    data.emissionOf(guess);
    return score(data, score(data, guess).next);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Steps on from `start`, which was scored on the same data, until it has converged or `maxSteps` are done. */
export function climb(
  data: Expectation,
  start: Scored,
  { maxSteps, tolerance, leaps, onStep }: ClimbOptions,
): Climb {
  const logLikelihoods = [start.logLikelihood];
  let latest = start;
  const moveTo = (scored: Scored): void => {
    latest = scored;
    logLikelihoods.push(scored.logLikelihood);
    onStep?.(logLikelihoods.length - 1, scored.logLikelihood);
  };
  let [lastGain, longestReach, converged] = [NaN, 4, false];
  while (logLikelihoods.length <= maxSteps && !converged) {
    const before = latest;
    moveTo(score(data, before.next));
    const gain = latest.logLikelihood - before.logLikelihood;
    converged = gain <= tolerance * data.observed;
    // Near a maximum the gains shrink by the square of the factor by which the steps do.
    const reach = Math.min(1 / Math.max(1 - Math.sqrt(gain / lastGain), 0), longestReach);
    lastGain = gain;
    if (!leaps || converged || logLikelihoods.length > maxSteps || !(reach > 2)) continue;
    const landed = leap(data, before, latest, reach);
    const hasGained = landed !== undefined && landed.logLikelihood > latest.logLikelihood;
    if (hasGained) moveTo(landed);
    longestReach = hasGained ? Math.max(longestReach, 4 * reach) : Math.max(reach / 4, 3);
    lastGain = NaN;
  }
  return { ...latest, logLikelihoods, converged };
}
