import { createHash } from 'node:crypto';
import { sampleCorrelation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { expectedSegments } from '../../src/hmm/expected-segments.js';
import { createModel } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';
import { segmentsOf } from '../../src/hmm/path.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { generate, generatorVersion } from '../../src/simulate/generate.js';
import { misspecify } from '../../src/simulate/misspecify.js';
import { createStream, shuffle } from '../../src/simulate/stream.js';

const workspace = new Workspace(1e8);

function draw(spec, length, ...key) {
  workspace.release();
  return generate(createModel(spec), length, createStream(...key), workspace);
}

/** Each count lies within 4.5 standard deviations of what its probability predicts. */
function expectCounts(counts, total, probabilities) {
  probabilities.forEach((p, i) => {
    expect(Math.abs(counts[i] - total * p), `cell ${i}`).toBeLessThanOrEqual(
      4.5 * Math.sqrt(total * p * (1 - p)),
    );
  });
}

function countAbove(values, limit, sign = 1) {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (sign * values[k] > limit) count++;
  return count;
}

const uneven = {
  initial: [0.2, 0.8, 0],
  transition: [
    [0.9, 0.08, 0.02],
    [0, 0.5, 0.5],
    [0.75, 0.25, 0],
  ],
  means: [0, 10, -5],
  sds: [1, 2, 0.5],
};
const still = {
  initial: [1, 0],
  transition: [
    [1, 0],
    [0, 1],
  ],
};

describe('the chain', () => {
  const segments = segmentsOf(draw(uneven, 400_000, 'chain').truth);

  it.each([0, 1, 2])('stays in state %i for a geometric time, then switches as its row says', (state) => {
    const row = uneven.transition[state];
    const visits = segments
      .slice(0, -1)
      .flatMap((segment, i) =>
        segment.state === state ? [{ ...segment, next: segments[i + 1].state }] : [],
      );
    const lengths = [1, 2, 3, 5, 10];
    const longer = lengths.map((least) => visits.filter(({ start, end }) => end - start > least).length);
    expectCounts(
      longer,
      visits.length,
      lengths.map((least) => row[state] ** least),
    );
    const targets = row.map((_, j) => visits.filter(({ next }) => next === j).length);
    expectCounts(
      targets,
      visits.length,
      row.map((p, j) => (j === state ? 0 : p / (1 - row[state]))),
    );
  });

  const changing = {
    ...uneven,
    transition: [
      { from: 1, matrix: uneven.transition },
      { from: 30, matrix: paperModel({ m: 3, p: 0.01, sigma: 1 }).transition },
    ],
  };
  it.each([
    ['an uneven chain', uneven, 50],
    ['a changing chain', changing, 60],
    ["the paper's chain", paperModel({ n: 1001, m: 5, s: 3, sigma: 1 }), 1001],
  ])('has the mean segment count of appendix F: %s', (_name, spec, length) => {
    const counts = Array.from({ length: 4000 }, (_, replicate) => {
      const { truth, segments } = draw(spec, length, 'count', replicate);
      expect(segments).toBe(segmentsOf(truth).length);
      return segments;
    });
    const mean = counts.reduce((a, b) => a + b) / counts.length;
    const error = Math.sqrt(counts.reduce((sum, count) => sum + (count - mean) ** 2, 0)) / counts.length;
    expect(Math.abs(mean - expectedSegments(createModel(spec), length))).toBeLessThan(4 * error);
  });

  it('starts from the initial distribution', () => {
    const first = Array.from(
      { length: 3000 },
      (_, replicate) => draw(uneven, 1, 'start', replicate).truth[0],
    );
    expectCounts(
      [0, 1, 2].map((state) => first.filter((x) => x === state).length),
      3000,
      uneven.initial,
    );
  });
});

describe('the observations', () => {
  // Upper tail probabilities of the standard normal and of t, from tables.
  const normalTails = [
    [0, 0.5],
    [0.1, 0.46017216],
    [0.5, 0.30853754],
    [1, 0.15865525],
    [2, 0.02275013],
    [3, 1.349898e-3],
    [3.5, 2.326291e-4],
    [3.7, 1.077997e-4],
    [4, 3.167124e-5],
    [4.5, 3.397673e-6],
  ];
  it.each([
    ['normal', { means: [0, 0], sds: 1 }, 1e7, normalTails],
    [
      'student-t',
      { means: [0, 0], scales: 1, df: 3 },
      3e5,
      [
        [0.764892, 0.25],
        [2.353363, 0.05],
        [10.214532, 0.001],
      ],
    ],
    [
      'student-t',
      { means: [0, 0], scales: 2, df: 1 },
      3e5,
      [
        [2, 0.25],
        [2 * 31.820516, 0.01],
      ],
    ],
  ])('have both tails of the %s', (emission, parameters, length, tails) => {
    const { observations } = draw({ ...still, emission, ...parameters }, length, 'tails');
    for (const sign of [1, -1]) {
      expectCounts(
        tails.map(([limit]) => countAbove(observations, limit, sign)),
        length,
        tails.map(([, p]) => p),
      );
    }
  });

  it("have the normal's tails from a stream too", () => {
    const random = createStream('polar');
    const values = Float64Array.from({ length: 3e5 }, () => random.normal());
    const tails = normalTails.slice(0, 6);
    expectCounts(
      tails.map(([limit]) => countAbove(values, limit)),
      3e5,
      tails.map(([, p]) => p),
    );
  });

  it.each([0, 0.7, 9.5, 10, 250])('are Poisson at rate %d, in the sampler and in the density', (rate) => {
    const spec = { ...still, emission: 'poisson', rates: [rate, 1] };
    const masses = [Math.exp(-rate)];
    for (let k = 1; k < 400; k++) masses.push((masses[k - 1] * rate) / k);
    const counts = masses.map(() => 0);
    for (const value of draw(spec, 2e5, 'poisson').observations) counts[value]++;
    const common = (_, k) => masses[k] > 2e-4;
    expectCounts(counts.filter(common), 2e5, masses.filter(common));
    const { emission } = createModel(spec);
    masses.forEach((mass, k) => expect(Math.exp(emission.logDensity(k, 0))).toBeCloseTo(mass, 12));
  });

  it('are symbols from 1 with their probabilities', () => {
    const probabilities = [
      [0.1, 0, 0.6, 0.3],
      [0, 1, 0, 0],
    ];
    const { observations } = draw({ ...still, emission: 'categorical', probabilities }, 1e5, 'symbols');
    expectCounts(
      [1, 2, 3, 4].map((symbol) => observations.filter((y) => y === symbol).length),
      1e5,
      probabilities[0],
    );
  });

  it("have the t's density", () => {
    const { emission } = createModel({
      ...still,
      emission: 'student-t',
      means: [1, 0],
      scales: [2, 1],
      df: [1, 2],
    });
    expect(Math.exp(emission.logDensity(7, 0))).toBeCloseTo(1 / (2 * Math.PI * 10), 12);
    expect(Math.exp(emission.logDensity(3, 1))).toBeCloseTo(11 ** -1.5, 12);
  });

  it("take their state's mean and sd, independently from one position to the next", () => {
    const { observations, truth } = draw(uneven, 1e5, 'states');
    const z = Array.from(observations, (y, k) => (y - uneven.means[truth[k]]) / uneven.sds[truth[k]]);
    expectCounts([countAbove(z, 0), countAbove(z, 2)], 1e5, [0.5, 0.02275013]);
    expect(Math.abs(sampleCorrelation(z.slice(1), z.slice(0, -1)))).toBeLessThan(4 / Math.sqrt(1e5));
  });
});

describe('streams', () => {
  it('leave neighbouring replicates uncorrelated', () => {
    const spec = paperModel({ m: 2, p: 0.1, sigma: 1 });
    const rows = Array.from({ length: 5000 }, (_, replicate) => {
      const { observations, truth, segments } = draw(spec, 50, 'neighbours', replicate + 1);
      return [segments, truth[0], observations[0] - truth[0], observations[49] - truth[49]];
    });
    for (const column of [0, 1, 2, 3]) {
      const values = rows.map((row) => row[column]);
      expect(Math.abs(sampleCorrelation(values.slice(1), values.slice(0, -1)))).toBeLessThan(
        4 / Math.sqrt(5000),
      );
    }
  });

  it('shuffle into every order equally often', () => {
    const random = createStream('shuffle');
    const orders = Array.from({ length: 6000 }, () => shuffle(['a', 'b', 'c'], random).join(''));
    expectCounts(
      ['abc', 'acb', 'bac', 'bca', 'cab', 'cba'].map((order) => orders.filter((o) => o === order).length),
      6000,
      Array(6).fill(1 / 6),
    );
  });

  // A failure here means that seeds now give other data: raise `generatorVersion` along with these digests.
  it('give the data of this generator version', () => {
    const emissions = [
      {},
      { emission: 'student-t', scales: 1, df: 3 },
      { emission: 'poisson', rates: [1, 8, 40] },
      { emission: 'categorical', probabilities: uneven.transition },
    ];
    const digests = emissions.map((emission) => {
      const { observations, truth } = draw({ ...uneven, ...emission }, 50_000, 1, 'pinned', 1);
      return createHash('sha256').update(truth).update(observations).digest('hex').slice(0, 16);
    });
    expect([generatorVersion, ...digests]).toMatchInlineSnapshot(`
      [
        1,
        "acd40f399a9a17a9",
        "0adc7ace8422e9b0",
        "3460425db320da9c",
        "d971c4e1d9d93771",
      ]
    `);
  });
});

describe('misspecify', () => {
  const model = createModel(uneven);

  it('leaves the model alone at ν = 1', () => expect(misspecify(model, 1, createStream(1))).toBe(model));

  it('draws factors uniformly on [1/ν, ν], keeps zeros and rescales the rows', () => {
    const random = createStream('factors');
    const factors = Array.from({ length: 5000 }, () => {
      const [{ matrix }] = misspecify(model, 5, random).regimes;
      expect(matrix[0] + matrix[1] + matrix[2]).toBeCloseTo(1, 14);
      expect([matrix[3], matrix[8]]).toEqual([0, 0]);
      return matrix[1] / matrix[0] / (0.08 / 0.9);
    });
    expectCounts(
      [0.2, 1, 2.6, 5].map((limit) => countAbove(factors, limit)),
      5000,
      [1, 4 / 4.8, 0.5, 0],
    );
  });
});
