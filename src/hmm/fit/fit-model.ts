import { InputError } from '../../errors.js';
import { withWorkspace, type Workspace } from '../../kernels/workspace.js';
import { DEFAULT_EMISSION, emissionCost, emissionFamilies, familiesWhere } from '../emissions/index.js';
import { checkSize, MAX_STATES } from '../limits.js';
import { createModel, regimeSpecs, type ModelSpec } from '../model.js';
import { toSeries } from '../series.js';
import { climb, score, type ClimbOptions } from './baum-welch.js';
import { MOST_SEARCHED, prepareFit, type FitData } from './data.js';
import { Expectation, expectationBytes } from './expectation.js';
import { describeFit, type Fit } from './fit.js';
import { growBytes, fitsFromSamples, fitsOf } from './grow.js';
import { normalised, type Guess } from './guess.js';

export type { Fit };

/** Fitting stops when a step gains at most this much log-likelihood per observation. */
const TOLERANCE = 1e-9;

/** One series, or a list of independent series that share the model. NaN is a gap. */
export type Observations = ArrayLike<number> | readonly ArrayLike<number>[];

/** Where a fit starts: at a model, or at a guess made from the number of states and the family (`normal`). */
export type FitStart = ModelSpec | { readonly states: number; readonly emission?: string };

export interface FitOptions {
  /** The most Baum–Welch steps to take; 500 if left out. */
  readonly maxSteps?: number;
  readonly onStep?: (step: number, logLikelihood: number) => void;
}

/** Within the package a caller may lend a workspace with `fitBytes` to spare, and gets them back. */
type Options = FitOptions & { readonly workspace?: Workspace };

/** The most that a fit takes from its workspace, for `series` series of `length` values in all. */
export function fitBytes(length: number, states: number, series = 1): number {
  const searched = Math.min(length, MOST_SEARCHED);
  const onSamples = length > MOST_SEARCHED ? 2 * expectationBytes(searched, states, 1) : 0;
  return 8 * searched + expectationBytes(length, states, series) + onSamples + growBytes(searched) + 4096;
}

/** About what a fit from the number of states takes, on the same scale as a method's `cost`. */
export function fitNanoseconds(length: number, states: number, emission: string): number {
  const step = (size: number): number => 5 + size * (2.4 + 0.6 * size + emissionCost(emission).density / 4);
  let search = 0;
  for (let size = 2; size <= states; size++) search += 60 * step(2) + 90 * step(size);
  const onAll = length > MOST_SEARCHED ? 15 * length * step(states) : 0;
  return (Math.min(length, MOST_SEARCHED) + 2000) * search + onAll;
}

function dataOf(observations: Observations, emission = DEFAULT_EMISSION): FitData {
  const isList =
    Array.isArray(observations) && typeof observations[0] === 'object' && observations[0] !== null;
  const all = (isList ? observations : [observations]) as ArrayLike<number>[];
  const estimatorFor = emissionFamilies[emission]?.estimator;
  if (!estimatorFor) {
    const known = familiesWhere(({ estimator }) => estimator).join(', ');
    throw new InputError(`The emission "${emission}" cannot be fitted. These can: ${known}.`);
  }
  const series = all.filter(({ length }) => length > 0).map(toSeries);
  return { series, length: series.reduce((sum, { length }) => sum + length, 0), emission, estimatorFor };
}

function inWorkspace<T>(
  data: FitData,
  states: number,
  options: Options,
  work: (workspace: Workspace) => T,
): T {
  checkSize(data.length, states);
  return (
    options.workspace?.scoped(work) ?? withWorkspace(fitBytes(data.length, states, data.series.length), work)
  );
}

function climbOptions({ maxSteps = 500, onStep }: FitOptions, leaps: boolean): ClimbOptions {
  return { maxSteps, onStep, leaps, tolerance: TOLERANCE };
}

function guessOf(start: ModelSpec): Guess {
  const { initial, regimes, emission } = createModel(start);
  if (regimes.length > 1) throw new InputError('Transitions that change along the series cannot be fitted.');
  const lists = Object.values(emission.parameters ?? {}) as (number | number[])[][];
  return {
    initial: [...initial],
    transition: regimeSpecs(start.transition)[0].matrix.map((row) => normalised(row)),
    emissions: Array.from(initial, (_, i) => lists.flatMap((list) => list[i])),
  };
}

/**
 * Fits each number of states from `from` to `to`. None has a lower likelihood than the one before it.
 * @example fitRange(y, { from: 1, to: 5 }).map(({ bic }) => bic)
 */
export function fitRange(
  observations: Observations,
  { from, to, emission }: { readonly from: number; readonly to: number; readonly emission?: string },
  options: Options = {},
): Fit[] {
  for (const states of [from, to]) {
    if (Number.isInteger(states) && states >= 1 && states <= MAX_STATES) continue;
    throw new InputError(`A model has 1 to ${MAX_STATES} states, not ${states}.`);
  }
  if (from > to) throw new InputError(`The numbers of states must rise, but run from ${from} to ${to}.`);
  const given = dataOf(observations, emission);
  return inWorkspace(given, to, options, (workspace) => {
    const { fitting, samples } = prepareFit(given, workspace);
    const data = new Expectation(given.series, to, fitting);
    if (data.observed < to) {
      throw new InputError(`The series has ${data.observed} observed values: too few to fit.`);
    }
    const fitOf = given.length > MOST_SEARCHED ? fitsFromSamples(data, samples) : fitsOf(data, samples[0]);
    const climbs = climbOptions(options, true);
    return Array.from({ length: to - from + 1 }, (_, i) =>
      describeFit(data, fitOf(from + i, climbs), given.emission),
    );
  });
}

/**
 * Estimates a model by Baum–Welch. No step lowers the likelihood, and zeros of the start stay zero.
 * @example fitModel(y, { states: 3 }).model
 */
export function fitModel(observations: Observations, start: FitStart, options: Options = {}): Fit {
  if (!('transition' in start)) {
    const { states, emission } = start;
    return fitRange(observations, { from: states, to: states, emission }, options)[0];
  }
  const given = dataOf(observations, start.emission);
  const first = guessOf(start);
  const states = first.initial.length;
  return inWorkspace(given, states, options, (workspace) => {
    const data = new Expectation(given.series, states, prepareFit(given, workspace, start).fitting);
    const climbed = climb(data, score(data, first), climbOptions(options, false));
    return describeFit(data, climbed, given.emission, first);
  });
}
