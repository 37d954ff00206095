// Finds a fit from the number of states alone, by growing it a state at a time. Baum–Welch climbs to the nearest
// maximum only, so at each size many starts race for a few steps: splits of the last fit's states, and fresh guesses.
import { climb, score, type Climb, type ClimbOptions, type Scored } from './baum-welch.js';
import { Expectation, expectationBytes } from './expectation.js';
import { firstGuesses, firstGuessesBytes } from './first-guesses.js';
import { loosened, normalised, TWIN_GAIN, withSplit, withTwin, type Guess } from './guess.js';

/** In each round of a race every guess takes some steps, and the best few go on. */
type Rounds = readonly { readonly steps: number; readonly kept: number }[];

const SPLIT_ROUNDS: Rounds = [
  { steps: 1, kept: 4 },
  { steps: 3, kept: 1 },
];
const ROUNDS: Rounds = [
  { steps: 1, kept: 6 },
  { steps: 3, kept: 3 },
  { steps: 12, kept: 3 },
];
/** Of the splits of all states, so many go on to the race. */
const SPLITS_KEPT = 3;
/** A guess in a race rests once a step gains no more than this per observation. */
const RACE_TOLERANCE = 1e-6;

/** A sample's fit is only a start, and needs no more. */
const ON_SAMPLES: ClimbOptions = { maxSteps: 40, tolerance: 1e-6, leaps: true };
/** A state that gains this much log-likelihood on the samples is sure to gain on all the data. */
const DECISIVE_GAIN = 100;

/** What growing a fit on `length` values takes from the workspace, beside their `Expectation`. */
export const growBytes = (length: number): number =>
  8 * length + firstGuessesBytes(length) + expectationBytes(length, 2, 1);

/** The log-likelihood, less what collapsed states owe to their floor. */
function merit({ logLikelihood, sizes, collapses }: Scored): number {
  return collapses.reduce((sum, collapse, i) => sum - sizes[i] * (collapse?.unearned ?? 0), logLikelihood);
}

/**
 * The guesses that are left after the last round, the best first. The likeliest always stays, if only at the end:
 * where the fit before had collapsed states, it may be the only one that can pass it.
 */
function race(data: Expectation, guesses: readonly Guess[], rounds: Rounds): Scored[] {
  let field = guesses.map((guess) => score(data, guess));
  for (const { steps, kept } of rounds) {
    const ranked = field
      .map((scored) => climb(data, scored, { maxSteps: steps, tolerance: RACE_TOLERANCE, leaps: true }))
      .sort((one, other) => merit(other) - merit(one))
      .filter((scored, place, all) => place === 0 || merit(all[place - 1]) - merit(scored) > 1e-3);
    const likeliest = ranked.reduce((best, scored) =>
      scored.logLikelihood > best.logLikelihood ? scored : best,
    );
    field = ranked.filter((scored, place) => place < kept || scored === likeliest);
  }
  return field;
}

/** The best two states for the observations of one, and how much they gain. */
function bestSplit(values: Float64Array, { fitting }: Expectation): { parts: Guess; gain: number } {
  return fitting.workspace.scoped(() => {
    const data = new Expectation([values], 2, fitting);
    const [whole] = race(data, firstGuesses(values, 1, fitting), SPLIT_ROUNDS);
    const [best] = race(data, firstGuesses(values, 2, fitting), SPLIT_ROUNDS);
    return { parts: { ...best.next, initial: normalised(best.sizes) }, gain: merit(best) - merit(whole) };
  });
}

/** The fit with each of its most promising states split in two. */
function splits(data: Expectation, { guess }: Scored): Guess[] {
  const { fitting } = data;
  const states = guess.emissions.length;
  if (data.smoothed !== guess) data.smooth(guess);
  return fitting.workspace.scoped((workspace) => {
    const room = workspace.float64(data.observed);
    return guess.emissions
      .flatMap((_, state) => {
        const values = data.valuesIn(state, states, room);
        return values.length < 2 ? [] : [{ state, ...bestSplit(values, data) }];
      })
      .sort((one, other) => other.gain - one.gain)
      .slice(0, SPLITS_KEPT)
      .map(({ state, parts }) => loosened(withSplit(guess, state, parts), fitting));
  });
}

/** Climbs from each start in turn until one passes the fit with a state fewer. If none does, that fit gets a twin. */
function climbPast(
  data: Expectation,
  starts: readonly Scored[],
  smaller: Climb | undefined,
  options: ClimbOptions,
): Climb {
  for (const start of starts) {
    const fit = climb(data, start, options);
    if (!smaller || fit.logLikelihood > smaller.logLikelihood + TWIN_GAIN) return fit;
  }
  return climb(data, score(data, withTwin((smaller as Climb).guess)), options);
}

/** Gives the fit with a number of states. Each is made once, and only one that is asked for reports its steps. */
type Fits = (states: number, options: ClimbOptions) => Climb;

const quietly = (options: ClimbOptions): ClimbOptions => ({ ...options, onStep: undefined });

/** @param observed The same values as in `data`, end to end and without gaps. */
export function fitsOf(data: Expectation, observed: Float64Array): Fits {
  const fits: Climb[] = [];
  return function fitOf(states, options): Climb {
    if (fits[states]) return fits[states];
    const smaller = states > 1 ? fitOf(states - 1, quietly(options)) : undefined;
    // The fresh guesses of two states are the splits of one.
    const guesses = [
      ...(smaller && states > 2 ? splits(data, smaller) : []),
      ...firstGuesses(observed, states, data.fitting),
    ];
    return (fits[states] = climbPast(data, race(data, guesses, ROUNDS), smaller, options));
  };
}

/** Grows a fit on each sample, and climbs on from the better one. A smaller fit is made only if it might be higher. */
export function fitsFromSamples(data: Expectation, samples: readonly Float64Array[]): Fits {
  const { capacity, fitting } = data;
  const grown = samples.map((sample) => fitsOf(new Expectation([sample], capacity, fitting), sample));
  const gainOf = (fitOf: Fits, states: number): number =>
    merit(fitOf(states, ON_SAMPLES)) - merit(fitOf(states - 1, ON_SAMPLES));
  const fits: Climb[] = [];
  return function fitOf(states, options): Climb {
    if (fits[states]) return fits[states];
    const isInDoubt = states > 1 && grown.some((one) => gainOf(one, states) < DECISIVE_GAIN);
    const smaller = isInDoubt ? fitOf(states - 1, quietly(options)) : fits[states - 1];
    const guesses = grown.map((one) => loosened(one(states, ON_SAMPLES).guess, fitting));
    const starts = race(data, guesses, guesses.length > 1 ? [{ steps: 2, kept: 1 }] : []);
    return (fits[states] = climbPast(data, starts, smaller, options));
  };
}
