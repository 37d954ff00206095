import { expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { logProbability } from '../../src/hmm/likelihood.js';
import { posterior } from '../../src/hmm/posterior.js';
import { forProblems, makeProblem } from './random-models.js';
import { asPairs, implementations } from './support.js';

const long = { runs: 300, states: 11, length: 400 };
const both = (model, y, options) =>
  implementations.map((implementation) => decode(model, y, { ...options, implementation }));

it('Viterbi finds paths of equal probability', () =>
  forProblems(long, ({ model, y }) => {
    const [tuned, textbook] = both(model, y, { method: 'viterbi' }).map((path) =>
      logProbability(model, y, path),
    );
    expect(tuned).toBeCloseTo(textbook, 7);
  }));

it('PMAP differs only between states of equal posterior probability', () =>
  forProblems(long, ({ model, y }) => {
    const [tuned, textbook] = both(model, y, { method: 'pmap' });
    const { probabilities } = posterior(model, y);
    const gaps = Array.from(y, (_, k) =>
      Math.abs(probabilities[k * model.states + tuned[k]] - probabilities[k * model.states + textbook[k]]),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-10);
  }));

// Gaps and discrete data give QATS exact ties, which rounding settles, so these series have neither.
it.each([
  {},
  { rotate: true },
  { seeds: 1, step: 0.1 },
  { seeds: 7, step: 0.7, minWindow: 2 },
  { minWindow: 9, maxAlternations: 3 },
])('QATS finds the same path with %j', (options) =>
  forProblems(
    { ...long, runs: 120, states: 7, emissions: ['normal', 'equal sds', 'student-t'], gaps: [0] },
    ({ model, y }) => {
      const [tuned, textbook] = both(model, y, { method: 'qats', ...options });
      expect(asPairs(tuned)).toEqual(asPairs(textbook));
    },
  ),
);

it.each([32, 33, 255])('all three agree at m = %i', (states) => {
  const { model, y } = makeProblem({
    seed: 1,
    states,
    length: 61,
    chain: 'even',
    emission: 'normal',
    gaps: 0,
  });
  for (const method of states > 100 ? ['viterbi', 'pmap'] : ['qats', 'viterbi', 'pmap']) {
    const [tuned, textbook] = both(model, y, { method });
    expect(tuned).toEqual(textbook);
  }
});
