// Inputs that decoders are known to get wrong. The expected values come from enumerating every path.
import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { logLikelihood, logProbability } from '../../src/hmm/likelihood.js';
import { createStream } from '../../src/simulate/stream.js';
import { implementations, smallModel, stay } from './support.js';

const all = ['qats', 'viterbi', 'pmap'];
const repeat = (value, times) => Array(times).fill(value);
const absorbing = {
  initial: [1, 0],
  transition: [
    [0.9, 0.1],
    [0, 1],
  ],
};
const merging = {
  initial: [0.4, 0.3, 0.3],
  transition: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 1, 0],
  ],
  means: [0, 0, 0],
};
const example = { transition: stay(2 / 3), means: [1, 2], sds: 2 };

describe.each(implementations)('%s', (implementation) => {
  const run = (model, y, method) =>
    Array.from(decode(model, y, { method, implementation }), (state) => state + 1);

  it.each([
    ['one observation', {}, [1], all, [2]],
    ['densities that all underflow', {}, [0, 0, -20, 0], all, [1, 1, 1, 1]],
    ['a gap', {}, [0, NaN, 0, 1, 1], all, [1, 1, 1, 2, 2]],
    ['a gap given as null', {}, [1, null, 1], all, [2, 2, 2]],
    ['a state that scaling loses', { transition: stay(1) }, [-10, 12], all, [2, 2]],
    [
      'a state that scaling loses in both directions',
      { transition: stay(1) },
      [...repeat(0, 20), ...repeat(1, 50), ...repeat(0, 20)],
      all,
      repeat(2, 90),
    ],
    ['an absorbing state', absorbing, [0, 1, 1, 0], all, [1, 2, 2, 2]],
    [
      'a chain that never stays',
      { initial: [1, 0], transition: stay(0) },
      repeat(0, 7),
      all,
      [1, 2, 1, 2, 1, 2, 1],
    ],
    [
      'a chain that would rather switch',
      { transition: stay(0.2) },
      [0, 0.5, 0.5, 0.5, 0.5],
      ['viterbi'],
      [1, 2, 1, 2, 1],
    ],
    ['merging states, jointly', merging, [0, 0], ['viterbi'], [1, 1]],
    ['merging states, pointwise', merging, [0, 0], ['pmap'], [1, 2]],
    ["the paper's example, jointly", example, [1, 4, -1, 1], ['qats', 'viterbi'], [1, 1, 1, 1]],
    ["the paper's example, pointwise", example, [1, 4, -1, 1], ['pmap'], [2, 2, 1, 1]],
  ])('decodes %s', (_name, change, y, methods, path) => {
    for (const method of methods) expect(run(smallModel(change), y, method), method).toEqual(path);
  });

  it.each([
    [{}, 1e30],
    [{ sds: [0.1, 0.12] }, 1e30],
    [{ sds: [0.1, 0.12] }, -1e9],
    [
      {
        transition: [
          [0.98, 0.01, 0.01],
          [0.01, 0.98, 0.01],
          [0.01, 0.01, 0.98],
        ],
        means: [0, 1, 2],
      },
      1e12,
    ],
    [
      {
        transition: [
          [0.99, 0.01, 0],
          [0.01, 0.98, 0.01],
          [0, 0.01, 0.99],
        ],
        means: [0, 1, 2],
        sds: [0.1, 0.1, 0.2],
      },
      1e30,
    ],
  ])('keeps the path away from one wild value: %j, %d', (change, wild) => {
    const random = createStream('wild');
    const truth = Array.from({ length: 3000 }, (_, k) => 1 + (Math.floor(k / 400) % 2));
    const y = truth.map((state) => state - 1 + 0.1 * random.normal());
    for (const at of [0, 1000, 1500, 2999]) {
      const far = (path) => path.filter((_, k) => Math.abs(k - at) > 3);
      for (const method of all)
        expect(far(run(smallModel(change), y.with(at, wild), method)), method).toEqual(far(truth));
    }
  });

  it.each([
    [{}, [0, 1, Infinity, 0], 3],
    [{ transition: repeat(repeat(1 / 3, 3), 3), means: [0, 1, 2] }, [0, 1, 0, 0, -Infinity], 5],
    [{ emission: 'poisson', rates: [1, 5] }, [0, 2.5, 1], 2],
    [
      {
        ...absorbing,
        emission: 'categorical',
        probabilities: [
          [1, 0],
          [0, 1],
        ],
      },
      [1, 1, 2, 2, 1, 2, 2, 2],
      5,
    ],
    [
      {
        initial: [1, 0],
        emission: 'categorical',
        probabilities: [
          [1, 0],
          [0, 1],
        ],
      },
      [2, 1, 1, 1],
      1,
    ],
  ])('names the position that makes a series impossible: %j', (change, y, position) => {
    for (const method of all)
      expect(() => run(smallModel(change), y, method), method).toThrow(`position ${position} is impossible`);
    expect(logLikelihood(smallModel(change), y)).toBe(-Infinity);
  });
});

it.each([
  [{}, [1], 0.690499],
  [{}, [0, 0, -20, 0], -19995.474642],
  [{}, [0, NaN, 0, 1, 1], 2.235043],
  [{ transition: stay(1) }, [-10, 12], -12097.925854],
])('gives the log-likelihood of %j, %j', (change, y, expected) => {
  expect(logLikelihood(smallModel(change), y)).toBeCloseTo(expected, 5);
});

it.each([
  [absorbing, [0, 1, 1, 0], [0, 1, 1, 1], -46.767999],
  [example, [1, 4, -1, 1], [0, 0, 0, 0], -9.982885],
  [merging, [0, 0], [0, 1], -Infinity],
])('gives the log-probability of a path: %j', (change, y, path, expected) => {
  expect(logProbability(smallModel(change), y, path)).toBeCloseTo(expected, 5);
});

it.each([
  [[], {}, /empty/],
  [[0, 'x'], {}, /position 2 is "x"/],
  [[0], { method: 'vitrebi' }, /no method "vitrebi"/],
  [[0], { seeds: 0 }, /qats seeds/],
  [[0], { method: 'pmap', seeds: 3 }, /seeds/],
  [[0], { implementation: 'fast' }, /tuned or textbook/],
])('refuses %j with %j', (y, options, message) => {
  expect(() => decode(smallModel(), y, options)).toThrow(message);
});
