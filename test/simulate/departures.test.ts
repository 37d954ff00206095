import fc from 'fast-check';
import { mean, variance } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { segmentsOf } from '../../src/hmm/path.js';
import { dataGroups } from '../../src/runner/groups.js';
import { filter } from '../../src/simulate/departures/filter.js';
import { load, refusal, study as yaml } from '../experiment/files.js';
import { simulated, study } from '../runner/support.js';

const grid = { n: 200_000, m: 2, s: 2001, sigma: 2 };

/** One replicate, with its noise under means 1, 2, …. */
async function draw(departures, changes = {}, files = {}) {
  const { simulation } = await simulated({ grid, departures, ...changes }, files);
  const { observations, truth, segments } = simulation.generate(1);
  return { y: observations, truth, segments, noise: [...observations].map((y, k) => y - truth[k] - 1) };
}

const covariance = (values, lag) => mean(values.slice(lag).map((value, k) => value * values[k]));
const range = (length) => Array.from({ length }, (_, i) => i + 1);

describe('ar1', () => {
  it.each([0.8, -0.5])('has the autocovariances σ²ρʰ at ρ = %d', async (rho) => {
    const { noise } = await draw({ use: 'ar1', rho });
    // A standard error is at most 0.027.
    for (const lag of [0, 1, 2, 5])
      expect(Math.abs(covariance(noise, lag) - 4 * rho ** lag)).toBeLessThan(0.1);
  });

  it("is stationary from the first position, and keeps each state's own sd across switches", async () => {
    const model = { means: [0, 0], sds: [0.1, 10] };
    const { simulation } = await simulated({
      grid: { n: 3, p: 0.5 },
      model,
      departures: { use: 'ar1', rho: 0.95 },
    });
    const units = range(3000).map((replicate) => {
      const { observations, truth } = simulation.generate(replicate);
      return [...observations].map((y, k) => y / model.sds[truth[k]]);
    });
    for (const k of [0, 1, 2]) expect(Math.abs(variance(units.map((one) => one[k])) - 1)).toBeLessThan(0.1);
  });
});

it('outliers multiply the noise of their share of positions, and those of a smaller share are among them', async () => {
  const [plain, few, many] = await Promise.all(
    [0, 0.01, 0.05].map((share) => draw({ use: 'outliers', share, size: 7 })),
  );
  const hit = ({ y }) => [...y.keys()].filter((k) => y[k] !== plain.y[k]);
  // Four standard errors.
  expect(Math.abs(hit(many).length / grid.n - 0.05)).toBeLessThan(0.002);
  expect(Math.abs(hit(few).length / grid.n - 0.01)).toBeLessThan(0.0009);
  expect(hit(many).filter((k) => Math.abs(many.noise[k] - 7 * plain.noise[k]) > 1e-12)).toEqual([]);
  expect(hit(few).filter((k) => few.y[k] !== many.y[k])).toEqual([]);
});

it('drift adds a walk of independent steps with the given sd', async () => {
  const [plain, { y }] = await Promise.all([draw([]), draw({ use: 'drift', sd: 0.1 })]);
  const walk = [0, ...y.map((value, k) => value - plain.y[k])];
  const steps = walk.slice(1).map((value, k) => (value - walk[k]) / 0.1);
  [1, 0, 0].forEach((expected, lag) =>
    expect(Math.abs(covariance(steps, lag) - expected)).toBeLessThan(0.013),
  );
  expect(Math.abs(mean(steps.map((step) => step ** 4)) - 3)).toBeLessThan(0.1);
});

describe('filter', () => {
  it('gives white noise the autocovariances σ²(w − h)/w²', async () => {
    const { noise } = await draw({ use: 'filter', width: 4 }, { grid: { ...grid, s: 1 } });
    for (const lag of [0, 1, 3, 4])
      expect(Math.abs(covariance(noise, lag) - (4 - lag) / 4)).toBeLessThan(0.025);
  });

  it('takes the mean of the last values, with no trace of a wild one that has passed', () => {
    const value = fc.oneof({ arbitrary: fc.integer({ min: -9, max: 9 }), weight: 9 }, fc.constant(2 ** 100));
    const property = fc.property(
      fc.array(value, { minLength: 1, maxLength: 30 }),
      fc.integer({ min: 1, max: 35 }),
      (y, width) => {
        const filtered = filter.observations({ observations: Float64Array.from(y) }, { width });
        const windows = y.map((_, k) => y.slice(Math.max(0, k + 1 - width), k + 1));
        expect([...filtered]).toEqual(
          windows.map((window) => window.reduce((a, b) => a + b) / window.length),
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('sojourns', () => {
  it.each([0.5, 5, 5000])(
    'have the mean μ and the variance (μ − 1) + (μ − 1)²/shape at shape %d',
    async (shape) => {
      const transition = [
        [0.9, 0.1],
        [0.02, 0.98],
      ];
      const { truth, segments } = await draw(
        { use: 'sojourns', shape },
        { grid: { n: 1e6, sigma: 1 }, model: { transition } },
      );
      const all = segmentsOf(truth);
      expect(segments).toBe(all.length);
      [10, 50].forEach((mu, state) => {
        const lengths = all.slice(1, -1).flatMap((one) => (one.state === state ? one.end - one.start : []));
        const expected = mu - 1 + (mu - 1) ** 2 / shape;
        expect(Math.abs(mean(lengths) - mu)).toBeLessThan(4 * Math.sqrt(expected / lengths.length));
        // The excess kurtosis is about 6/shape.
        expect(Math.abs(variance(lengths) / expected - 1)).toBeLessThan(
          4 * Math.sqrt((2 + 6 / shape) / lengths.length),
        );
      });
    },
  );

  it('are right where the first probabilities underflow', async () => {
    const { truth } = await draw(
      { use: 'sojourns', shape: 1e5 },
      { grid: { n: 1e6, m: 2, p: 1 / 2000, sigma: 1 } },
    );
    const lengths = segmentsOf(truth)
      .slice(1, -1)
      .map(({ start, end }) => end - start);
    expect(Math.abs(mean(lengths) - 2000)).toBeLessThan(8);
    expect(Math.abs(variance(lengths) / 2039 - 1)).toBeLessThan(0.25);
  });

  it.each([0.2, 100])('leave s segments on average at shape %d', async (shape) => {
    const { simulation } = await simulated({
      grid: { n: 101, m: 3, s: 3, sigma: 1 },
      departures: { use: 'sojourns', shape },
    });
    const counts = range(3000).map((replicate) => simulation.generate(replicate).segments);
    expect(Math.abs(mean(counts) - 3)).toBeLessThan(4 * Math.sqrt(variance(counts) / 3000));
  });

  it('keep to the moves of the chain, where it must leave a state at once or never can', async () => {
    const transition = [
      [0.9, 0.1, 0],
      [0, 0, 1],
      [0, 0, 1],
    ];
    const { truth } = await draw('sojourns', {
      grid: { n: 500, sigma: 1 },
      model: { transition, initial: [1, 0, 0] },
    });
    const [first, second, third] = segmentsOf(truth);
    expect([first.state, second.state, second.end - second.start, third.state, third.end]).toEqual([
      0, 1, 1, 2, 500,
    ]);
  });
});

describe('fixed-path', () => {
  const departures = { use: 'fixed-path', states: [1, 2, 1], from: [1, '25%', '50%'] };

  it('is the true path, under the noise that the series would have had', async () => {
    const small = { grid: { ...grid, n: 100, s: 9 } };
    const [plain, { truth, segments, noise }] = await Promise.all([draw([], small), draw(departures, small)]);
    expect(segmentsOf(truth).map(({ start, state }) => [start, state])).toEqual([
      [0, 0],
      [25, 1],
      [50, 0],
    ]);
    expect(segments).toBe(3);
    noise.forEach((value, k) => expect(value).toBeCloseTo(plain.noise[k], 12));
    const even = await draw({ use: 'fixed-path', states: [2, 1, 1, 2] }, small);
    expect(segmentsOf(even.truth).map(({ start }) => start)).toEqual([0, 25, 75]);
  });

  it('tells the methods nothing: where noise drowns the signal they err on half the positions', async () => {
    const methods = ['qats', 'viterbi', 'pmap'];
    const { rows } = await simulated({ grid: { n: 200, m: 2, s: 3, sigma: 1000 }, departures, methods });
    const all = range(400).map(rows);
    // A constant path errs on a quarter or on three quarters, each with chance 1/2: a standard error of 0.0125.
    methods.forEach((_, i) => expect(Math.abs(mean(all.map((row) => row[i].d0)) - 0.5)).toBeLessThan(0.05));
  });

  it('makes room for smap, which is told the true number of segments', async () => {
    const states = range(400).map((i) => 1 + (i % 2));
    const { rows } = await simulated({
      grid: { n: 4000, m: 2, s: 2, sigma: 0.01 },
      departures: { use: 'fixed-path', states },
      methods: 'smap',
    });
    expect(rows(1)[0]).toMatchObject({ d0: 0, segments: 400, true_segments: 400 });
  });
});

describe('in a study', () => {
  const neutral = [
    { use: 'sojourns', shape: 1 },
    { use: 'ar1', rho: 0 },
    { use: 'outliers', share: 0 },
    { use: 'outliers', share: 0.5, size: 1 },
    { use: 'drift', sd: 0 },
    { use: 'filter', width: 1 },
  ];

  it.each(['normal', 'student-t'])(
    'neutral values give the %s data and rows of the file without them',
    async (emission) => {
      const file = {
        emission,
        grid: { n: 501, m: 3, s: 9, sigma: 0.7, nu: 4, ...(emission !== 'normal' && { df: 3 }) },
      };
      const [plain, other] = await Promise.all([
        simulated(file),
        simulated({ ...file, departures: neutral }),
      ]);
      const timeless = ({ rows }) => rows(3).map((row) => ({ ...row, seconds: 0, prepare_seconds: 0 }));
      expect(timeless(other)).toEqual(timeless(plain));
      expect(other.simulation.generate(3).observations).toEqual(plain.simulation.generate(3).observations);
    },
  );

  it('each value of a sweep has its own data and id, which do not depend on how it is written', async () => {
    const swept = await study({
      grid: { ...grid, r: [0.1, 0.2], nu: [1, 2] },
      departures: { use: 'ar1', rho: '3 * $r' },
    });
    const [spelled, plain] = await Promise.all([
      study({ grid, departures: { use: 'AR1', Rho: '6/10' } }),
      study({ grid }),
    ]);
    expect(new Set(swept.settings.map(({ id }) => id)).size).toBe(4);
    expect(dataGroups(swept).map(({ tasks }) => tasks.map(({ setting }) => setting.own.r))).toEqual([
      Array(4).fill(0.1),
      Array(4).fill(0.2),
    ]);
    expect(swept.settings.find(({ own }) => own.r === 0.2).dataKey).toBe(spelled.settings[0].dataKey);
    expect(swept.settings.map(({ drawKey }) => drawKey)).toEqual(Array(4).fill(plain.settings[0].dataKey));
    expect(spelled.settings[0].id).not.toBe(plain.settings[0].id);
  });

  it("a grid's own list replaces the file's, and an empty one gives the plain setting", async () => {
    const { settings } = await study({
      departures: 'ar1',
      grid: [
        { ...grid, departures: [] },
        { ...grid, name: 'a' },
        { ...grid, name: 'b', departures: 'filter' },
      ],
    });
    expect(settings.map(({ departures }) => departures?.map(({ name }) => name))).toEqual([
      undefined,
      ['ar1'],
      ['filter'],
    ]);
    expect(settings[0]).toEqual((await study({ grid })).settings[0]);
  });

  it('they act in the order listed, each on draws that the others leave alone', async () => {
    const small = { grid: { ...grid, n: 5000, s: 5 } };
    const [wild, blur] = [
      { use: 'outliers', share: 0.1 },
      { use: 'filter', width: 3 },
    ];
    const { y } = await draw(wild, small);
    expect((await draw([{ use: 'drift', sd: 0 }, wild], small)).y).toEqual(y);
    expect((await draw([wild, blur], small)).y).toEqual(
      filter.observations({ observations: y }, { width: 3 }),
    );
    expect((await draw([blur, wild], small)).y).not.toEqual(y);
    const walk = { use: 'drift', sd: 1 };
    const [twice, doubled] = await Promise.all([draw([walk, walk], small), draw({ ...walk, sd: 2 }, small)]);
    expect(Math.abs(twice.y[4999] - doubled.y[4999])).toBeGreaterThan(1e-3);
  });

  it.each([
    ['departures: ar2', {}, ':8: There is no departure "ar2". Did you mean "ar1"?'],
    ['departures: { use: ar1, roh: 0.5 }', {}, 'ar1: Unknown key "roh".'],
    [
      'departures: { use: ar1, rho: $rho }',
      { rho: '[0.5, 1]' },
      ':9: The departure ar1: rho must be below 1, not 1. This is at rho = 1.',
    ],
    ['departures: { use: ar1, rho: $r }', {}, 'There is no grid value $r'],
    ['departures: { use: filter, width: 2.5 }', {}, 'width must be a whole number'],
    ['departures: outliers\nemission: poisson', { sigma: null }, 'explains only counts'],
    [
      'departures: drift\nmodel: { emission: categorical, probabilities: [[1, 0], [0, 1]] }',
      { sigma: null },
      'explains only',
    ],
    ['departures: [fixed-path]', {}, 'states is missing'],
    ['departures: { use: fixed-path, states: [1, 3] }', {}, 'the states 1 to 2, not 3'],
    ['departures: { use: fixed-path, states: [1, 2], from: 1 }', {}, 'each of the 2 states'],
    ['departures: { use: fixed-path, states: [1, 2], from: [5, 9] }', {}, 'must begin with 1'],
    ['departures: { use: fixed-path, states: [1, 2], from: [1, 1002] }', {}, 'within the 1001 positions'],
    ['departures: { use: fixed-path, states: [1, 2, 1], from: [1, 50%, 20] }', {}, 'beyond position 501'],
    ['departures: [{ use: fixed-path, states: 1 }, sojourns]', {}, 'would undo fixed-path'],
    [
      'departures: sojourns\nmodel: { transition: [{ matrix: [[1, 0], [0, 1]] }, { from: 50%, matrix: [[0.5, 0.5], [0.5, 0.5]] }] }',
      { s: null },
      'the transitions change',
    ],
  ])('refuses %j', async (rest, values, message) => {
    expect(await refusal(load(yaml({ grid: values, rest })))).toContain(message);
  });

  it('refuses two grids that differ in their departures alone', async () => {
    const loading = study({ grid: [grid, { ...grid, departures: 'ar1' }] });
    expect(await refusal(loading)).toContain('Give each a name');
  });
});

describe('a plug-in', () => {
  const small = { grid: { ...grid, n: 50, s: 5 } };
  const files = {
    'mine.js': `export default {
      defaults: { by: 1 },
      path: ({ path, model }) => [...path].map((state) => model.states - 1 - state),
      observations({ observations, model }, { by }, random) {
        model.emission.means[0] = 99;
        return observations.map((y) => (random.uniform() < 0.2 ? NaN : y + by));
      },
    };`,
  };

  it('changes the path before the observations are drawn, may leave gaps, and cannot spoil the model', async () => {
    const changes = { grid: { ...small.grid, by: 10 }, departures: { use: './mine.js', by: '$by' } };
    const [plain, { truth, noise }] = await Promise.all([draw([], small), draw(undefined, changes, files)]);
    expect(truth).toEqual(plain.truth.map((state) => 1 - state));
    expect(noise.filter(Number.isNaN).length).toBeGreaterThan(2);
    expect(noise.filter((value, k) => Math.abs(value - 10 - plain.noise[k]) > 1e-12)).toEqual([]);
    const { simulation } = await simulated(changes, files);
    expect(simulation.generate(1).observations.slice()).toEqual(simulation.generate(1).observations);
  });

  it('gives other ids once it is edited', async () => {
    const edited = { 'mine.js': files['mine.js'].replace('0.2', '0.3') };
    const [before, after] = await Promise.all(
      [files, edited].map((one) => study({ departures: './mine.js' }, one)),
    );
    expect(after.settings[0].id).not.toBe(before.settings[0].id);
  });

  it.each([
    ['observations() {}', 'must return the new array, not undefined'],
    ['observations: () => [1]', 'returned 1 values for a series of length 50'],
    ['observations: (s) => s.observations.fill(Infinity)', 'returned Infinity at index 0'],
    ['path: (s) => s.path.fill(2)', 'returned the state 2 at index 0'],
    ['async path() {}', 'must not be async'],
    ['path() { throw new Error("No."); }', 'The departure plug-in bad.js: No.'],
    ['decode() {}', 'has no function "path" or "observations"'],
  ])('is named in the error for { %s }', async (body, message) => {
    await expect(draw('./bad.js', small, { 'bad.js': `export default { ${body} };` })).rejects.toThrow(
      message,
    );
  });
});
