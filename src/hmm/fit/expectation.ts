// The expectation step of Baum–Welch. `kernels/assembly/baum-welch.ts` gives the recursions and the folded layout.
import type { Emission } from '../emission.js';
import { NEGLIGIBLE } from '../forward-backward.js';
import { evidenceOf, logPosteriors } from '../log-forward-backward.js';
import { regimeOf } from '../model.js';
import { writeBell, type Weighted } from './estimator.js';
import { parametersOf, type Fitting, type Guess } from './guess.js';

/** Densities are made for this many values at a time, which stay in the cache meanwhile. */
const BLOCK = 1024;
/** Whole values have their log-densities looked up, if they span no more than this. */
const MOST_LISTED = 16_384;

/** What the data say about the hidden chain under one guess. */
interface ExpectedCounts {
  readonly logLikelihood: number;
  /** The expected number of series that start in each state. */
  readonly starts: number[];
  /** The expected number of observations in each state. */
  readonly sizes: number[];
  /** The expected number of moves from each state to each. */
  readonly moves: number[][];
}

/** The doubles from one column to the next. The spare ones keep the columns from sharing the cache's sets. */
const strideOf = (places: number): number => places + 40;

/** What an `Expectation` takes from the workspace, for `series` series of `length` values in all. */
export function expectationBytes(length: number, states: number, series: number): number {
  const tables = (2 * states + 1) * strideOf(length + series);
  return 8 * (tables + states * (MOST_LISTED + 6 * states + 12)) + 4 * series + 2048;
}

/** Some series, folded, with the tables that every step on them reuses. They are taken from the workspace. */
export class Expectation {
  readonly values: Float64Array;
  /** The number of values that are no gaps. */
  readonly observed: number;
  /** The guess whose posteriors the tables hold. */
  smoothed?: Guess;
  private readonly stride: number;
  private readonly densities: Float64Array;
  private readonly posteriors: Float64Array;
  private readonly lengths: Int32Array;

  /** @param capacity The most states that a guess may have. */
  constructor(
    private readonly series: readonly Float64Array[],
    readonly capacity: number,
    readonly fitting: Fitting,
  ) {
    const { workspace } = fitting;
    this.lengths = workspace.int32(series.length);
    const values = workspace.float64(series.reduce((sum, { length }) => sum + length + (length % 2), 0));
    let place = 0;
    series.forEach((one, index) => {
      this.lengths[index] = one.length;
      for (let k = 0, mirror = one.length - 1; k <= mirror; k++, mirror--) {
        values[place++] = one[k];
        values[place++] = k < mirror ? one[mirror] : NaN;
      }
    });
    let gaps = 0;
    for (let k = 0; k < values.length; k++) if (Number.isNaN(values[k])) gaps++;
    this.values = values;
    this.observed = values.length - gaps;
    this.stride = strideOf(values.length);
    this.densities = workspace.float64(capacity * this.stride);
    this.posteriors = workspace.float64(capacity * this.stride);
  }

  /** Each observation's share in a state, under the guess that was last smoothed. */
  weighted(state: number): Weighted {
    const { values, stride, fitting } = this;
    const weights = this.posteriors.subarray(state * stride, state * stride + values.length);
    return {
      values,
      weights,
      scratch: this.densities.subarray(0, values.length),
      workspace: fitting.workspace,
    };
  }

  /** Writes the observations that are likeliest in `state` to `out`, in their order, and returns that part of it. */
  valuesIn(state: number, states: number, out: Float64Array): Float64Array {
    const { values, posteriors, stride } = this;
    let [count, first] = [0, 0];
    for (const length of this.lengths) {
      for (let k = 0; k < length; k++) {
        const place = first + placeOf(k, length);
        const own = posteriors[state * stride + place];
        let isLikeliest = own > 0;
        for (let i = 0; i < states && own <= 0.5; i++) isLikeliest &&= posteriors[i * stride + place] <= own;
        if (isLikeliest) out[count++] = values[place];
      }
      first += length + (length % 2);
    }
    return out.subarray(0, count);
  }

  emissionOf(guess: Guess): Emission {
    return this.fitting.family.create(parametersOf(guess, this.fitting), guess.emissions.length);
  }

  /** Smooths every series: by the scaled recursions, or in logarithms where scaling would lose a state. */
  smooth(guess: Guess): ExpectedCounts {
    this.smoothed = guess;
    const counts = this.fitting.workspace.scoped(() => this.smoothScaled(guess));
    return Number.isFinite(counts?.logLikelihood)
      ? (counts as ExpectedCounts)
      : this.smoothInLogarithms(guess);
  }

  /** A function that writes a state's log-densities at some values: by the kernels, from a list, or one by one. */
  private densityWriter(guess: Guess): (state: number, values: Float64Array, out: Float64Array) => void {
    const { family, workspace, range } = this.fitting;
    const emission = this.emissionOf(guess);
    const bell = emission.shortcuts?.bell;
    if (bell) return (state, values, out) => writeBell(bell, state, values, out, workspace);
    const [least, span] = [range[0], range[1] - range[0] + 1];
    if (!family.support?.whole || span > Math.min(MOST_LISTED, this.values.length)) {
      return (state, values, out) => {
        for (let k = 0; k < values.length; k++) {
          if (!Number.isNaN(values[k])) out[k] = emission.logDensity(values[k], state);
        }
      };
    }
    const listed = workspace.float64(guess.emissions.length * span);
    for (let cell = 0; cell < listed.length; cell++) {
      listed[cell] = emission.logDensity(least + (cell % span), Math.floor(cell / span));
    }
    return (state, values, out) => {
      for (let k = 0, first = state * span; k < values.length; k++)
        out[k] = listed[first + ((values[k] - least) | 0)];
    };
  }

  /** Fills the table of relative densities, and returns what their log-likelihood lacks. */
  private writeDensities(guess: Guess): number {
    const { values, densities, stride } = this;
    const { kernels } = this.fitting.workspace;
    const states = guess.emissions.length;
    const write = this.densityWriter(guess);
    let logScale = 0;
    for (let start = 0; start < values.length; start += BLOCK) {
      const block = values.subarray(start, start + BLOCK);
      for (let i = 0; i < states; i++) write(i, block, densities.subarray(i * stride + start));
      const table = densities.byteOffset + 8 * start;
      logScale += kernels.relateDensities(block.byteOffset, block.byteLength, table, 8 * stride, states);
    }
    return logScale;
  }

  private smoothScaled(guess: Guess): ExpectedCounts | undefined {
    const logScale = this.writeDensities(guess);
    if (!Number.isFinite(logScale)) return undefined;
    const { workspace } = this.fitting;
    const { initial, transition } = guess;
    const states = initial.length;
    const pairs = 2 * states * states;
    const weights = workspace.float64(2 * pairs);
    transition.forEach((row, from) =>
      row.forEach((entry, to) => {
        const [cell, mirror] = [2 * (to * states + from), 2 * (from * states + to)];
        weights[cell] = weights[mirror + 1] = weights[pairs + cell + 1] = weights[pairs + mirror] = entry;
      }),
    );
    const [moves, sums] = [pairs, 4 * states].map((length) => workspace.float64(length).fill(0));
    const job = workspace.record([
      this.lengths.length,
      ...[this.lengths, this.values, this.densities, this.posteriors].map(({ byteOffset }) => byteOffset),
      8 * this.stride,
      workspace.copy(initial.flatMap((probability) => [probability, 1])),
      ...[weights, moves, sums].map(({ byteOffset }) => byteOffset),
    ]);
    const logLikelihood = logScale + workspace.kernels.smooth(job, states);
    const movesOf = (entry: number, from: number, to: number): number => {
      const count = entry * (moves[2 * (to * states + from) + 1] + moves[2 * (from * states + to)]);
      return count > NEGLIGIBLE ? count : 0;
    };
    return {
      logLikelihood,
      starts: initial.map((_, i) => sums[2 * i]),
      sizes: initial.map((_, i) => sums[2 * (states + i)] + sums[2 * (states + i) + 1]),
      moves: transition.map((row, from) => row.map((entry, to) => movesOf(entry, from, to))),
    };
  }

  private smoothInLogarithms(guess: Guess): ExpectedCounts {
    const { densities: logs, posteriors, stride } = this;
    const states = guess.initial.length;
    const regimes = [regimeOf(0, Float64Array.from(guess.transition.flat()))];
    const model = {
      states,
      initial: Float64Array.from(guess.initial),
      regimes,
      emission: this.emissionOf(guess),
    };
    const moves = new Float64Array(states * states);
    const starts = guess.initial.map(() => 0);
    let [logLikelihood, first] = [0, 0];
    posteriors.fill(0);
    for (const one of this.series) {
      logLikelihood += logPosteriors(model, evidenceOf(model, one), logs, moves);
      for (let i = 0; i < states; i++) {
        starts[i] += Math.exp(logs[i]);
        for (let k = 0; k < one.length; k++) {
          const posterior = Number.isNaN(one[k]) ? 0 : Math.exp(logs[k * states + i]);
          if (posterior > NEGLIGIBLE) posteriors[i * stride + first + placeOf(k, one.length)] = posterior;
        }
      }
      first += one.length + (one.length % 2);
    }
    return {
      logLikelihood,
      starts,
      sizes: starts.map((_, i) => this.weighted(i).weights.reduce((sum, weight) => sum + weight)),
      moves: starts.map((_, i) => [...moves.subarray(i * states, (i + 1) * states)]),
    };
  }
}

/** Where a position lies in its folded series. */
function placeOf(position: number, length: number): number {
  return 2 * position < length ? 2 * position : 2 * (length - 1 - position) + 1;
}
