import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readModelFile } from '../../src/experiment/model-file.js';
import { assumedModel, generatingModel } from '../../src/experiment/assume.js';
import { scratch } from '../cli/harness.js';
import { load, refusal } from './files.js';

const chain = 'transition: [[0.9, 0.1], [0.1, 0.9]]';
const withModel = (model, grid = 'n: 101', method = 'qats') =>
  `model: ${model}\ngrid: { ${grid} }\nmethods: [${method}]`;
const readModel = (text) => readModelFile(join(scratch({ 'model.yaml': text }), 'model.yaml'));

test('an explicit model is swept over n and ν, inline as from a file', async () => {
  const grid = 'n: [101, 1001], nu: [1, 2]';
  const { settings } = await load(withModel(`{ ${chain}, means: [0, 1], sds: 0.3 }`, grid));
  expect(settings.map(({ n, nu, s }) => [n, nu, s])).toEqual([
    [101, 1, 11],
    [101, 2, 11],
    [1001, 1, 101],
    [1001, 2, 101],
  ]);
  expect(settings[0]).toMatchObject({ scenario: 'model', m: 2, p: null, sigma: null });
  const files = { 'fits/cgh.yaml': `${chain}\nmeans: [0, 1]\nsds: [0.3, 3/10]` };
  const fromFile = await load(withModel('fits/cgh.yaml', grid), { files });
  expect(fromFile.settings[0]).toMatchObject({ scenario: 'cgh', dataKey: settings[0].dataKey });
});

test('the grid supplies what a model leaves out', async () => {
  const [setting] = (await load(withModel('{ emission: poisson, rates: [2, 5, 9] }', 'n: 101, s: 21')))
    .settings;
  const model = await generatingModel(setting);
  expect([...model.regimes[0].matrix.slice(0, 3)]).toEqual([0.8, 0.1, 0.1]);
  expect(model.emission.logDensity(0, 2)).toBe(-9);
});

describe('transitions that change', () => {
  const changing = (...froms) =>
    `{ means: [0, 1], sds: 1, transition: [${froms.map((from, i) => `{ from: ${from}, matrix: [[${1 - (i % 2)}, ${i % 2}], [${i % 2}, ${1 - (i % 2)}]] }`)}] }`;

  test.each([
    [[1, '50%'], 1001, [0, 500]],
    [[0, 0.29, '3/4'], 100, [0, 29, 75]],
    [['0%', 31], 100, [0, 30]],
    [[1, '10%', '20%', '90%'], 4, [0, 3]],
  ])('from %j at n = %d', async (froms, n, starts) => {
    const model = (await readModel(changing(...froms))).create(n);
    expect(model.regimes.map(({ start }) => start)).toEqual(starts);
  });

  test('move with n', async () => {
    // The chain never switches in the first half, and always in the second.
    const { settings } = await load(withModel(changing(1, '50%'), 'n: [100, 1000]'));
    expect(settings.map(({ s }) => s)).toEqual([51, 501]);
  });

  test.each([
    [['10%'], 'from the start'],
    [[1, '60%', '40%'], 'later than'],
    [[1, '100%'], 'below 100%'],
    [[1, 50, 50], 'above 50'],
  ])('from %j is refused', async (froms, cause) => {
    expect(await refusal(readModel(changing(...froms)))).toContain(cause);
  });
});

describe('assume', () => {
  const normalAt = (value, mean, sd) =>
    -Math.log(sd * Math.sqrt(2 * Math.PI)) - (value - mean) ** 2 / (2 * sd * sd);
  const assuming = (emission, assume) =>
    load(withModel(`{ ${chain}, ${emission} }`, 'n: 101', `{ use: qats, assume: ${assume} }`));
  const [normal, counts] = ['means: [0, 1], sds: 2', 'emission: poisson, rates: [1, 9]'];
  const symbols = 'emission: categorical, probabilities: [[0.5, 0.25, 0.25], [0, 0, 1]]';

  test.each([
    ['emission: student-t, means: [0, 1], scales: 2, df: 3', 'normal', normalAt(3, 1, 2)],
    [counts, 'normal', normalAt(3, 9, 3)],
    [normal, '{ emission: normal, sds: 5 }', normalAt(3, 1, 5)],
    [normal, '{ emission: student-t, df: 1 }', -Math.log(4 * Math.PI)],
    [symbols, '{ emission: poisson, rates: [1, 2] }', Math.log(8 / 6) - 2],
  ])('%s as %s', async (emission, assume, logDensity) => {
    const { settings, methods } = await assuming(emission, assume);
    expect((await assumedModel(settings[0], methods[0])).emission.logDensity(3, 1)).toBeCloseTo(
      logDensity,
      8,
    );
  });

  test.each([
    [normal, 'poisson', 'poisson explains only counts'],
    [counts, 'categorical', 'explains only the symbols'],
    [normal, 'student-t', 'assume: { emission: student-t, df: … }'],
    [symbols, 'normal', 'give no means or sds'],
    [symbols, '{ emission: categorical, probabilities: [[1, 0], [0, 1]] }', 'all 3 symbols'],
    ['emission: poisson, rates: [0, 1]', 'normal', 'sds must be above 0'],
  ])('%s as %s is refused', async (emission, assume, cause) => {
    const message = await refusal(assuming(emission, assume));
    expect(message).toContain('study.yaml:3: qats cannot assume');
    expect(message).toContain(cause);
  });
});

test.each([
  [withModel(`{ ${chain} }`, 'n: 101, s: 3, sigma: 1'), 's has no meaning'],
  [withModel(`{ ${chain} }`, 'n: 101, m: 3, sigma: 1'), 'which has 2 states'],
  [withModel(`{ ${chain}, means: [0, 1], sds: 1 }`, 'n: 101, sigma: 1'), "sigma and the model's sds clash"],
  [withModel(`{ ${chain}, emission: poisson }`, 'n: 101, sigma: 1'), 'no meaning for poisson'],
  [withModel(`{ ${chain}, emission: poisson }`, 'n: 101, emission: normal'), 'but poisson in the model'],
  [withModel(`{ ${chain}, rates: [1, 2] }`), '"rates" belongs to "emission: poisson"'],
  [withModel(`{ ${chain}, sds: 1 }`), 'need a model with means'],
  [withModel('{ transition: 0.9 }', 'n: 101, sigma: 1'), 'transition must be a square matrix'],
  [withModel('{ means: [1] }', 'n: 101, s: 2, sigma: 1'), '2 to 255 states'],
  [withModel('absent.yaml'), 'study.yaml:1: Cannot read'],
  [
    `grid: [${[2, 3].map((mean) => `{ n: 101, s: 2, sigma: 1, model: { means: [1, ${mean}] } }`)}]\nmethods: qats`,
    'Give each a name',
  ],
])('%j is refused', async (text, cause) => {
  expect(await refusal(load(text))).toContain(cause);
});

test.each([
  [
    'transition:\n  - [0.5, 0.5]\n  - [0.9, 0.2]\nmeans: [0, 1]\nsds: 1',
    'model.yaml:3: transition row 2 sums to 1.1',
  ],
  [`${chain}\nmeans: [0, 1]\nsd: 1`, 'model.yaml:3: Unknown key "sd". Did you mean "sds"?'],
  [`${chain}\nmeans: [0, 1, 2]\nsds: 1`, 'model.yaml:2: means must be a list of 2 numbers'],
])('a fault in a model file names its own line, whoever reads it (%#)', async (text, expected) => {
  expect(await refusal(readModel(text))).toContain(expected);
  expect(await refusal(load(withModel('model.yaml'), { files: { 'model.yaml': text } }))).toContain(expected);
});
