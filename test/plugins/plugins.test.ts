import { appendFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadMethod } from '../../src/experiment/decoders.js';
import { generatingModel } from '../../src/experiment/assume.js';
import { methodAt } from '../../src/experiment/types.js';
import { loadMeasure } from '../../src/plugins/measure.js';
import { checkedResult } from '../../src/plugins/result.js';
import { load, refusal, study } from '../experiment/files.js';

const members =
  'prepare: (_, options) => options, decode: () => [0, 0, 0], countWork: ({ radius, wide }) => ({ radius, wide: +wide })';

/** Loads a method plug-in, and runs it on three observations. */
async function decodeWith(files, entry = `./${Object.keys(files)[0]}`) {
  const { settings, methods } = await load(study({ methods: `[${entry}]` }), { files });
  const problem = { model: await generatingModel(settings[0]), observations: Float64Array.of(1, 2, 2) };
  const { path, countWork } = (await loadMethod(methods[0])).run(problem, {});
  return { problem, decoded: [...path], countWork };
}

describe('a method plug-in', () => {
  const rounding = 'prepare: ({ observations }) => observations, decode: (y) => Array.from(y, toState)';
  const imports = "import { toState } from './lib/state.js';";
  const helper = { 'lib/state.ts': 'export const toState = (value: number): number => value - 1;' };

  test.each([
    ['a.ts', `${imports} export default { ${rounding} } as object;`],
    ['a.js', `${imports} export default { ${rounding} };`],
    ['a.mjs', `const toState = await Promise.resolve((y) => y - 1); export default { ${rounding} };`],
    ['a.js', `const toState = await (async () => (y) => y - 1)(); export default { ${rounding} };`],
    ['a.cjs', `const toState = (y) => y - 1; module.exports = { ${rounding} };`],
    ['a b.mts', `\ufeff${imports}\r\nexport const { prepare, decode } = { ${rounding} };`],
  ])('loads from %s', async (name, code) => {
    expect((await decodeWith({ [name]: code, ...helper })).decoded).toEqual([0, 1, 1]);
  });

  test.each(['a.ts', 'a.mjs', 'a.js'])('imports the package from anywhere, as %s', async (name) => {
    const code = `import { segmentsOf } from 'qats-lab';
      export default { prepare: (problem) => problem.observations, decode: (y) => [0, 0, segmentsOf(y).length - 1] };`;
    expect((await decodeWith({ [name]: code })).decoded).toEqual([0, 0, 1]);
  });

  test('that loops while it is loaded is cut off', async () => {
    const files = { 'a.js': "import 'node:fs'; import './b.js';", 'b.js': 'for (;;);' };
    const [method] = (await load(study({ methods: './a.js' }), { files })).methods;
    expect(await refusal(loadMethod(method, { seconds: 0.5 }))).toContain(
      'a.js does not load: It did not return',
    );
  });

  test('may have imports that form a cycle', async () => {
    const files = {
      'a.ts': "import { b } from './b.js'; export const a = 1; export default { prepare() {}, decode: b };",
      'b.ts': "import { a } from './a.js'; export const b = () => [0, 0, a];",
    };
    expect((await decodeWith(files)).decoded).toEqual([0, 0, 1]);
  });

  test('gets its options over its defaults', async () => {
    const files = { 'a.js': `export default { defaults: { radius: 1, wide: false }, ${members} };` };
    const { countWork } = await decodeWith(files, '{ use: ./a.js, Radius: 1_000 }');
    expect(countWork()).toEqual({ radius: 1000, wide: 0 });
    expect(await refusal(decodeWith(files, '{ use: ./a.js, radios: 2 }'))).toContain(
      'Did you mean "radius"?',
    );
    expect(await refusal(decodeWith(files, '{ use: ./a.js, radius: big }'))).toContain('must be a number');
  });

  test('keeps a $name as text where its default is text', async () => {
    const code = `export default { defaults: { label: '', size: 0 }, prepare: (_, options) => options,
      decode: ({ label, size }) => [+(label === '$n'), +(size === 1001), 0] };`;
    const { settings, methods } = await load(study({ methods: '[{ use: ./a.js, label: $n, size: $n }]' }), {
      files: { 'a.js': code },
    });
    const problem = { model: await generatingModel(settings[0]), observations: new Float64Array(3) };
    expect([...(await loadMethod(methodAt(methods[0], settings[0]))).run(problem, {}).path]).toEqual([
      1, 1, 0,
    ]);
  });

  test('cannot spoil the data or the model of the other methods', async () => {
    const code = `export default { decode: () => [0, 0, 0], prepare({ observations, model }) {
      for (const list of [observations, model.initial, model.regimes[0].matrix, model.emission.means]) list.fill(9);
    } };`;
    const { observations, model } = (await decodeWith({ 'a.js': code })).problem;
    const firsts = [observations, model.initial, model.regimes[0].matrix, model.emission.means].map(
      (list) => list[0],
    );
    expect(firsts).toEqual([1, 0.5, 0.99, 1]);
  });

  test.each([
    ['export default { prepare() {} };', 'a.ts has no function "decode"'],
    ['export default {', 'a.ts does not load'],
    ["throw new Error('no licence');", 'does not load: no licence'],
    ["import './absent.js';", "Cannot find module './absent.js'"],
  ])('%j is refused', async (code, cause) => {
    expect(await refusal(decodeWith({ 'a.ts': code }))).toContain(cause);
  });

  test('goes stale with its code and its imports, and with nothing else', async () => {
    const files = {
      'a.ts': "import { b } from './lib/b.js';\nconst log = './log.txt';\n",
      'lib/b.ts': "import '../a';\nexport const b = require('./c');\n",
      'lib/c/index.js': 'module.exports = 1;\n',
      'log.txt': '',
    };
    const idWith = async (edits) =>
      (await load(study({ methods: './a.ts' }), { files: { ...files, ...edits } })).methods[0].id;
    const original = await idWith({});
    expect(await idWith({ 'log.txt': 'more', 'a.ts': files['a.ts'].replaceAll('\n', '\r\n') })).toBe(
      original,
    );
    for (const name of ['a.ts', 'lib/b.ts', 'lib/c/index.js']) {
      expect(await idWith({ [name]: `${files[name]}// edited` })).not.toBe(original);
    }
  });

  test('that is edited during a run is not run under its old id', async () => {
    const files = { 'a.js': `export default { ${members} };` };
    const [method] = (await load(study({ methods: './a.js' }), { files })).methods;
    appendFileSync(method.plugin.path, '// edited');
    expect(await refusal(loadMethod(method))).toContain('edited after this run began');
  });
});

test.each([
  [undefined, 'must return an array'],
  [[0, 1], 'length 2 for a series of length 3'],
  [[1, 2, 1], 'the state 2 at index 1. States count from 0 to 1'],
  [Int32Array.of(0, 0, 256), 'the state 256'],
  [[0, 0.5, 1], 'the state 0.5'],
  [[0, '1', 1], 'the state "1"'],
  [Promise.resolve([0, 0, 0]), 'must not be async'],
])('a bad path is named (%#)', (returned, cause) => {
  expect(() => checkedResult(returned, { observations: [1, 2, 3], model: { states: 2 } })).toThrow(cause);
});

describe('an emission plug-in', () => {
  const withEmission = (create) =>
    load(study({ rest: 'emission: ./e.js' }), {
      files: { 'e.js': `export default { parameters: ['means', 'scales'], create: ${create} };` },
    });
  const constant = (value) =>
    `({ means, scales }) => ({ logDensity: () => ${value}, sample: (i) => means[i] + scales[i] })`;

  test('is swept by the grid, and its code defines the data', async () => {
    const [first, second] = [
      (await withEmission(constant(0))).settings[0],
      (await withEmission(constant(1))).settings[0],
    ];
    expect(first.emission).toBe('e');
    expect((await generatingModel(first)).emission.sample(1)).toBe(3);
    expect(first.id).not.toBe(second.id);
  });

  test('is checked', async () => {
    expect(await refusal(withEmission('3'))).toContain(
      'study.yaml:8: The emission plug-in e.js has no function',
    );
    expect(await refusal(withEmission('() => ({})'))).toContain('must return { logDensity, sample }');
    expect(await refusal(withEmission("() => { throw new Error('too wide'); }"))).toContain('too wide');
    const { emission } = await generatingModel((await withEmission(constant(NaN))).settings[0]);
    expect(() => emission.logDensity(1, 0)).toThrow('gave the log-density NaN');
  });
});

describe('measures', () => {
  test('get the names of their columns', async () => {
    const rest = 'measures: [D1, d0.5, d_inf, d2, log-probability, d1, ./My-Own.js]';
    const { measures } = await load(study({ rest }), { files: { 'My-Own.js': '' } });
    expect(measures.map(({ name, power }) => [name, power])).toEqual([
      ['d1', 1],
      ['d0_5', 0.5],
      ['dinf', Infinity],
      ['log_probability', undefined],
      ['my_own', undefined],
    ]);
  });

  test('cannot take a column of the store', async () => {
    const { labelColumns } = await import('../../src/store/columns.js');
    const { standardMeasures } = await import('../../src/measures/standard.js');
    for (const name of [
      ...labelColumns(await load(study())).map((column) => column.name),
      ...Object.keys(standardMeasures),
      'replicate',
      'error',
    ]) {
      const loading = load(study({ rest: `measures: { use: ./m.js, name: ${name} }` }), {
        files: { 'm.js': '' },
      });
      expect(await refusal(loading)).toContain('is taken');
    }
  });

  test("make rows stale when a plug-in's code changes, and must return a number", async () => {
    const returning = (value) =>
      load(study({ rest: 'measures: ./mine.js' }), {
        files: { 'mine.js': `export const measure = () => ${value};` },
      });
    const [good, bad] = [await returning('true'), await returning('"1"')];
    expect(good.methods[0].id).not.toBe(bad.methods[0].id);
    const [path, model] = [Uint8Array.of(0), await generatingModel(good.settings[0])];
    const context = { path, truth: path, observations: Float64Array.of(1), model };
    expect((await loadMeasure(good.measures[0].plugin))(context)).toBe(1);
    const measure = await loadMeasure(bad.measures[0].plugin);
    expect(() => measure(context)).toThrow('returned "1", not a number');
  });
});
