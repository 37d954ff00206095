import { expect, test } from 'vitest';
import { idsOf, load, study } from './files.js';

test('reordering and adding leave every id as it was', async () => {
  const before = await load(study({ grid: { m: '[2, 3]', nu: '[1, 2]' }, methods: '[qats, pmap]' }));
  const reordered = await load(study({ grid: { m: '[3, 2]', nu: '[2, 1]' }, methods: '[pmap, qats]' }));
  expect(idsOf(reordered)).toEqual(idsOf(before));
  const methods = '[{ use: qats, name: twin }, pmap, qats]';
  const grown = idsOf(
    await load(study({ grid: { m: '[5, 2, 3]', nu: '[1, 2]' }, methods, rest: 'replicates: 7' })),
  );
  expect(grown.settings).toEqual(expect.arrayContaining(idsOf(before).settings));
  expect(grown.methods).toEqual(expect.arrayContaining(idsOf(before).methods));
});

test('every value that defines the data changes the data key and the id', async () => {
  const texts = [
    study(),
    study().replace('seed: 1', 'seed: 2'),
    ...[{ n: 2001, s: 21 }, { m: 3 }, { s: 12 }, { sigma: 2 }].map((grid) => study({ grid })),
    ...[3, 4].map((df) => study({ grid: { df, emission: 'student-t' } })),
    ...['means: [0, 1]', 'means: [0, 2]', 'initial: [1, 0]'].map((key) =>
      study({ rest: `model: { ${key} }` }),
    ),
    ...[0, 1].map((a) =>
      study({ grid: { s: null }, rest: `model: { transition: [[${a}, ${1 - a}], [1, 0]] }` }),
    ),
  ];
  const settings = await Promise.all(texts.map(async (text) => (await load(text)).settings[0]));
  expect(new Set(settings.map(({ dataKey }) => dataKey)).size).toBe(texts.length);
  expect(new Set(settings.map(({ id }) => id)).size).toBe(texts.length);
});

test("ν and a scenario's name change the id but not the data", async () => {
  const plain = await load(study({ grid: { nu: '[1, 5]' } }));
  const settings = [...plain.settings, ...(await load(study({ grid: { name: 'mine' } }))).settings];
  expect(new Set(settings.map(({ dataKey }) => dataKey)).size).toBe(1);
  expect(new Set(settings.map(({ id }) => id)).size).toBe(3);
});

test.each([
  [1001, 71, 0.07],
  [1001, 1.1, 0.0001],
  [1000, 11, 10 / 999],
])('at n = %d, s = %d and p = %d are one setting', async (n, s, p) => {
  const bySegments = await load(study({ grid: { n, s } }));
  expect(bySegments.settings[0].s).toBe(s);
  expect((await load(study({ grid: { n, s: null, p } }))).settings).toEqual(bySegments.settings);
});

test('identical methods under different names have ids of their own', async () => {
  const names = ['a', 'A', 'x'.repeat(150) + 1, 'x'.repeat(150) + 2];
  const { methods } = await load(
    study({ methods: `[${names.map((name) => `{ use: qats, name: ${name} }`)}]` }),
  );
  expect(new Set(methods.map(({ id }) => id)).size).toBe(4);
});

test("all that shapes a method's rows changes its id", async () => {
  const variants = [
    {},
    ...['seeds: 7', 'implementation: textbook', 'assume: { emission: normal, sds: 2 }'].map((key) => ({
      methods: `{ use: qats, ${key} }`,
    })),
    { methods: '{ use: viterbi, name: qats }' },
    { rest: 'measures: d1' },
    { rest: 'measures: [d1, hausdorff]' },
  ];
  const idOf = async (parts) => (await load(study(parts))).methods[0].id;
  const ids = await Promise.all(variants.map(idOf));
  expect(new Set(ids).size).toBe(variants.length);
  expect(await idOf({ rest: 'measures: [hausdorff, d_1]' })).toBe(ids.at(-1));
  expect(await idOf({ rest: 'implementation: textbook' })).toBe(ids[2]);
  expect(await idOf({ methods: '{ use: qats, seeds: 3, upTo: { n: 1e6 } }', rest: 'timeout: 5' })).toBe(
    ids[0],
  );
});
