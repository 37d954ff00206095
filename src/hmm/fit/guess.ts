// A model in the course of fitting, and the ways to make one from another.
import type { Workspace } from '../../kernels/workspace.js';
import type { ParameterValues } from '../emission.js';
import type { Family } from '../family.js';
import type { Matrix } from '../model.js';
import type { Estimator, StateParameters } from './estimator.js';

/** What stays the same throughout a fit. */
export interface Fitting {
  readonly family: Family;
  readonly estimator: Estimator;
  readonly workspace: Workspace;
  /** The least and the largest observed value. */
  readonly range: readonly [number, number];
}

export interface Guess {
  readonly initial: readonly number[];
  readonly transition: Matrix;
  readonly emissions: readonly StateParameters[];
}

/** An expected count below this says nothing, and what it would estimate keeps its value. */
export const LEAST_COUNT = 1e-8;

/** Two states are twins if telling them apart is worth less log-likelihood than this. */
export const TWIN_GAIN = 0.01;

/** Counts as probabilities. A move that never happens keeps probability zero, so zeros stay zero. */
export function normalised(counts: readonly number[], otherwise = counts): readonly number[] {
  const total = counts.reduce((sum, count) => sum + count);
  return total > LEAST_COUNT ? counts.map((count) => count / total) : otherwise;
}

/** The emissions of a guess as the keys of a model. */
export function parametersOf({ emissions }: Guess, { family, estimator }: Fitting): ParameterValues {
  return (
    estimator.pack?.(emissions) ??
    Object.fromEntries(family.parameters.map((key, j) => [key, emissions.map((state) => state[j])]))
  );
}

/** Opens every start, move and symbol, since Baum–Welch never leaves a zero. */
export function loosened({ transition, emissions }: Omit<Guess, 'initial'>, { estimator }: Fitting): Guess {
  return {
    initial: emissions.map(() => 1 / emissions.length),
    transition: transition.map((row) => normalised(row.map((entry) => entry + 1e-5))),
    emissions: emissions.map((state) => estimator.loosen?.(state) ?? state),
  };
}

/** The states that `order` lists, in that order. */
export function reordered({ initial, transition, emissions }: Guess, order: readonly number[]): Guess {
  const pick = <T>(list: readonly T[]): T[] => order.map((i) => list[i]);
  return { initial: pick(initial), transition: pick(transition).map(pick), emissions: pick(emissions) };
}

/**
 * Replaces one state by the two of `parts`, of which the second comes last. They are entered in the proportions of
 * `parts.initial`, and are left as the state was.
 */
export function withSplit(guess: Guess, state: number, parts: Guess): Guess {
  const last = guess.emissions.length;
  const { initial, transition, emissions } = reordered(guess, [...guess.emissions.keys(), state]);
  const partOf = (i: number): number => [state, last].indexOf(i);
  const divided = (row: readonly number[], shares: readonly number[]): number[] =>
    row.map((entry, j) => entry * (shares[partOf(j)] ?? 1));
  return {
    initial: divided(initial, parts.initial),
    transition: transition.map((row, i) => divided(row, parts.transition[partOf(i)] ?? parts.initial)),
    emissions: emissions.map((own, i) => parts.emissions[partOf(i)] ?? own),
  };
}

/** One state more, which is the twin of the first: the likelihood stays the same. */
export function withTwin(guess: Guess): Guess {
  const [halves, [first]] = [[0.5, 0.5], guess.emissions];
  return withSplit(guess, 0, { initial: halves, transition: [halves, halves], emissions: [first, first] });
}

/** Makes two states alike, emissions and moves, in proportion to their sizes: they then act as one. */
export function withMerged(guess: Guess, pair: readonly number[], sizes: readonly number[]): Guess {
  const [one, other] = pair;
  const share = sizes[one] / (sizes[one] + sizes[other]);
  const merged = (rows: Matrix): Matrix => {
    const mean = rows[one].map((entry, j) => share * entry + (1 - share) * rows[other][j]);
    return rows.map((row, i) => (pair.includes(i) ? mean : row));
  };
  return { ...guess, transition: merged(guess.transition), emissions: merged(guess.emissions) };
}

/**
 * Where three guesses in a row are heading (Varadhan and Roland's SQUAREM, Scandinavian Journal of Statistics 35, 2008).
 * If each step is ρ times the one before, a `reach` of 1 / (1 − ρ) gives their limit, and 1 gives the third.
 */
export function extrapolated([first, second, third]: readonly Guess[], reach: number): Guess {
  const onward = (pick: (guess: Guess) => readonly number[]): number[] => {
    const [b, c] = [pick(second), pick(third)];
    return pick(first).map((a, j) => a + reach * (2 * (b[j] - a) + reach * (c[j] - 2 * b[j] + a)));
  };
  // A probability that fell to zero could never return.
  const probabilities = (pick: (guess: Guess) => readonly number[]): readonly number[] => {
    const latest = pick(third);
    return normalised(onward(pick).map((entry, j) => (latest[j] > 0 ? Math.max(entry, latest[j] / 100) : 0)));
  };
  return {
    initial: probabilities(({ initial }) => initial),
    transition: third.transition.map((_, i) => probabilities(({ transition }) => transition[i])),
    emissions: third.emissions.map((_, i) => onward(({ emissions }) => emissions[i])),
  };
}
