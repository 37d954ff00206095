import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fillIn } from '../../src/experiment/formulas.js';
import { onlySetting } from '../../src/experiment/only.js';
import { methodAt } from '../../src/experiment/types.js';
import { exportCsv, mergeResults, readResults, runStudy } from '../../src/index.js';
import { scratch, timeless } from '../cli/harness.js';
import { idsOf, load, refusal, study } from './files.js';

const files = {
  'cut.js': `export default {
    defaults: { level: 0, side: 'above' },
    prepare: ({ observations }, options) => ({ observations, ...options }),
    decode: ({ observations, level, side }) => observations.map((y) => Number(y > level === (side === 'above'))),
  };`,
};

async function rowsOf(text, results = scratch()) {
  const experiment = await load(`replicates: 3\n${text}`, { files });
  expect(await runStudy(experiment, { results, workers: 1 })).toMatchObject({ failed: 0 });
  return timeless([...exportCsv(experiment, await readResults(experiment, results))].join(''));
}

const outcomes = (rows) =>
  rows.map(({ method, replicate, d0, d2, segments, true_segments, p11 }) =>
    [method, replicate, d0, d2, segments, true_segments, p11].join(),
  );

describe('a sweep gives the rows of the files that spell each value out', () => {
  const grid = 'n: 501, m: 2, s: 11, sigma: 0.7, nu: 3';
  test.each([
    [
      "a model's parameter",
      'model: { means: [0, X] }\nmethods: [qats, viterbi]',
      '3 * $x',
      { 0.1: 0.3, 0.5: 1.5 },
    ],
    ["a built-in method's option", 'methods: [{ use: qats, seeds: X }]', '$x', { 1: 1, 7: 7 }],
    ["a plug-in's option", 'methods: [{ use: ./cut.js, level: X }]', '1 + $x / 2', { 1: 1.5, 2: 2 }],
    [
      "a plug-in's text",
      'methods: [{ use: ./cut.js, level: 1.5, side: X }]',
      '$x',
      { above: 'above', below: 'below' },
    ],
    [
      'an assumed parameter',
      'methods: [{ use: viterbi, assume: { sds: X } }]',
      '$x * $sigma',
      { 0.5: 0.35, 3: 2.1 },
    ],
    ['an assumed chain', 'methods: [{ use: viterbi, assume: { p: X } }]', '$p * $x', { 1: 0.02, 20: 0.4 }],
  ])('for %s', async (_, text, formula, spelled) => {
    const swept = await rowsOf(
      `grid: { ${grid}, x: [${Object.keys(spelled)}] }\n${text.replace('X', formula)}`,
    );
    const expected = [];
    for (const [x, value] of Object.entries(spelled)) {
      expected.push(outcomes(await rowsOf(`grid: { ${grid} }\n${text.replace('X', value)}`)));
      expect(outcomes(swept.filter((row) => row.x === x))).toEqual(expected.at(-1));
    }
    expect(expected[0]).not.toEqual(expected[1]);
  });
});

test('an assumed chain is the one that the method is told', async () => {
  const methods = [
    '{ use: viterbi, name: a, assume: { p: 0.25 } }',
    '{ use: viterbi, name: b, assume: { transition: [[1, 0], [0, 1]], initial: [0, 1] } }',
  ];
  const rows = await rowsOf(study({ methods: `[${methods}]` }));
  expect(rows.map(({ p11 }) => p11)).toEqual(['0.75', '0.75', '0.75', '1', '1', '1']);
  expect(rows.slice(3).map(({ segments }) => segments)).toEqual(['1', '1', '1']);
});

test.each([
  [{ gap: 0.1, m: 3 }, 'means: $gap * $i', { m: 3 }, 'means: [0.1, 0.2, 0.3]'],
  [{ gap: '1/3' }, 'means: [-$gap, $GAP]', {}, 'means: [-0.333333333333333, 1/3]'],
  [{ sigma: 2 }, 'means: [0, 1], sds: $sigma ^ $i', { sigma: null }, 'means: [0, 1], sds: [2, 4]'],
  [
    { s: null, p: 0.01 },
    'transition: [[1 - $p, $p], [0.5, 0.5]]',
    { s: null },
    'transition: [[0.99, 0.01], [0.5, 0.5]]',
  ],
  [{ a: 0.2 }, 'initial: [$a, 1 - $a]', {}, 'initial: [0.2, 0.8]'],
  [{ family: 'gaussian' }, 'emission: $family', {}, 'emission: normal'],
  [
    { s: null, at: 0.25 },
    'transition: [{ from: 1, matrix: [[1, 0], [0, 1]] }, { from: $at, matrix: [[0, 1], [1, 0]] }]',
    { s: null },
    'transition: [{ from: 1, matrix: [[1, 0], [0, 1]] }, { from: 251, matrix: [[0, 1], [1, 0]] }]',
  ],
])('at %j, { %s } has the data of the model spelled out', async (grid, model, plainGrid, plainModel) => {
  const [swept] = (await load(study({ grid, rest: `model: { ${model} }` }))).settings;
  const [plain] = (await load(study({ grid: plainGrid, rest: `model: { ${plainModel} }` }))).settings;
  expect([swept.model, swept.dataKey, swept.s]).toEqual([plain.model, plain.dataKey, plain.s]);
});

test('arithmetic agrees with JavaScript on whole numbers', () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('$a', '$b', '2', '7'),
      fc
        .tuple(tie('formula'), fc.constantFrom(' + ', ' - ', '*', ' * -'), tie('formula'))
        .map((parts) => parts.join('')),
      tie('formula').map((inner) => `(${inner})`),
    ),
  }));
  const check = (text) => {
    const truth = new Function('$a', '$b', `return $a + ${text};`)(3, -5) + 0;
    expect(fillIn(`$a + ${text}`, { values: { a: 3, b: -5 } })).toBe(truth);
  };
  fc.assert(fc.property(formula, check), { seed: 1 });
  expect(fillIn(['-$a^2', '$a^3^2', '8/$a/2', '4^-$a'], { values: { a: 2 } })).toEqual([-4, 512, 2, 0.0625]);
});

test("a plug-in's option stays text unless it is a formula of grid keys", async () => {
  const options = 'a: $HOME, b: costs $n, c: $$n, d: $n + 1, e: [$m], f: $df';
  const { settings, methods } = await load(study({ methods: `[{ use: ./cut.js, ${options} }]` }), { files });
  const { options: filled, asText } = methodAt(methods[0], settings[0]);
  expect(filled).toEqual({ a: '$HOME', b: 'costs $n', c: '$n', d: 1002, e: [2], f: '$df' });
  expect(asText).toEqual({ d: '$n + 1', e: ['$m'] });
});

test('values of a key that only methods use share their data, and new values leave the ids alone', async () => {
  const text = (k, seeds = '$k') =>
    study({ grid: { k }, methods: `[{ use: qats, seeds: ${seeds} }, viterbi]` });
  const [few, more, plain] = [
    await load(text('[3, 10]')),
    await load(text('[10, 2, 3]')),
    await load(study({ methods: 'viterbi' })),
  ];
  expect(more.settings.map(({ own }) => own.k)).toEqual([2, 3, 10]);
  expect(new Set([...more.settings, ...plain.settings].map(({ dataKey }) => dataKey)).size).toBe(1);
  expect(idsOf({ ...more, settings: more.settings.slice(1) })).toEqual(idsOf(few));
  expect(few.methods[1].id).toBe(plain.methods[0].id);
  expect((await load(text('[3, 10]', '$k + 1'))).methods[0].id).not.toBe(few.methods[0].id);
});

test('own keys are columns, empty in grids that lack them, and parts with and without them merge', async () => {
  const plain = '{ n: 101, m: 2, s: 3, sigma: 1, methods: viterbi }';
  const own = '{ n: 101, m: 2, s: 3, sigma: 1, methods: qats, turn: [true, false], k: [10, 2] }';
  const [before, after] = [scratch(), scratch()];
  await rowsOf(`grid: ${plain}\nmethods: viterbi`, before);
  const rows = await rowsOf(
    `grid: [${plain}, ${own}]\nmethods: [viterbi, { use: qats, rotate: $turn, seeds: $k }]`,
    after,
  );
  expect(Object.keys(rows[0]).slice(8, 12)).toEqual(['nu', 'k', 'turn', 'method']);
  expect(rows.filter((row) => row.replicate === '1').map(({ k, turn }) => `${k} ${turn}`)).toEqual([
    ' ',
    '2 false',
    '2 true',
    '10 false',
    '10 true',
  ]);
  expect(await mergeResults(before, [join(after)])).toMatchObject({ added: 12, known: 3 });
});

describe('--only', () => {
  const text = `grid:
  - { name: calm, n: 101, m: 2, s: 3, sigma: 1, k: [1, 10], turn: [true, false], nu: [1, 2] }
  - { name: 'calm, then "busy"', n: 101, m: 2, s: 3, sigma: 1, k: 1, turn: true }
  - { name: 'a=1,b', n: 101, p: 0.1, sigma: 1, k: 1, turn: true, model: { transition: [[1 - $p, $p], [1, 0]] } }
methods: [{ use: qats, seeds: $k, rotate: $turn }, viterbi, { use: pmap, name: 'qats,viterbi' }]`;

  test.each([
    ['K=1e1,turn=false,nu=1', ['calm'], 3],
    ['scenario=calm, then "busy",method=viterbi', ['calm, then "busy"'], 1],
    ['method=qats,viterbi,scenario=a=1,b', ['a=1,b'], 2],
    ['method="qats,viterbi",scenario="a=1,b"', ['a=1,b'], 1],
  ])('reads %s', async (only, scenarios, count) => {
    const { settings, methods } = await load(text, { only });
    expect([settings.map(({ scenario }) => scenario), methods.length]).toEqual([scenarios, count]);
  });

  test('selects each setting by the words that we print for it', async () => {
    const { settings } = await load(text);
    for (const setting of settings) {
      expect((await load(text, { only: onlySetting(setting, settings) })).settings).toEqual([setting]);
    }
  });
});

test.each([
  [
    { grid: { gap: 1 }, rest: 'model: { means: [0, $gpa] }' },
    /:9: "\$gpa": There is no grid value \$gpa here. Did you mean "gap"/,
  ],
  [{ grid: { gap: 1 } }, /:7: Unknown key "gap".* must be used as \$gap/],
  [{ grid: { level: 1 }, methods: '[{ use: ./cut.js, level: $lvl }]' }, /:7: Unknown key "level"/],
  [
    { grid: { k: '[3, 0]' }, methods: '[{ use: qats, seeds: $k }]' },
    /:8: seeds must be at least 1, not 0. This is at k = 0\./,
  ],
  [
    { grid: { w: '[1, 3]', sigma: null }, rest: 'model: { means: [0, 1], sds: 2 - $w }' },
    /:9: sds must be above 0, not -1. This is at w = 3\./,
  ],
  [
    { grid: { w: '[1, 0]' }, rest: 'model: { means: [0, 1 / $w] }' },
    /:9: .*The result is Infinity. This is at w = 0\./,
  ],
  [
    { grid: { w: 'wide' }, rest: 'model: { means: [0, 2 * $w] }' },
    /:9: .*Arithmetic needs numbers.* w = wide/,
  ],
  [
    { grid: { w: 1 }, rest: 'model: { means: [0, exp($w)] }' },
    /:9: .*Expected a number or a \$name before "exp/,
  ],
  [
    { grid: { w: '[0.5, 2]' }, methods: '[{ use: qats, assume: { p: $w } }]' },
    /:8: qats cannot assume .*w=2: p must be at most 1/,
  ],
  [
    { methods: '[{ use: qats, assume: { transition: [[1, 0, 0], [0, 1, 0], [0, 0, 1]] } }]' },
    /:7: .*has 3 states, and the data have 2/,
  ],
  [{ methods: '[{ use: qats, assume: { fitted: true, sds: 1 } }]' }, /:7: .*takes no sds/],
  [{ methods: '[{ use: qats, seeds: $i }]' }, /:7: .*\$i has a meaning only/],
  [{ methods: '[{ use: qats, seeds: $df }]' }, /:7: .*There is no grid value \$df here/],
  [{ grid: { D0: 1 } }, /:7: The results have a column "d0" already/],
  [{ grid: { hausdorff: 1 }, rest: 'measures: hausdorff' }, /:7: The results have a column "hausdorff"/],
  [{ grid: { gap: '1:3' } }, /:7: Write the values of gap as a list/],
  [{ grid: { gap: 1 }, rest: 'model: { means: [0, ${gap}] }' }, /:9: Write a grid value as \$name/],
  [{ methods: '[{ use: qats, assume: fit }]' }, /:7: .*Did you mean "fitted"/],
  [{ rest: 'measures: rand' }, /:8: .*Did you mean "adjusted_rand"/],
  [{ grid: { i: 1 } }, /:7: \$i is the state's number/],
  [{ grid: { 'min-window': 1 } }, /:7: A name is a letter and then/],
  [{ grid: { k: '[[1, 2]]' } }, /:7: k must be a number/],
  [{ grid: { n: null, nn: 5 } }, /Unknown key "nn"/],
  [
    { grid: Object.fromEntries([...'abcdefgh'].map((key) => [key, '[1, 2, 3, 4, 5, 6, 7, 8, 9]'])) },
    /more than the limit of 100000/,
  ],
])('%j is refused with its line and value', async (parts, message) => {
  expect(await refusal(load(study(parts), { files }))).toMatch(message);
});

test('a method is refused on a grid that lacks its key', async () => {
  const grid = '{ n: 101, m: 2, s: 3, sigma: 1';
  const text = `grid: [${grid}, k: 1 }, ${grid} }]\nmethods: [{ use: qats, seeds: $k }]`;
  expect(await refusal(load(text))).toMatch(/:2: "\$k": A grid that this applies to has no key "k"/);
});
