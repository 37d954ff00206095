import { InputError } from '../../errors.js';
import { DEFAULT_EMISSION, emissionFamilies, familiesWhere } from '../emissions/index.js';
import { checkSize, MAX_STATES } from '../limits.js';
import { createModel, regimeSpecs, type ModelSpec } from '../model.js';
import { joinSeries } from '../series.js';
import { BaumWelch, type Guess } from './baum-welch.js';
import type { Estimator } from './estimator.js';
import { firstGuess } from './first-guess.js';

/** Fitting stops when a step gains at most this much log-likelihood per observation. */
const TOLERANCE = 1e-9;

/** Where a fit starts: at a model, or at a guess made from the number of states and the family (`normal`). */
export type FitStart = ModelSpec | { readonly states: number; readonly emission?: string };

export interface FitOptions {
  /** The most Baum–Welch steps to take; 500 if left out. */
  readonly maxSteps?: number;
  readonly onStep?: (step: number, logLikelihood: number) => void;
}

export interface Fit {
  /** In the form of a model file, with its states in order of their means. */
  readonly model: ModelSpec;
  /** Of the start, and after each step. The last is that of `model`. */
  readonly logLikelihoods: readonly number[];
  /** Whether the stopping rule ended the fit, rather than `maxSteps`. */
  readonly converged: boolean;
  /** Sentences on states that the data do not support. They count states from 1. */
  readonly warnings: readonly string[];
}

function statesOf(start: FitStart): number {
  if ('transition' in start) return createModel(start).states;
  if (Number.isInteger(start.states) && start.states >= 2 && start.states <= MAX_STATES) return start.states;
  throw new InputError(`A model has 2 to ${MAX_STATES} states, not ${start.states}.`);
}

function guessOf(start: ModelSpec, estimator: Estimator): Guess {
  const { states, initial, regimes } = createModel(start);
  if (regimes.length > 1) throw new InputError('Transitions that change along the series cannot be fitted.');
  const [{ matrix }] = regimeSpecs(start.transition);
  return { initial: [...initial], transition: matrix, emissions: estimator.unpack(start, states) };
}

/**
 * Estimates a model by Baum–Welch. No step lowers the likelihood, and zeros of the start stay zero.
 * @param observations One series, or a list of independent series that share the model. NaN is a gap.
 * @example fitModel(y, { states: 3 }).model
 */
export function fitModel(
  observations: ArrayLike<number> | readonly ArrayLike<number>[],
  start: FitStart,
  { maxSteps = 500, onStep }: FitOptions = {},
): Fit {
  const { emission = DEFAULT_EMISSION } = start;
  const estimatorFor = emissionFamilies[emission]?.estimator;
  if (!estimatorFor) {
    const known = familiesWhere(({ estimator }) => estimator).join(', ');
    throw new InputError(`The emission "${emission}" cannot be fitted. These can: ${known}.`);
  }
  const states = statesOf(start);
  const isList =
    Array.isArray(observations) && typeof observations[0] === 'object' && observations[0] !== null;
  const series = (isList ? observations : [observations]) as ArrayLike<number>[];
  const data = joinSeries(series.filter(({ length }) => length > 0));
  checkSize(data.values.length, states);
  const observed = data.values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  const needed = 'transition' in start ? 1 : states;
  if (observed < needed) throw new InputError(`The series has ${observed} observed values: too few to fit.`);

  const estimator = estimatorFor(data.values, 'transition' in start ? start : undefined);
  const first =
    'transition' in start ? guessOf(start, estimator) : firstGuess(data.values, states, emission, estimator);
  const fitter = new BaumWelch(data, states, emission, estimator);
  const { guess, sizes, ...course } = fitter.climb(first, maxSteps, TOLERANCE * observed, onStep);

  const means = guess.emissions.map(estimator.mean);
  const order = means.map((_, i) => i).sort((a, b) => means[a] - means[b]);
  const ordered = <T>(list: readonly T[]): T[] => order.map((i) => list[i]);
  const warnings = order.flatMap((i, place) => {
    const fault =
      sizes[i] < 0.5
        ? 'explains none of the data, so its parameters are no estimates. Start it nearer, or try fewer states'
        : estimator.collapse?.(guess.emissions[i]);
    return fault === undefined ? [] : [`State ${place + 1} ${fault}.`];
  });
  const model = fitter.specOf({
    initial: ordered(guess.initial),
    transition: ordered(guess.transition).map(ordered),
    emissions: ordered(guess.emissions),
  });
  return { model, ...course, warnings };
}
