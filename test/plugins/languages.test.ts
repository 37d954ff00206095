// What a method in R or Python is given, and what is made of its result.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { generatingModel } from '../../src/experiment/assume.js';
import { loadMethod } from '../../src/experiment/decoders.js';
import { regenerate } from '../../src/index.js';
import { packageRoot } from '../../src/package.js';
import { withInterpreters } from '../../src/plugins/interpreted.js';
import { commandOf, languages } from '../../src/plugins/languages.js';
import { cli, scratch } from '../cli/harness.js';
import { study, studyText } from '../runner/support.js';
import { need, runCells } from './interpreters.js';

afterEach(() => vi.unstubAllEnvs());

const example = (path) => readFileSync(join(packageRoot, 'examples', path), 'utf8');
const uneven = {
  initial: [0.2, 0.5, 0.3],
  transition: [
    [0.9, 0.09, 0.01],
    [0.02, 0.95, 0.03],
    [0.2, 0, 0.8],
  ],
  means: [0, 1, 3],
  sds: [1, 0.5, 2],
};
const changing = {
  ...uneven,
  transition: [
    { from: 1, matrix: uneven.transition },
    { from: 3, matrix: uneven.transition.toReversed() },
  ],
};

/** Python without its installed packages, and so without NumPy. */
function withoutNumPy(): void {
  const wrapper = join(
    scratch({ python: `#!/bin/sh\nexec '${commandOf(languages.Python.host)}' -S "$@"\n` }),
    'python',
  );
  chmodSync(wrapper, 0o755);
  vi.stubEnv('QATS_LAB_PYTHON', wrapper);
}

/** Loads the first file as a method, and hands `work` a function that calls it on four values, one of them a gap. */
async function withMethod(files, work, { options = {}, model = changing } = {}) {
  const methods = [{ use: `./${Object.keys(files)[0]}`, name: 'mine', ...options }];
  const experiment = await study({ grid: { n: 4 }, model, methods }, files);
  const problem = {
    model: await generatingModel(experiment.settings[0]),
    observations: Float64Array.of(0.1, NaN, 1 / 3, 3),
    trueSegments: 2,
  };
  await withInterpreters(async () => {
    const method = await loadMethod(experiment.methods[0]);
    await work((seed) => method.run(problem, { seed }), method);
  });
}

test.for([true, false])(
  'one rule gives the same errors in all languages (NumPy: %s)',
  async (hasNumPy, context) => {
    need(context, 'R', hasNumPy ? 'NumPy' : 'Python');
    if (!hasNumPy) withoutNumPy();
    // The likeliest state, given the one before.
    const files = {
      'js.js': `import { logDensities } from 'qats-lab';
      export default { prepare: (problem, options) => ({ ...problem, ...options }), decode({ model, observations, weight }) {
        const table = logDensities(model, observations), m = model.states, path = [];
        observations.forEach((_, k) => {
          const chances = k ? model.regimes[0].matrix.slice(m * path[k - 1], m * path[k - 1] + m) : model.initial;
          const scores = chances.map((chance, i) => weight * chance + table[k * m + i]);
          path.push(scores.indexOf(Math.max(...scores)));
        });
        return path; } };`,
      'r.R': `decode <- function(problem, options) {
      table <- problem$log_densities(); path <- c()
      for (k in seq_along(problem$y)) {
        path[k] <- which.max(options$weight * (if (k > 1) problem$transition[path[k - 1], ] else problem$initial) + table[k, ])
      }
      path }`,
      'py.py': `def decode(problem, options):
      assert isinstance(problem.y, list) == ${hasNumPy ? 'False' : 'True'}
      path = []
      for row in problem.log_densities():
          chances = problem.transition[path[-1]] if path else problem.initial
          path.append(max(range(problem.m), key=lambda i: options["weight"] * chances[i] + row[i]))
      return path`,
    };
    const methods = Object.keys(files).map((file) => ({
      use: `./${file}`,
      weight: '2 * $k',
      assume: { sds: [1, 1, 2] },
    }));
    const { all, progress } = await runCells(
      await study({ grid: { n: 201, k: [1, 2], nu: [1, 3] }, model: uneven, methods }, files),
    );
    expect(progress.failures).toEqual([]);
    const errors = (name) =>
      all
        .filter(({ method }) => method.name === name)
        .map(({ values }) => [values.d0, values.d2, values.segments]);
    expect(new Set(errors('js').map(String)).size).toBe(4);
    expect([errors('r'), errors('py')]).toEqual([errors('js'), errors('js')]);
  },
);

const text = 'a "b" \'c\' $(touch x) `y`; \\n\n σ = ½';
const options = {
  text,
  flag: true,
  whole: 3,
  list: [1, 2.5],
  words: ['a', 'b'],
  table: [
    [1, 2],
    [3, 4],
  ],
  nested: { a: null },
};
const logDensity = -Math.log(0.5) - 0.5 * Math.log(2 * Math.PI) - 2 * 0.9 ** 2;

test('R gets the problem and the options as its own kinds of values', async (context) => {
  need(context, 'R');
  const code =
    `\ufeffdefaults <- list(text = "", flag = FALSE, whole = 1, list = NULL, words = NULL, table = NULL, nested = NULL, f = sum)
    match_states <- TRUE
    c <- length <- function(...) stop("masked") # These must not reach the host.
    prepare <- function(problem, options) with(problem, {
      stopifnot(identical(y[-2], base::c(0.1, 1 / 3, 3)), is.na(y[2]), m == 3, true_segments == 2, initial[2] == 0.5,
        transition[1, 2] == 0.09, regimes[[2]]$start == 3, regimes[[2]]$matrix[1, 1] == 0.2,
        regimes[[2]]$log_matrix[1, 2] == -Inf, identical(sds, base::c(1, 0.5, 2)),
        dim(log_densities()) == 4:3, log_densities()[2, ] == 0, abs(log_densities()[1, 2] - ${logDensity}) < 1e-12,
        identical(utf8ToInt(options$text), as.integer(base::c(${[...text].map((letter) => letter.codePointAt(0))}))), isTRUE(options$flag),
        identical(options$list, base::c(1, 2.5)), identical(options$words, base::c("a", "b")), options$table[1, 2] == 2,
        identical(options$nested, list(a = NULL)), options$f(1:3) == 6, Sys.getenv("OMP_NUM_THREADS") == "1")
      closeAllConnections()
      options$whole
    })
    decode <- function(state) base::c(1, 1, 2, state)
    count_work <- function(state) base::c(probes = state)`.replaceAll('\n', '\r\n');
  vi.stubEnv('OMP_NUM_THREADS', undefined);
  await withMethod(
    { [`it's a "dir" é/my $method.R`]: code },
    (call, method) => {
      const { path, countWork } = call();
      expect([[...path], countWork(), method.matchStates]).toEqual([[0, 0, 1, 2], { probes: 3 }, true]);
    },
    { options },
  );
});

test('Python gets the problem and the options as its own kinds of values', async (context) => {
  need(context, 'Python');
  const code = `import math, os
from lib.helper import LAST
match_states = True
def prepare(p, options):
    assert [p.y[0], p.y[2], p.m, p.true_segments, p.initial[1]] == [0.1, 1 / 3, 3, 2, 0.5] and math.isnan(p.y[1])
    assert p.transition[0][1] == 0.09 and p.regimes[1].start == 2 and p.regimes[1].log_matrix[0][1] == -math.inf
    table = p.log_densities()
    assert list(p.sds) == [1, 0.5, 2] and list(table[1]) == [0, 0, 0] and abs(table[0][1] - ${logDensity}) < 1e-12
    assert options == dict(text=${JSON.stringify(text)}, flag=True, whole=3, list=[1, 2.5], words=["a", "b"],
        table=[[1, 2], [3, 4]], nested={"a": None})
    assert os.environ["OPENBLAS_NUM_THREADS"] == "2" and os.environ["MKL_NUM_THREADS"] == "3"
    return len(range(options["whole"]))
def decode(whole):
    return (False, 0, True, LAST)
def count_work(whole):
    return {"probes": whole}`;
  vi.stubEnv('OMP_NUM_THREADS', '2')
    .stubEnv('MKL_NUM_THREADS', '3')
    .stubEnv('OPENBLAS_NUM_THREADS', undefined);
  const folder = `it's a "dir" é`;
  await withMethod(
    { [`${folder}/my $method.py`]: code, [`${folder}/lib/helper.py`]: 'LAST = 2' },
    (call, method) => {
      const { path, countWork } = call();
      expect([[...path], countWork(), method.matchStates]).toEqual([[0, 0, 1, 2], { probes: 3 }, true]);
    },
    { options },
  );
});

/** Each result in R and in Python, and what comes of it. */
const results = [
  ['list(change_points = 4)', '{"change_points": [3]}', { changePoints: [3] }],
  ['list(change_points = c())', '{"change_points": []}', { changePoints: [] }],
  [
    'list(path = rep(2L, 4), seconds = as.difftime(2, units = "mins"))',
    '{"path": [1.0] * 4, "seconds": 120}',
    { seconds: 120, path: Uint8Array.of(1, 1, 1, 1) },
  ],
  ['c(0, 1, 2, 0)', '[1, 2, 3, 1]', /seems to count from (0: add|1: subtract) 1/],
  ['list(change_points = c(1, 3))', '{"change_points": [0, 2]}', /a whole number from (2 to 4|1 to 3)/],
  ['c(1, 1.5, 1, 1)', '[0, 1.5, 0, 0]', /the state 1.5 at index/],
  ['c(1, NA, 1, 1)', '[0, float("nan"), 0, 0]', /the state NaN/],
  ['c(1, 257, 1, 1)', '[0, 256, 0, 0]', /the state 25[67]/],
  ['1', '[0]', /length 1 for a series of length 4/],
  ['NULL', 'None', /must be a .* of numbers, not/],
  ['factor(rep(2, 4))', '(0 for _ in range(4))', /must be a .* of numbers, not/],
  ['list(xx = rep(1, 4))', '{"states": [0] * 4}', /either a path or change_points/],
  [
    'list(path = rep(1, 4), seconds = -1)',
    '{"path": [0] * 4, "seconds": "1"}',
    /seconds .* must be one number/,
  ],
];

const samples = {
  R: {
    file: 'mine.R',
    inTurn: `turn <- 0\ndecode <- function(problem) switch(turn <<- turn + 1, ${results.map(([code]) => code)})`,
    random: 'decode <- function(problem) rep(1, 4)\ncount_work <- function(problem) list(draw = runif(1))',
    sleeping:
      'prepare <- function(problem) Sys.sleep(0.06)\ndecode <- function(x) { Sys.sleep(0.03); rep(1, 4) }',
    threshold: (level) =>
      `defaults <- list(level = ${level})\ndecode <- function(problem, options) { if (options$level == 3) print("chatter"); 1 + (problem$y > options$level) }`,
  },
  Python: {
    file: 'mine.py',
    inTurn: `results = [${results.map(([, code]) => code)}]\ndef decode(problem): return results.pop(0)`,
    random: `import random, sys
numpy = sys.modules.get("numpy")
def decode(problem): return [0] * 4
def count_work(problem): return {"draw": random.random(), "other": (numpy.random if numpy else random).random()}`,
    sleeping:
      'from time import sleep\ndef prepare(problem): sleep(0.06)\ndef decode(x): return sleep(0.03) or [0] * 4',
    threshold: (level) =>
      `defaults = {"level": ${level}}\ndef decode(problem, options):\n  if options["level"] == 3: print("chatter")\n  return [y > options["level"] for y in problem.y]`,
  },
};

describe.each(['R', 'Python'] as const)('a method in %s', (language) => {
  const { file, inTurn, random, sleeping, threshold } = samples[language];

  test('has its result read, or refused with the cause', async (context) => {
    need(context, language);
    await withMethod({ [file]: inTurn }, (call) => {
      for (const [, , outcome] of results) {
        if (outcome instanceof RegExp) expect(call).toThrow(outcome);
        else expect(call()).toMatchObject(outcome);
      }
    });
  });

  test("draws random numbers that follow from the replicate's seed", async (context) => {
    need(context, language);
    await withMethod({ [file]: random }, (call) => {
      const [first, second, again] = [1, 2, 1].map((replicate) => call(['key', replicate]).countWork());
      expect(again).toEqual(first);
      for (const key of Object.keys(first)) expect(second[key]).not.toBe(first[key]);
    });
  });

  test('has each of its two steps timed', async (context) => {
    need(context, language);
    await withMethod({ [file]: sleeping }, (call) => {
      const { prepareSeconds, seconds } = call();
      expect([prepareSeconds > 0.055, seconds > 0.025]).toEqual([true, true]);
    });
  });

  test('decodes a file, with what it prints on stderr', async (context) => {
    need(context, language);
    const model = 'transition: [[0.9, 0.1], [0.1, 0.9]]\nmeans: [0, 5]\nsds: 1';
    const folder = scratch({ [file]: threshold(0), 'y.csv': 'y\n1\n2\n4\n', 'model.yaml': model });
    const { stdout, stderr } = await cli(
      folder,
      'decode',
      'y.csv',
      '--model=model.yaml',
      `--method=./${file}`,
      '--level=3',
    );
    expect([stdout, stderr]).toEqual(['start,end,state\n1,2,1\n3,3,2\n', expect.stringContaining('chatter')]);
  });

  test('is regenerated as it was run, and as it is after an edit', async (context) => {
    need(context, language);
    const experiment = await study({ methods: [`./${file}`] }, { [file]: threshold(1.5) });
    const { cells, runs } = await runCells(experiment);
    const {
      decoded: [{ path }],
      truth,
    } = await regenerate(experiment, experiment.settings[0], 2);
    expect(path.filter((state, k) => state !== truth[k]).length / 201).toBe(cells.mine.values.d0[1]);
    expect(runs[0].interpreters).toEqual({ [language]: expect.stringMatching(/^\d+\.\d+\.\d+/) });
    writeFileSync(join(dirname(experiment.path), file), threshold(99));
    expect((await regenerate(experiment, experiment.settings[0], 2)).decoded[0].error).toContain('edited');
  });
});

test.each([
  [
    'a.R',
    'source("b.R"); source(file.path("lib", "c.r"))',
    { 'b.R': "sys.source('lib/d.R')", 'lib/c.r': '', 'lib/d.R': 'Rcpp::sourceCpp("e.cpp")', 'e.cpp': '' },
  ],
  [
    'a.py',
    'import os, b as x\nfrom lib import (\n  c,\n)',
    {
      'b.py': 'def f():\n  import lib.e.f',
      'lib/__init__.py': '',
      'lib/c.py': 'from . import d',
      'lib/d.py': 'from .g import *',
      'lib/e/f.py': '',
      'lib/g.py': '',
    },
  ],
])('%s goes stale with the local files that it runs, and with no other', async (name, code, imported) => {
  const files = { [name]: code, ...imported };
  const idWith = async (edits) =>
    (await study({ methods: [`./${name}`] }, { ...files, ...edits })).methods[0].id;
  const original = await idWith({});
  expect(await idWith({ 'other.R': '1', 'lib/other.py': '1' })).toBe(original);
  for (const file of Object.keys(files))
    expect(await idWith({ [file]: `${files[file]}\n# edited` }), file).not.toBe(original);
});

test('only a method may be in R or Python', async () => {
  await expect(study({ measures: ['./a.R'] }, { 'a.R': '' })).rejects.toThrow('a .js or .ts file');
});

test('the methods that init writes are one rule', async (context) => {
  need(context, 'R', 'Python');
  const names = ['ts.ts', 'js.mjs', 'r.R', 'py.py'];
  const folder = scratch();
  for (const name of names) expect((await cli(folder, 'init', name)).stderr).toContain('"methods"');
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  const { all } = await runCells(await study({ methods: names.map((name) => `./${name}`) }, files));
  expect(Math.max(...all[0].values.d0)).toBeLessThan(0.3);
  expect(all.map(({ values }) => values.d0)).toEqual(Array(4).fill(all[0].values.d0));
});

test("the NumPy example finds Viterbi's paths", async (context) => {
  need(context, 'NumPy');
  const files = { 'mine.py': example('plugins/numpy-viterbi.py') };
  const { cells } = await runCells(
    await study({ grid: { n: 201 }, model: changing, methods: ['viterbi', './mine.py'] }, files),
  );
  expect([cells.mine.count, cells.mine.values.d2]).toEqual([4, cells.viterbi.values.d2]);
});

test('the DNAcopy example finds clear change points exactly', async (context) => {
  need(context, 'DNAcopy');
  const files = { 'cbs.R': example('plugins/cbs.R') };
  const experiment = await study({ grid: { n: 201, m: 2, s: 3, sigma: 0.05 }, methods: ['./cbs.R'] }, files);
  const { decoded, truth } = await regenerate(experiment, experiment.settings[0], 1);
  expect([new Set(truth).size, decoded[0].path]).toEqual([2, truth]);
});

test('check compares the errors and the work of a method in R', async (context) => {
  need(context, 'R');
  const code = (level, steps) =>
    `decode <- function(p) 1 + (p$y > ${level})\ncount_work <- function(p) c(steps = ${steps})`;
  const folder = scratch({
    'mine.R': code(1.5, 1),
    'study.yaml': studyText({ replicates: 20, methods: ['./mine.R'] }),
  });
  expect((await cli(folder, 'check', 'study.yaml', '--update', '--workers=1')).status).toBe(0);
  writeFileSync(join(folder, 'mine.R'), code(1.5, 2));
  expect(await cli(folder, 'check', 'study.yaml', '--workers=1')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('steps'),
  });
});
