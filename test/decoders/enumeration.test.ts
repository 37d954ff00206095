import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { logLikelihood, logProbability } from '../../src/hmm/likelihood.js';
import { evidenceOf, logPosteriors } from '../../src/hmm/log-forward-backward.js';
import { posterior } from '../../src/hmm/posterior.js';
import { enumerate, forProblems } from './random-models.js';
import { implementations } from './support.js';

const short = { runs: 500, states: 4, length: 6 };

describe.each(implementations)('%s, against the enumeration of all paths', (implementation) => {
  it('Viterbi finds a most likely path', () =>
    forProblems(short, ({ model, y }) => {
      const path = decode(model, y, { method: 'viterbi', implementation });
      expect(logProbability(model, y, path)).toBeCloseTo(enumerate(model, y).best, 9);
    }));

  it('PMAP finds a most likely state at each position', () =>
    forProblems(short, ({ model, y }) => {
      const path = decode(model, y, { method: 'pmap', implementation });
      enumerate(model, y).marginals.forEach((row, k) =>
        expect(row[path[k]]).toBeCloseTo(Math.max(...row), 10),
      );
    }));
});

it('gives the likelihood, the marginals and the expected moves of the enumeration, scaled and in logarithms', () =>
  forProblems({ ...short, runs: 200 }, ({ model, y }) => {
    const truth = enumerate(model, y);
    const moves = new Float64Array(model.states ** 2);
    for (const { path, score } of truth.paths) {
      for (let k = 1; k < y.length; k++)
        moves[path[k - 1] * model.states + path[k]] += Math.exp(score - truth.logLikelihood);
    }
    const logs = new Float64Array(y.length * model.states);
    const logMoves = new Float64Array(moves.length);
    const inLogs = {
      logLikelihood: logPosteriors(model, evidenceOf(model, y), logs, logMoves),
      probabilities: logs.map(Math.exp),
    };
    expect(logLikelihood(model, y)).toBeCloseTo(truth.logLikelihood, 9);
    for (const result of [posterior(model, y), inLogs]) {
      expect(result.logLikelihood).toBeCloseTo(truth.logLikelihood, 9);
      truth.marginals
        .flat()
        .forEach((value, cell) => expect(result.probabilities[cell]).toBeCloseTo(value, 10));
    }
    moves.forEach((value, cell) => expect(logMoves[cell]).toBeCloseTo(value, 10));
  }));
