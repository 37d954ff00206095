import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode } from '../../../src/decoders/decode.js';
import { fitBytes, fitModel, fitRange, type Fit } from '../../../src/hmm/fit/fit-model.js';
import { logLikelihood } from '../../../src/hmm/likelihood.js';
import { createModel, type ModelSpec } from '../../../src/hmm/model.js';
import { paperModel } from '../../../src/hmm/paper-model.js';
import { segmentsOf } from '../../../src/hmm/path.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { readSeries } from '../../../src/series/read-series.js';
import { generate, generateBytes } from '../../../src/simulate/generate.js';
import { createStream } from '../../../src/simulate/stream.js';
import { separatedModel } from './separated-models.js';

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

const heightOf = ({ logLikelihoods }: Fit): number => logLikelihoods.at(-1);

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

  it('recovers heavy tails', () => {
    const truth = {
      emission: 'student-t',
      transition: sticky(2, 0.02),
      means: [0, 2],
      scales: [1, 0.5],
      df: [2, 5],
    };
    const y = simulate(truth, 8000);
    const fit = fitModel(y, { states: 2, emission: 'student-t' });
    expectNear([fit.model.means, fit.model.scales], [truth.means, truth.scales], 0.09);
    expectNear((fit.model.df as number[]).map(Math.log), truth.df.map(Math.log), 0.35);
    // At a maximum, no small change of one parameter gains.
    for (const key of ['means', 'scales', 'df']) {
      for (const change of [-0.01, 0.01]) {
        const moved = (fit.model[key] as number[]).map((value, i) => value + i * change);
        expect(logLikelihood({ ...fit.model, [key]: moved }, y)).toBeLessThan(heightOf(fit));
      }
    }
  });

  // `node scripts/fit-trial.js quality` takes 200 of these.
  it.each(Array.from({ length: 12 }, (_, i) => i + 1))('reaches the truth of the random model %i', (seed) => {
    const { model, length } = separatedModel(createStream('fit trial', seed));
    const y = simulate(model, Math.min(length, 1500));
    expect(heightOf(fitModel(y, { states: model.means.length }))).toBeGreaterThan(logLikelihood(model, y));
  });

  it('gives two dropouts a state of their own, and ends with no twins', () => {
    const y = [
      0.06, -0.1, 0.02, 0.16, -0.04, -21, 0.08, 0.06, -0.1, 0.02, -1.1, -0.98, -0.84, -1.04, -1.18, 0.02,
      0.16, -0.04, -0.18, 0.08, -23, -0.1, 0.02, 0.16, -0.04, 0.76, 0.56, 0.42, 0.68, 0.66, -0.04, -0.18,
      0.08, 0.06, -0.1, 0.02, 0.16, -0.04, -0.18, 0.08,
    ];
    const fit = fitModel(y, { states: 4 });
    expectNear(fit.model.means, [-22, -1.028, 0.004, 0.616], 1e-3);
    expect(heightOf(fit)).toBeCloseTo(8.495, 3);
    expect([fit.converged, fit.warnings]).toEqual([true, []]);
  });

  it.each([0.02, 1e-9])('finds the sd %d beside one of 100', (sd) => {
    const fit = fitModel(
      simulate(
        {
          transition: [
            [0.9, 0.1],
            [0.02, 0.98],
          ],
          means: [0, 0],
          sds: [sd, 100],
        },
        3000,
      ),
      { states: 2 },
    );
    expect(Math.min(...(fit.model.sds as number[])) / sd).toBeCloseTo(1, 0.7);
    expect(fit.warnings).toEqual([]);
  });

  it.each(['normal', 'student-t'])(
    'holds a %s state that sits on one value at the floor, and says so',
    (emission) => {
      const y = simulate({ transition: [[1]], means: [0], sds: 1 }, 600)
        .fill(0.3, 200, 300)
        .fill(0.1 + 0.2, 300, 350);
      const { model, warnings } = fitModel(y, { states: 2, emission });
      expect(warnings).toEqual([expect.stringMatching(/State 2 has shrunk onto the value 0.3,/)]);
      expect((model.sds ?? model.scales)[1]).toBeCloseTo(1e-3, 3);
    },
  );

  it('gives three values a state each', () => {
    expectNear(fitModel([1, 5, 9], { states: 3 }).model.means, [1, 5, 9], 1e-9);
  });

  it('finds the states under Cauchy noise', () => {
    const truth = {
      emission: 'student-t',
      transition: sticky(3, 0.01),
      means: [1, 2, 3],
      scales: 0.5,
      df: 1,
    };
    expectNear(
      fitModel(simulate(truth, 4000), { states: 3, emission: 'student-t' }).model.means,
      truth.means,
      0.1,
    );
  });

  it('finds a rare level that lies between the stretches of its sample, and spends no state on one glitch', () => {
    const y = simulate(paperModel({ m: 2, p: 0.001, sigma: 0.3 }), 100_000);
    for (let k = 300; k < 310; k++) y[k] += 20;
    expectNear(fitModel(y, { states: 3 }).model.means, [1, 2, 21.5], 0.8);
    const glitched = simulate(paperModel({ m: 2, p: 0.001, sigma: 1 }), 100_000).fill(130, 300, 301);
    expectNear(fitModel(glitched, { states: 2 }).model.means, [1, 2], 0.03);
  });

  it('is no lower on long data with a state that is never visited', () => {
    const y = simulate(paperModel({ m: 2, p: 0.0001, sigma: 0.5 }), 31_000);
    const [two, three] = [2, 3].map((states) => heightOf(fitModel(y, { states }, { maxSteps: 20 })));
    expect(three).toBeGreaterThanOrEqual(two);
  });

  it.each([
    ['normal', 7, 3],
    ['student-t', 501, 2],
    ['poisson', 31_001, 2],
    ['categorical', 1000, 4],
  ])(
    'fits %s in a workspace of fitBytes, which it gives back, whatever that held',
    (emission, length, states) => {
      const y = simulate({ emission: 'poisson', transition: sticky(2, 0.1), rates: [2, 9] }, length).map(
        (count) => count + 1,
      );
      y[length >> 1] = 90;
      const workspace = new Workspace(fitBytes(length, states));
      const mark = workspace.mark();
      workspace.scoped(() => workspace.uint8(workspace.free - 256).fill(255));
      expect(fitModel(y, { states, emission }, { workspace })).toEqual(fitModel(y, { states, emission }));
      expect(workspace.mark()).toBe(mark);
    },
  );

  it('keeps the floor below the noise of states that lie far apart', () => {
    const truth = { transition: sticky(2, 0.001), means: [1e6, 2e6], sds: [0.01, 0.01] };
    expectNear(fitModel(simulate(truth, 40_000), { states: 2 }).model.sds, truth.sds, 1e-3);
  });
});

describe('AIC and BIC', () => {
  it('are those of the closed form for one state', () => {
    const { model, parameters, aic, bic } = fitModel([1, 2, NaN, 6], { states: 1 });
    expectNear([model.transition, model.means, model.sds].flat(), [1, 3, Math.sqrt(14 / 3)], 1e-12);
    const deviance = 3 * (Math.log((2 * Math.PI * 14) / 3) + 1);
    expectNear([parameters, aic, bic], [2, deviance + 4, deviance + 2 * Math.log(3)], 1e-12);
  });

  it('count the free parameters alone', () => {
    const y = [1, 2, 3, 3, 1, 2];
    expect(fitModel(y, { states: 2, emission: 'categorical' }).parameters).toBe(1 + 2 + 4);
    const start = {
      initial: [1, 0],
      transition: [
        [0.5, 0.5],
        [0, 1],
      ],
      emission: 'poisson',
      rates: [1, 3],
    };
    expect(fitModel(y, start).parameters).toBe(0 + 1 + 2);
  });

  it('pick the true number of states', () => {
    const bics = fitRange(simulate(paperModel({ m: 3, p: 0.02, sigma: 0.5 }), 1500), { from: 1, to: 5 }).map(
      ({ bic }) => bic,
    );
    expect(bics.indexOf(Math.min(...bics)) + 1).toBe(3);
  });
});

describe('twin states', () => {
  it.each([
    [{ means: [1, 1], sds: 1 }],
    [
      {
        means: [1, 1 + 1e-9],
        sds: 1,
        transition: [
          [0.9, 0.1],
          [0.3, 0.7],
        ],
        initial: [0.75, 0.25],
      },
    ],
    [{ emission: 'poisson', rates: [2, 2] }],
  ])('from the start %j are not called converged', (start) => {
    const fit = fitModel([0, 1, 0, 5, 6, 5, 0, 1], { transition: sticky(2, 0.1), ...start });
    expect([fit.converged, fit.warnings]).toEqual([
      false,
      [expect.stringMatching(/States 1 and 2 are identical/)],
    ]);
  });

  it('are no twins if they differ in where they lead', () => {
    const y = Array.from({ length: 40 }, (_, k) => [1, 2, 1, 3][k % 4]);
    const transition = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(j === (i + 1) % 4)));
    const probabilities = [
      [1, 0, 0],
      [0, 1, 0],
      [1, 0, 0],
      [0, 0, 1],
    ];
    const fit = fitModel(y, { emission: 'categorical', transition, probabilities });
    expect([fit.converged, fit.warnings]).toEqual([true, []]);
  });
});

it('gives a model that decode takes', () => {
  const y = [0.1, -0.1, 0, 3.1, 2.9, 3, 0.1, -0.1];
  expect([...decode(fitModel(y, { states: 2 }).model, y)]).toEqual([0, 0, 0, 1, 1, 1, 0, 0]);
});

describe('a fit of several series', () => {
  const start = { transition: sticky(2, 0.1), means: [0, 1], sds: [0.1, 0.1] };

  it('counts their starts, and no move from one to the next', () => {
    const { model } = fitModel([[0, 0.1, 1], [1.1, 0.9], [1, 1.05], [0.05]], start, { maxSteps: 1 });
    expectNear(model.initial, [0.5, 0.5], 1e-9);
    expectNear(model.transition, [0.5, 0.5, 0, 1], 1e-9);
    expectNear(model.means, [0.05, 1.01], 1e-9);
  });

  it('never lowers the likelihood, by a step or by a state, whatever the data', () => {
    const value = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 40 }), fc.constant(NaN));
    const series = fc.array(fc.array(value, { minLength: 1, maxLength: 12 }), { maxLength: 3 });
    const emission = fc.constantFrom('normal', 'student-t', 'poisson', 'categorical');
    fc.assert(
      fc.property(series, emission, fc.integer({ min: 2, max: 4 }), (more, emission, states) => {
        const all = [[1, 1, 2, 3], ...more];
        const fits = fitRange(all, { from: 1, to: states, emission }, { maxSteps: 30 });
        expectRising(fits.map(heightOf));
        for (const fit of fits) expectRising(fit.logLikelihoods);
        const fit = fitModel(all, { states, emission }, { maxSteps: 30 });
        expect(fit).toEqual(fits.at(-1));
        expect(heightOf(fit)).toBeCloseTo(
          all.reduce((sum, y) => sum + logLikelihood(fit.model, y), 0),
          7,
        );
      }),
      { seed: 1, numRuns: 24 },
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
  [[1, Infinity], { states: 1 }, /holds Infinity/],
  [[1, 2, 1e200], { states: 2 }, /1e\+200, too extreme/],
  [[0, 1], { states: 0 }, /1 to 255 states/],
])('refuses to fit %j from %j', (observations, start, message) => {
  expect(() => fitModel(observations, start)).toThrow(message);
});
