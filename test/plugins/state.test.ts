// Whatever a plug-in remembers, prints or throws, a row depends on its replicate alone and stdout holds only data.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadExperiment, regenerate } from '../../src/index.js';
import { cli, scratch } from '../cli/harness.js';
import { study, studyText } from '../runner/support.js';
import { need, runCells } from './interpreters.js';

/** Each cell's values but the times, from a run in one go, and from one that is resumed after two replicates. */
async function wholeAndResumed(changes, files) {
  const experiment = await study({ replicates: 5, methods: ['viterbi'], ...changes }, files);
  const results = scratch();
  await runCells({ ...experiment, replicates: 2 }, { results });
  const runs = [await runCells(experiment), await runCells(experiment, { results })];
  expect(runs.map(({ progress }) => progress.failures)).toEqual([[], []]);
  const [whole, resumed] = runs.map(({ all }) =>
    all.map(({ values }) => ({ ...values, seconds: 0, prepare_seconds: 0 })),
  );
  expect(resumed).toEqual(whole);
  for (const [method, { d0 }] of whole.entries()) {
    const { decoded, truth } = await regenerate(experiment, experiment.settings[0], 4);
    expect(decoded[method].path.filter((state, k) => state !== truth[k]).length / 201).toBe(d0[3]);
  }
  return whole;
}

const counter = { 'counter.mjs': 'let count = 0; export const next = () => count++;' };
const measure = { 'first.js': 'export const measure = ({ observations }) => observations[0];' };

describe('rows depend on their seed alone', () => {
  const emission = (top, inside, sample, density = '0') => `${top}
    export default { parameters: ['means', 'sds'], create({ means }) { ${inside}
      return { sample: (i, random) => means[i] + ${sample}, logDensity: (y, i) => ${density} - (y - means[i]) ** 2 }; } };`;

  test.each([
    ['a closure', emission('', 'let count = 0;', 'count++ / 1000')],
    ['its module', emission('let count = 0;', '', 'count++ / 1000')],
    ['a module that it imports', emission("import { next } from './counter.mjs';", '', 'next() / 1000')],
    ['a closure, under a top-level await', emission('await null;', 'let count = 0;', 'count++ / 1000')],
  ])('with an emission that keeps state in %s', async (_, code) => {
    const [{ first }] = await wholeAndResumed(
      { emission: './e.mjs', measures: ['./first.js'] },
      { 'e.mjs': code, ...counter, ...measure },
    );
    expect([...first].filter((value) => value !== 1 && value !== 2)).toEqual([]);
  });

  test('with an emission that draws from Math.random, and whose density remembers its calls', async () => {
    const code = emission('', 'let calls = 0;', 'Math.random()', '(i * calls++) / 1000');
    await wholeAndResumed({ emission: './e.mjs' }, { 'e.mjs': code });
  });

  test('with a measure that keeps state', async () => {
    const files = {
      'calls.js': "import { next } from './counter.mjs'; export const measure = next;",
      ...counter,
    };
    expect([...(await wholeAndResumed({ measures: ['./calls.js'] }, files))[0].calls]).toEqual([
      0, 0, 0, 0, 0,
    ]);
  });

  test('with a departure that keeps state', async () => {
    const code =
      "import { next } from './counter.mjs'; export const observations = (series) => series.observations.map(next);";
    const [{ first }] = await wholeAndResumed(
      { departures: ['./d.js'], measures: ['./first.js'] },
      { 'd.js': code, ...counter, ...measure },
    );
    expect([...first]).toEqual([0, 0, 0, 0, 0]);
  });

  test('with methods that keep state or draw from Math.random', async () => {
    const files = {
      'counts.js': `import { next } from './counter.mjs';
        export default { prepare: (problem) => problem.observations, decode: (y) => y.map(() => +(next() > 99)) };`,
      'draws.js':
        'export default { prepare: (problem) => problem.observations, decode: (y) => y.map(() => +(Math.random() < 0.5)) };',
    };
    await wholeAndResumed(
      { methods: ['./counts.js', { use: './counts.js', name: 'again' }, './draws.js'] },
      { ...files, ...counter },
    );
  });

  test.for([
    [
      'R',
      'mine.R',
      'calls <- 0\ndecode <- function(problem) 1 + (seq_along(problem$y) > 20 * (calls <<- calls + 1))',
    ],
    [
      'Python',
      'mine.py',
      'from memory import calls\ndef decode(p): return calls.append(1) or [k > 20 * len(calls) for k in range(201)]',
    ],
  ] as const)('with a method in %s that keeps state', async ([language, file, code], context) => {
    need(context, language);
    await wholeAndResumed({ methods: [`./${file}`] }, { [file]: code, 'memory.py': 'calls = []' });
  });
});

test('a method is told that it keeps state, or cannot be reproduced', async () => {
  const method = (top, state) =>
    `${top} export default { prepare: (p) => p.observations, decode: (y) => y.map(() => ${state}) };`;
  const files = {
    'keeps.js': method('let count = 0;', '+(count++ > 99)'),
    'wild.js': method("import { randomInt } from 'node:crypto';", 'randomInt(2)'),
    'clean.js': method("console.log('loaded'); let calls = 0;", '(calls++, 0)'),
  };
  const folder = scratch({
    ...files,
    'study.yaml': studyText({ methods: Object.keys(files).map((file) => `./${file}`) }),
  });
  const { status, stderr } = await cli(folder, 'run', 'study.yaml', '--workers=1', '--no-report');
  const said = stderr.match(/\w+\.js (keeps state|gives different results)|loaded/g).sort();
  expect([status, said]).toEqual([0, ['keeps.js keeps state', 'loaded', 'wild.js gives different results']]);
});

test.each([['scales: 2'], ['shape: 2']])(
  'a model that gives only %s has its means filled in',
  async (given) => {
    const code = `export default { parameters: ['means', 'scales', 'shape'],
    create: ({ means }) => ({ sample: (i) => means[i], logDensity: (y, i) => -Math.abs(y - means[i]) }) };`;
    const grid = { n: 201, m: 2, s: 5, ...(given.startsWith('shape') && { sigma: 1 }) };
    const experiment = await study(
      { grid, model: { emission: './e.js', [given.split(':')[0]]: 2 } },
      { 'e.js': code },
    );
    const { observations, truth } = await regenerate(experiment, experiment.settings[0], 1);
    expect([...observations]).toEqual([...truth].map((state) => state + 1));
  },
);

test.each([
  ['throws', "throw new Error('no luck')", /emission plug-in e.js failed to draw a value: no luck/],
  ['hangs', 'for (;;);', /e.js.*did not return within 1 s/],
])('replay names an emission that %s, in one line', async (_, fault, message) => {
  const code = `export default { parameters: ['means', 'sds'], create: () => ({ sample() { ${fault} }, logDensity: () => 0 }) };`;
  const folder = scratch({ 'e.js': code, 'study.yaml': studyText({ emission: './e.js', timeout: 1 }) });
  const { status, stderr } = await cli(folder, 'replay', 'study.yaml', '--replicate=1');
  expect([status, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(message)]]);
});

test('what plug-ins print goes to stderr, in every command', async () => {
  const files = {
    'e.js': `console.log('chatter'); setTimeout(() => console.log('chatter'));
      export default { parameters: ['means', 'sds'], create: ({ means }) => (process.stdout.write('chatter'), {
        sample: (i) => (console.info('chatter'), means[i]), logDensity: (y, i) => (console.log('chatter'), -Math.abs(y - means[i])) }) };`,
    'mine.js':
      "export default { prepare: (p) => (console.log('chatter'), p), decode: (p) => p.observations.map(() => 0) };",
    'one.js': "export const measure = () => (console.table(['chatter']), 1);",
  };
  const text = studyText({
    replicates: 1,
    grid: { n: 11, m: 2, s: 2, sigma: 1 },
    emission: './e.js',
    methods: ['viterbi', './mine.js'],
    measures: ['./one.js'],
  });
  const folder = scratch({ ...files, 'study.yaml': text });
  for (const [command, ...flags] of [
    ['run', '--no-report', '--workers=1'],
    ['export'],
    ['status'],
    ['replay', '--replicate=1'],
  ]) {
    const { status, stdout, stderr } = await cli(folder, command, 'study.yaml', ...flags);
    expect([command, status, stdout.includes('chatter'), stderr.includes('chatter')]).toEqual([
      command,
      0,
      false,
      true,
    ]);
  }
});

test.each(['mjs', 'cjs', 'js', 'ts'])(
  'regenerate runs the new code after an edit to a .%s file or its import',
  async (ending) => {
    const [head, tail] =
      ending === 'cjs'
        ? ["const { state } = require('./state.cjs');", 'module.exports =']
        : ["import { state } from './state.mjs';", 'export default'];
    const code = (shift) =>
      `${head} ${tail} { prepare: (p) => p.observations, decode: (y) => y.map(() => state + ${shift}) };`;
    const helpers = (state) => ({
      'state.mjs': `export const state = ${state};`,
      'state.cjs': `exports.state = ${state};`,
    });
    const name = `mine.${ending}`;
    const { path } = await study(
      { grid: { n: 201, m: 3, s: 5, sigma: 1 }, methods: [`./${name}`] },
      { [name]: code(0), ...helpers(0), 'package.json': '{ "type": "module" }' },
    );
    const states = [];
    for (const edits of [{}, { [name]: code(1) }, helpers(1)]) {
      for (const [file, text] of Object.entries(edits)) writeFileSync(join(dirname(path), file), text);
      const experiment = await loadExperiment(path);
      states.push((await regenerate(experiment, experiment.settings[0], 1)).decoded[0].path[0]);
    }
    expect(states).toEqual([0, 1, 2]);
  },
);

test('a plug-in imports packages, JSON and CommonJS as Node.js would', async () => {
  const files = {
    'mine.mjs': `import esm from 'esm'; import cjs, { one } from 'cjs'; import local from './local.cjs';
      import data from './data.json' with { type: 'json' }; import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url); const late = await import('./late.mjs');
      const all = [esm, cjs.one, one, local(), data.one, require('cjs').one, late.default];
      export default { prepare: (p) => p.observations, decode: (y) => y.map(() => +all.every((value) => value === 1)) };`,
    'local.cjs':
      '// This has no export, and is not strict.\nmodule.exports = () => (sloppy = require("./data.json").one);',
    'late.mjs': 'export default await 1;',
    'data.json': '{ "one": 1 }',
    'node_modules/esm/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
    'node_modules/esm/index.js': 'export default 1;',
    'node_modules/cjs/index.js': 'exports.one = 1;',
  };
  const experiment = await study({ methods: ['./mine.mjs'] }, files);
  expect((await regenerate(experiment, experiment.settings[0], 1)).decoded).toMatchObject([
    { path: new Uint8Array(201).fill(1) },
  ]);
});
