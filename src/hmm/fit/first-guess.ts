import type { Joined } from '../series.js';
import { BaumWelch, normalised, type Climb, type Guess } from './baum-welch.js';
import type { Estimator } from './estimator.js';
import { labellings } from './labellings.js';

/** A long series is tried out on this many stretches of this length, spread evenly over it. */
const STRETCHES = 150;
const STRETCH = 200;
/** Every guess takes a few steps, and the best few of them take more. */
const ROUNDS = [
  { steps: 5, kept: 3 },
  { steps: 30, kept: 1 },
];

/** The observed values to try guesses on. Closing the gaps blurs the transitions, which later steps mend. */
function trialData(values: Float64Array): Joined {
  const observed = values.filter((value) => !Number.isNaN(value));
  if (observed.length <= STRETCHES * STRETCH) return { values: observed, ends: [observed.length] };
  const stride = (observed.length - STRETCH) / (STRETCHES - 1);
  const sample = new Float64Array(STRETCHES * STRETCH).map(
    (_, k) => observed[Math.floor(Math.floor(k / STRETCH) * stride) + (k % STRETCH)],
  );
  return { values: sample, ends: Array.from({ length: STRETCHES }, (_, i) => (i + 1) * STRETCH) };
}

/** Opens every start, move and symbol, since Baum–Welch never leaves a zero. */
function loosened({ transition, emissions }: Omit<Guess, 'initial'>, estimator: Estimator): Guess {
  return {
    initial: emissions.map(() => 1 / emissions.length),
    transition: transition.map((row) => normalised(row.map((entry) => entry + 1e-5)) ?? row),
    emissions: emissions.map(estimator.loosen),
  };
}

/** The model that a labelling stands for. A state without positions gets the estimate from all of them. */
function guessFrom(values: Float64Array, labels: Uint8Array, states: number, estimator: Estimator): Guess {
  const moves = Array.from({ length: states }, () => Array<number>(states).fill(1));
  for (let k = 1; k < labels.length; k++) moves[labels[k - 1]][labels[k]]++;
  const emissions = moves.map((_, state) => {
    const size = labels.reduce((count, label) => count + Number(label === state), 0);
    const weightOf = (label: number): number =>
      size === 0 ? 1 / labels.length : Number(label === state) / size;
    return estimator.estimate(values, new Float64Array(labels).map(weightOf));
  });
  return loosened({ transition: moves.map((row) => normalised(row) ?? row), emissions }, estimator);
}

/**
 * A start for Baum–Welch from the number of states alone: the winner of a short race between rough guesses.
 * A guess with a collapsed state owes its likelihood to the variance floor, and wins only if all have one.
 */
export function firstGuess(
  values: Float64Array,
  states: number,
  emission: string,
  estimator: Estimator,
): Guess {
  const trial = trialData(values);
  const fitter = new BaumWelch(trial, states, emission, estimator);

  const collapses = ({ guess }: Climb): number =>
    Number(guess.emissions.some((state) => estimator.collapse?.(state)));
  const height = ({ logLikelihoods }: Climb): number => logLikelihoods[logLikelihoods.length - 1];
  let guesses = labellings(trial.values, estimator.features, states).map((labels) =>
    guessFrom(trial.values, labels, states, estimator),
  );
  for (const { steps, kept } of ROUNDS) {
    guesses = guesses
      .map((guess) => fitter.climb(guess, steps, 1e-3))
      .sort((one, other) => collapses(one) - collapses(other) || height(other) - height(one))
      .slice(0, kept)
      .map(({ guess }) => guess);
  }
  return loosened(guesses[0], estimator);
}
