// The Baum–Welch algorithm (Rabiner 1989, sections III.C and V.B), over several series that share one model.
import { createModel, type Matrix, type ModelSpec } from '../model.js';
import { posterior } from '../posterior.js';
import type { Joined } from '../series.js';
import type { Estimator, StateParameters } from './estimator.js';

/** An expected count below this says nothing, and what it would estimate keeps its value. */
const LEAST_COUNT = 1e-8;

/** A model in the course of fitting. */
export interface Guess {
  readonly initial: readonly number[];
  readonly transition: Matrix;
  readonly emissions: readonly StateParameters[];
}

/** What the data say about the hidden chain under one guess. */
interface Counts {
  readonly logLikelihood: number;
  /** m: the expected number of series that start in each state. */
  readonly starts: Float64Array;
  /** m × m: the expected number of moves. */
  readonly moves: Float64Array;
}

export interface Climb {
  readonly guess: Guess;
  /** Of the start, and after each step. */
  readonly logLikelihoods: number[];
  readonly converged: boolean;
  /** The expected number of observations in each state. */
  readonly sizes: number[];
}

/** Counts as probabilities. A move that never happens keeps probability zero, so zeros stay zero. */
export function normalised(counts: ArrayLike<number>): number[] | undefined {
  const list = Array.from(counts);
  const total = list.reduce((sum, count) => sum + count);
  return total > LEAST_COUNT ? list.map((count) => count / total) : undefined;
}

/** Fits models of one size and family to one set of data, in buffers that every step reuses. */
export class BaumWelch {
  /** n × m: the posterior probabilities under the last guess. */
  private readonly probabilities: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly data: Joined,
    private readonly states: number,
    private readonly emission: string,
    private readonly estimator: Estimator,
  ) {
    this.probabilities = new Float64Array(data.values.length * states);
    this.scratch = new Float64Array(data.values.length * states);
  }

  specOf({ initial, transition, emissions }: Guess): ModelSpec {
    return { emission: this.emission, initial, transition, ...this.estimator.pack(emissions) };
  }

  /** Steps from `guess` until one gains at most `leastGain` in log-likelihood, or `maxSteps` are done. */
  climb(
    guess: Guess,
    maxSteps: number,
    leastGain: number,
    onStep?: (step: number, logLikelihood: number) => void,
  ): Climb {
    let counts = this.expect(guess);
    const logLikelihoods = [counts.logLikelihood];
    let converged = false;
    for (let step = 1; step <= maxSteps && !converged; step++) {
      guess = this.maximise(counts, guess);
      counts = this.expect(guess);
      converged = counts.logLikelihood - logLikelihoods[step - 1] <= leastGain;
      logLikelihoods.push(counts.logLikelihood);
      onStep?.(step, counts.logLikelihood);
    }
    return { guess, logLikelihoods, converged, sizes: guess.emissions.map((_, i) => this.weigh(i).size) };
  }

  private expect(guess: Guess): Counts {
    const { states } = this;
    const model = createModel(this.specOf(guess));
    const starts = new Float64Array(states);
    const moves = new Float64Array(states * states);
    let logLikelihood = 0;
    this.data.ends.forEach((end, i, ends) => {
      const start = i === 0 ? 0 : ends[i - 1];
      const buffers = [this.probabilities, this.scratch].map((all) =>
        all.subarray(start * states, end * states),
      );
      const one = posterior(model, this.data.values.subarray(start, end), buffers);
      logLikelihood += one.logLikelihood;
      for (let state = 0; state < states; state++) starts[state] += one.probabilities[state];
      for (let cell = 0; cell < moves.length; cell++) moves[cell] += one.moves[cell];
    });
    return { logLikelihood, starts, moves };
  }

  private maximise({ starts, moves }: Counts, previous: Guess): Guess {
    const { states } = this;
    return {
      initial: normalised(starts) ?? previous.initial,
      transition: previous.transition.map(
        (row, i) => normalised(moves.subarray(i * states, (i + 1) * states)) ?? row,
      ),
      emissions: previous.emissions.map((parameters, i) => {
        const { weights, size } = this.weigh(i);
        return size > LEAST_COUNT
          ? this.estimator.estimate(this.data.values, weights, parameters)
          : parameters;
      }),
    };
  }

  /** Each observation's share in a state, and the expected number of observations there. */
  private weigh(state: number): { weights: Float64Array; size: number } {
    const { values } = this.data;
    const weights = this.scratch.subarray(0, values.length);
    let size = 0;
    for (let k = 0; k < values.length; k++) {
      size += weights[k] = Number.isNaN(values[k]) ? 0 : this.probabilities[k * this.states + state];
    }
    if (size > 0) for (let k = 0; k < values.length; k++) weights[k] /= size;
    return { weights, size };
  }
}
