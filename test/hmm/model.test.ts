import { describe, expect, it } from 'vitest';
import { expectedSegments } from '../../src/hmm/expected-segments.js';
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
    [{ transition: [[1]] }, /2 to 255 states/],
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
    expect(() => createModel(paperModel({ m: 300, sigma: 1, p: 0.1 }))).toThrow(/2 to 255 states/);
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
