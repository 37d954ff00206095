import fc from 'fast-check';
import { expect, it } from 'vitest';
import { adjustedRand, covering, f1 } from '../../src/measures/change-points.js';
import { lossOf, measureNamed, valueColumns } from '../../src/measures/table.js';
import { refusal } from '../experiment/files.js';
import { simulated, study } from '../runner/support.js';

/** A length with two sets of change points. */
const cuts = fc.integer({ min: 1, max: 24 }).chain((n) => {
  const points = fc.subarray(Array.from({ length: n - 1 }, (_, k) => k + 1));
  return fc.record({ n: fc.constant(n), found: points, actual: points });
});
const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

/** The number of each position's segment. */
const numbered = (n, points) =>
  Uint8Array.from({ length: n }, (_, k) => points.filter((point) => point <= k).length);
const decodingOf = ({ n, found, actual }) => ({
  path: numbered(n, found).map((segment) => segment % 2),
  truth: numbered(n, actual).map((segment) => segment % 3),
});

it('f1 rests on the largest one-to-one pairing, as augmenting paths find it', () => {
  check(
    fc.property(cuts, fc.nat(6), (both, margin) => {
      const [found, actual] = [both.found, both.actual].map((points) => [0, ...points]);
      const partner = new Map();
      const augment = (point, seen) =>
        actual.toReversed().some((other) => {
          if (Math.abs(point - other) > margin || seen.has(other)) return false;
          seen.add(other);
          return (!partner.has(other) || augment(partner.get(other), seen)) && partner.set(other, point);
        });
      const pairs = found.filter((point) => augment(point, new Set())).length;
      const [precision, recall] = [pairs / found.length, pairs / actual.length];
      expect(f1.of(decodingOf(both), { margin })).toBeCloseTo(
        (2 * precision * recall) / (precision + recall),
        12,
      );
    }),
  );
});

it('covering is the mean of the best Jaccard indices', () => {
  check(
    fc.property(cuts, (both) => {
      const [found, actual] = [both.found, both.actual].map((points) => [...numbered(both.n, points)]);
      const jaccard = (i, j) =>
        found.filter((_, k) => found[k] === i && actual[k] === j).length /
        found.filter((_, k) => found[k] === i || actual[k] === j).length;
      const best = actual.map((j) => Math.max(...found.map((i) => jaccard(i, j))));
      expect(covering.of(decodingOf(both), {})).toBeCloseTo(best.reduce((a, b) => a + b) / both.n, 12);
    }),
  );
});

it("adjusted_rand is Hubert and Arabie's index, from all pairs of positions", () => {
  check(
    fc.property(cuts, (both) => {
      const [found, actual] = [both.found, both.actual].map((points) => numbered(both.n, points));
      const pairs = [...found.keys()].flatMap((k) =>
        [...Array(k).keys()].map((l) => [found[k] === found[l], actual[k] === actual[l]]),
      );
      const [inFound, inActual] = [0, 1].map((side) => pairs.filter((pair) => pair[side]).length);
      const chance = (inFound * inActual) / pairs.length;
      const index = (pairs.filter(([a, b]) => a && b).length - chance) / ((inFound + inActual) / 2 - chance);
      expect(adjustedRand.of(decodingOf(both), {})).toBeCloseTo(
        `${both.found}` === `${both.actual}` ? 1 : index,
        12,
      );
    }),
  );
});

const returning = (result) => ({
  grid: { n: 100, m: 3, s: 3, sigma: 0.01 },
  departures: { use: 'fixed-path', states: [3, 1, 2], from: [1, 41, 71] },
  methods: { use: './cut.js', result },
  measures: ['f1', { use: 'f1', margin: 0, name: 'exact' }, 'covering', 'adjusted_rand'],
});
const files = {
  'cut.js': 'export default { prepare: (_, { result }) => result, decode: (result) => result };',
};
const rowOf = async (result) => (await simulated(returning(result), files)).rows(1)[0];

it('gives each returned segment its likeliest state, and judges the change points as returned', async () => {
  expect(await rowOf({ changePoints: [70, 40] })).toMatchObject({
    d0: 0,
    f1: 1,
    exact: 1,
    covering: 1,
    adjusted_rand: 1,
  });
  expect(await rowOf({ changePoints: [40, 72] })).toMatchObject({ d0: 0.02, f1: 1, exact: 2 / 3 });
  expect(await rowOf({ changePoints: [20, 40, 70] })).toMatchObject({
    d0: 0,
    segments: 3,
    f1: 6 / 7,
    covering: 0.8,
  });
  expect(await rowOf({ changePoints: [] })).toMatchObject({
    d0: 0.7,
    segments: 1,
    f1: 0.5,
    adjusted_rand: 0,
  });
});

it.each([
  [{ changePoints: [0] }, 'a whole number from 1 to 99'],
  [{ changePoints: [40, 100] }, 'the change point 100'],
  [{ changePoints: [1.5] }, 'the change point 1.5'],
  [{ changePoints: [4, 9, 4] }, 'the change point 4 twice'],
  [{ changePoints: [4], path: [0] }, 'not both'],
  [{ changepoints: [4] }, '{ changePoints: […] }'],
])('refuses the result %j', async (result, message) => {
  await expect(rowOf(result)).rejects.toThrow(message);
});

it('makes rows stale when a margin changes, and has the gate judge the shortfall from 1', async () => {
  const [plain, five, wide] = await Promise.all(
    ['f1', { use: 'f1', margin: 5 }, { use: 'f1', margin: 20 }].map((measures) => study({ measures })),
  );
  expect(five.methods[0].id).toBe(plain.methods[0].id);
  expect(wide.methods[0].id).not.toBe(plain.methods[0].id);
  expect(lossOf(measureNamed(plain, 'f1')).of(0.75)).toBe(0.25);
  expect(await refusal(study({ measures: ['f1', { use: 'f1', margin: 20 }] }))).toContain(
    'Two measures are named "f1"',
  );
  expect(await refusal(study({ measures: { use: 'f1', margn: 2 } }))).toContain('Did you mean "margin"?');
  expect(await refusal(study({ measures: { use: 'covering', margin: 2 } }))).toContain(
    'Unknown key "margin"',
  );
});

it.each(['f1', 'covering', 'adjusted_rand', 'fit_seconds', 'total_seconds'])(
  'leaves the name %s to a plug-in',
  async (name) => {
    const { experiment, rows } = await simulated(
      { measures: `./${name}.js` },
      { [`${name}.js`]: 'export const measure = () => 7;' },
    );
    expect(valueColumns(experiment).at(-1)).toBe(name);
    expect(measureNamed(experiment, name)).toEqual({ name, title: name });
    expect(rows(1)[0][name]).toBe(7);
  },
);
