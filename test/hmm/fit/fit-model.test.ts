import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode } from '../../../src/decoders/decode.js';
import { fitModel } from '../../../src/hmm/fit/fit-model.js';
import { logLikelihood } from '../../../src/hmm/likelihood.js';
import { createModel, type ModelSpec } from '../../../src/hmm/model.js';
import { segmentsOf } from '../../../src/hmm/path.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { readSeries } from '../../../src/series/read-series.js';
import { generate, generateBytes } from '../../../src/simulate/generate.js';
import { createStream } from '../../../src/simulate/stream.js';

const sticky = (states: number, exit: number): number[][] =>
  Array.from({ length: states }, (_, i) =>
    Array.from({ length: states }, (_, j) => (i === j ? 1 - exit : exit / (states - 1))),
  );

const simulate = (spec: ModelSpec, length: number): Float64Array =>
  generate(createModel(spec), length, createStream('fit', length), new Workspace(generateBytes(length)))
    .observations;

function expectNear(found: unknown, expected: unknown, tolerance: number): void {
  const [ours, theirs] = [found, expected].map((value) => [value].flat(2) as number[]);
  expect(ours.length).toBe(theirs.length);
  ours.forEach((value, i) => expect(Math.abs(value - theirs[i])).toBeLessThan(tolerance));
}

function expectRising(logLikelihoods: readonly number[]): void {
  logLikelihoods.slice(1).forEach((value, i) => expect(value).toBeGreaterThan(logLikelihoods[i] - 1e-7));
}

describe('the array CGH data', async () => {
  const expected = JSON.parse(readFileSync('test/reference/coriell-expected.json', 'utf8'));
  const [{ observations }] = (
    await readSeries('examples/array-cgh/coriell-05296.csv', { column: 'smoothed' })
  ).groups;
  const oneStep = fitModel(observations, expected.start, { maxSteps: 1 });

  it("gives the authors' log-likelihood and their model after one step", () => {
    expect(oneStep.logLikelihoods[0]).toBeCloseTo(expected.startLogLikelihood, 6);
    for (const [key, value] of Object.entries(expected.afterOneStep))
      expectNear(oneStep.model[key], value, 1e-9);
  });

  it.each([
    ['viterbi', { method: 'viterbi' }],
    ['pmap', { method: 'pmap' }],
    ['qatsSevenSeeds', { seeds: 7 }],
    ['qatsThreeSeeds', {}],
  ])('gives their path %s', (key, options) => {
    const path = decode(createModel(oneStep.model), observations, options);
    expect(segmentsOf(path).map(({ start, state }) => [start + 1, state + 1])).toEqual(expected[key]);
  });

  it('converges without a fall, and keeps the zeros', () => {
    const { model, logLikelihoods, converged, warnings } = fitModel(observations, expected.start);
    expect([converged, warnings]).toEqual([true, []]);
    expectRising(logLikelihoods);
    expect(logLikelihoods.at(-1)).toBeCloseTo(logLikelihood(createModel(model), observations), 6);
    const { matrix } = createModel(model).regimes[0];
    expect([matrix[2], matrix[6]]).toEqual([0, 0]);
  });
});

describe('a fit from the number of states alone', () => {
  // The tolerances are about four standard errors of the least certain estimate.
  it.each([
    ['overlapping states', { transition: sticky(3, 0.01), means: [1, 2, 3], sds: [1, 1, 1] }, 0.06],
    [
      'five states',
      { transition: sticky(5, 0.02), means: [1, 2, 3, 4, 5], sds: [0.4, 0.4, 0.4, 0.4, 0.4] },
      0.04,
    ],
    [
      'rare states',
      {
        transition: [
          [0.9, 0.1, 0],
          [0.002, 0.996, 0.002],
          [0, 0.1, 0.9],
        ],
        means: [-1, 0, 1],
        sds: [0.2, 0.2, 0.2],
      },
      0.07,
    ],
    ['states that differ in spread', { transition: sticky(2, 0.01), means: [0, 0.2], sds: [0.5, 1.5] }, 0.07],
    ['a chain that alternates', { transition: sticky(2, 0.9), means: [0, 1], sds: [0.6, 0.6] }, 0.04],
    ['counts', { emission: 'poisson', transition: sticky(3, 0.02), rates: [0.2, 2, 6] }, 0.13],
    [
      'symbols',
      {
        emission: 'categorical',
        transition: sticky(2, 0.02),
        probabilities: [
          [0.6, 0.3, 0.1, 0],
          [0.1, 0.2, 0.3, 0.4],
        ],
      },
      0.03,
    ],
  ] as [string, ModelSpec, number][])('recovers %s', (_, truth, tolerance) => {
    const observations = simulate(truth, 20_000).map((value, k) => (k % 17 === 0 ? NaN : value));
    const { emission, ...parameters } = truth;
    const fit = fitModel(observations, { states: truth.transition.length, emission });
    for (const [key, value] of Object.entries(parameters)) expectNear(fit.model[key], value, tolerance);
    expect(fit.logLikelihoods.at(-1)).toBeGreaterThan(logLikelihood(createModel(truth), observations));
    expect([fit.converged, fit.warnings]).toEqual([true, []]);
  });

  it('keeps the floor below the noise of states that lie far apart', () => {
    const truth = { transition: sticky(2, 0.001), means: [1e6, 2e6], sds: [0.01, 0.01] };
    expectNear(fitModel(simulate(truth, 40_000), { states: 2 }).model.sds, truth.sds, 1e-3);
  });
});

describe('a fit of several series', () => {
  const start = { transition: sticky(2, 0.1), means: [0, 1], sds: [0.1, 0.1] };

  it('counts their starts, and no move from one to the next', () => {
    const { model } = fitModel([[0, 0.1, 1], [1.1, 0.9], [1, 1.05], [0.05]], start, { maxSteps: 1 });
    expectNear(model.initial, [0.5, 0.5], 1e-9);
    expectNear(model.transition, [0.5, 0.5, 0, 1], 1e-9);
    expectNear(model.means, [0.05, 1.01], 1e-9);
  });

  it('never lowers the likelihood, whatever the data', () => {
    const value = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 40 }), fc.constant(NaN));
    const series = fc.array(fc.array(value, { minLength: 1, maxLength: 12 }), { maxLength: 3 });
    const emission = fc.constantFrom('normal', 'poisson', 'categorical');
    fc.assert(
      fc.property(series, emission, fc.integer({ min: 2, max: 4 }), (more, emission, states) => {
        const { model, logLikelihoods } = fitModel(
          [[1, 1, 2, 3], ...more],
          { states, emission },
          { maxSteps: 30 },
        );
        expectRising(logLikelihoods);
        expect(createModel(model).states).toBe(states);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

it.each([
  [[1, 2.5], { states: 2, emission: 'poisson' }, /holds 2.5, but poisson explains only counts/],
  [
    [0, 1],
    { states: 2, emission: 'categorical' },
    /holds 0, but categorical explains only the symbols 1 to K/,
  ],
  [[0, 1], { states: 2, emission: './normal.mjs' }, /cannot be fitted/],
  [[NaN, 1], { states: 2 }, /too few/],
  [[0, 1], { states: 0 }, /1 to 255 states/],
])('refuses to fit %j from %j', (observations, start, message) => {
  expect(() => fitModel(observations, start)).toThrow(message);
});
