import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { expectedSegments } from '../../src/hmm/expected-segments.js';
import { logLikelihood, logProbability } from '../../src/hmm/likelihood.js';
import { logDensities } from '../../src/hmm/log-densities.js';
import { createModel, regimeAt } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';

const stay = (p) => [
  [p, 1 - p],
  [1 - p, p],
];
const base = { transition: stay(0.9), means: [0, 1], sds: [0.1, 0.1] };

describe('createModel', () => {
  it('accepts a row that misses 1 by rounding', () => {
    const row = [0.7, 0.2, 0.1];
    const model = createModel({ transition: [row, row, row], means: [0, 1, 2], sds: 1 });
    expect([...model.initial]).toEqual([1 / 3, 1 / 3, 1 / 3]);
  });

  it.each([
    [
      {
        transition: [
          [0.5, 0.5],
          [0.9, 0.2],
        ],
      },
      /transition row 2 sums to 1.1/,
    ],
    [
      {
        transition: [
          [1.5, -0.5],
          [0.5, 0.5],
        ],
      },
      /transition row 1 holds a negative/,
    ],
    [{ transition: [] }, /1 to 255 states/],
    [{ transition: [0.9, 0.1, 0.1, 0.9] }, /transition is a flat list of numbers. Give each state a row/],
    [{ transition: [{ from: 1, matrix: [0.9, 0.1, 0.1, 0.9] }] }, /entry 1 matrix is a flat list/],
    [{ emission: 'categorical', probabilities: [0.5, 0.5, 0.1, 0.9] }, /probabilities is a flat list/],
    [
      { means: [[1.5], [4.5]] },
      /means is a list of lists. Write a plain list of 2 numbers, as in \[1.5, 4.5\]/,
    ],
    [{ sds: [[[1]], [[2]]] }, /sds is a list of lists/],
    [{ initial: [[0.5, 0.5]] }, /initial is a list of lists/],
    [{ transition: 'x' }, /square matrix/],
    [{ transition: [{ from: 2, matrix: stay(0.5) }] }, /from must be 1/],
    [{ transition: [{ from: 1, matrix: stay(0.5) }, null] }, /entry 2: from/],
    [{ initial: [1] }, /initial must be a list of 2 numbers; it has 1/],
    [{ sds: [1, 0] }, /sds must be above 0/],
    [{ means: [0, NaN] }, /means holds NaN/],
    [{ emission: 'constructor' }, /no emission "constructor"/],
    [{ emission: 'poisson' }, /rates is missing/],
  ])('refuses %j', (change, message) => {
    expect(() => createModel({ ...base, ...change })).toThrow(message);
  });

  it('refuses 300 states rather than wrap their numbers', () => {
    expect(() => createModel(paperModel({ m: 300, sigma: 1, p: 0.1 }))).toThrow(/1 to 255 states/);
  });

  it('applies a regime from the move into its first position', () => {
    const transition = [
      { from: 1, matrix: stay(0.9) },
      { from: 4, matrix: stay(0.5) },
    ];
    const model = createModel({ ...base, transition });
    expect([1, 2, 3, 4].map((position) => regimeAt(model, position).matrix[0])).toEqual([0.9, 0.9, 0.5, 0.5]);
  });
});

describe('a density whose terms nearly cancel', () => {
  // The references are from R's dpois and dt.
  it.each([
    [1000000000, 1000000000, -11.2805714517612],
    [1000050000, 1000000000, -12.5305756183237],
    [1000000000000000, 1000000000000000, -18.18832673066],
    [99999, 100000, -6.67540209902312],
    [100000, 100000, -6.67540209902312],
    [1000000, 3, -11716909.0959901],
  ])('is right for the count %d at the rate %d', (count, rate, expected) => {
    const { emission } = createModel({ transition: [[1]], emission: 'poisson', rates: [rate] });
    expect(emission.logDensity(count, 0) / expected).toBeCloseTo(1, 10);
  });

  it.each([
    [3, -2.12012042549435],
    [100000, -2.04393962701795],
    [200000, -2.04393908009549],
    [1000000000000000, -2.04393853320467],
  ])('is right for a t with df = %d', (df, expected) => {
    const { emission } = createModel({ transition: [[1]], emission: 'student-t', means: [0], scales: 1, df });
    expect(emission.logDensity(1.5, 0)).toBeCloseTo(expected, 9);
  });
});

it('takes a model as plain data wherever the API takes a validated one', () => {
  const [y, path, model] = [[0, 0.1, 1], [0, 0, 1], createModel(base)];
  expect([...decode(base, y)]).toEqual(path);
  expect(logLikelihood(base, y)).toBe(logLikelihood(model, y));
  expect(logProbability(base, y, path)).toBe(logProbability(model, y, path));
  expect(logDensities(base, y)).toEqual(logDensities(model, y));
  expect(expectedSegments(base, 11)).toBeCloseTo(2, 12);
  expect(() => decode(undefined, y)).toThrow(/A model is needed/);
});

it('decodes under a model of one state, unless the series is impossible', () => {
  const model = { transition: [[1]], emission: 'poisson', rates: [2] };
  expect([...decode(model, [1, null, 3])]).toEqual([0, 0, 0]);
  expect(() => decode(model, [1, 0.5])).toThrow(/position 2 is impossible/);
});

describe('expectedSegments', () => {
  it.each([
    [1001, 2, 21],
    [1_000_001, 10, 2],
    [1, 3, 1],
  ])('is s in the family of the paper: n %i, m %i, s %i', (n, m, s) => {
    expect(expectedSegments(createModel(paperModel({ n, m, s, sigma: 1 })), n)).toBeCloseTo(s, 8);
  });

  it('is one plus the chance of absorption for a chain with one way to go', () => {
    const model = createModel({
      ...base,
      initial: [1, 0],
      transition: [
        [0.99, 0.01],
        [0, 1],
      ],
    });
    expect(expectedSegments(model, 101)).toBeCloseTo(2 - 0.99 ** 100, 12);
  });

  it('adds up the regimes that the series reaches', () => {
    const transition = [1, 12, 500].map((from, i) => ({ from, matrix: stay([0.9, 0.5, 0][i]) }));
    expect(expectedSegments(createModel({ ...base, transition }), 21)).toBeCloseTo(
      1 + 10 * 0.1 + 10 * 0.5,
      12,
    );
  });
});
