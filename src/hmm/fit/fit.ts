// What a fit tells its user: the model, how it compares with others, and which of its states the data do not support.
import type { ModelSpec } from '../model.js';
import type { Climb } from './baum-welch.js';
import type { Expectation } from './expectation.js';
import { parametersOf, reordered, TWIN_GAIN, withMerged, type Guess } from './guess.js';

export interface Fit {
  /** In the form of a model file, with its states in order of their means. */
  readonly model: ModelSpec;
  /** Of the start, and after each step. The last is that of `model`. */
  readonly logLikelihoods: readonly number[];
  /** Whether the stopping rule ended the fit at a maximum: not `maxSteps`, and not two states that are the same. */
  readonly converged: boolean;
  /** Sentences on states that the data do not support. They count states from 1. */
  readonly warnings: readonly string[];
  /** The number of free parameters, those of `initial` included. A zero of a given start is not free. */
  readonly parameters: number;
  /** −2·log-likelihood + 2·`parameters`. */
  readonly aic: number;
  /** −2·log-likelihood + `parameters`·log n, where n leaves out the gaps. */
  readonly bic: number;
}

/** Whether two states give their observations all but the same densities, under the guess that was last smoothed. */
function lookAlike(data: Expectation, guess: Guess, [one, other]: readonly number[]): boolean {
  const emission = data.emissionOf(guess);
  const [first, second] = [one, other].map((state) => data.weighted(state).weights);
  let evidence = 0;
  for (let k = 0; k < first.length && evidence < 8 * TWIN_GAIN; k++) {
    const weight = first[k] + second[k];
    if (weight === 0) continue;
    const difference = emission.logDensity(data.values[k], one) - emission.logDensity(data.values[k], other);
    evidence += weight * difference * difference;
  }
  return evidence < 8 * TWIN_GAIN;
}

/** The places in `order` of the states that have a twin just after them. Alike states may still differ in their moves. */
function twinsOf(
  data: Expectation,
  { guess, sizes, logLikelihood }: Climb,
  order: readonly number[],
): number[] {
  const pairAt = (place: number): number[] => order.slice(place, place + 2);
  if (data.smoothed !== guess) data.smooth(guess);
  return [...order.slice(1).keys()]
    .filter((place) => pairAt(place).every((i) => sizes[i] >= 0.25) && lookAlike(data, guess, pairAt(place)))
    .filter(
      (place) =>
        logLikelihood - data.smooth(withMerged(guess, pairAt(place), sizes)).logLikelihood < TWIN_GAIN,
    );
}

/** @param start The start, if the user gave it. */
export function describeFit(data: Expectation, climb: Climb, emission: string, start?: Guess): Fit {
  const { guess, sizes, collapses, logLikelihood, logLikelihoods } = climb;
  const { estimator } = data.fitting;
  const means = guess.emissions.map((state) => estimator.mean?.(state) ?? state[0]);
  const order = [...means.keys()].sort((a, b) => means[a] - means[b]);
  const twins = twinsOf(data, climb, order);
  const advice = start ? 'Start them apart, or try fewer states' : 'The data support fewer states';
  const warnings = order.flatMap((i, place) => {
    if (twins.includes(place))
      return `States ${place + 1} and ${place + 2} are identical, and act as one. ${advice}.`;
    const fault =
      sizes[i] < 0.5
        ? 'explains none of the data, so its parameters are no estimates. Start it nearer, or try fewer states'
        : collapses[i]?.warning;
    return fault === undefined ? [] : `State ${place + 1} ${fault}.`;
  });

  const states = order.length;
  const chain = start
    ? [start.initial, ...start.transition].flat().filter((entry) => entry > 0).length
    : states * (states + 1);
  const parameters = chain - (states + 1) + states * (estimator.freeParameters ?? guess.emissions[0].length);
  const ordered = reordered(guess, order);
  return {
    model: {
      emission,
      initial: ordered.initial,
      transition: ordered.transition,
      ...parametersOf(ordered, data.fitting),
    },
    logLikelihoods,
    converged: climb.converged && twins.length === 0,
    warnings,
    parameters,
    aic: 2 * (parameters - logLikelihood),
    bic: parameters * Math.log(data.observed) - 2 * logLikelihood,
  };
}
