// A fault of a method in R or Python costs its own rows and nothing more, and no interpreter is left behind.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadExperiment, regenerate, runStudy } from '../../src/index.js';
import { cli, scratch, start, until } from '../cli/harness.js';
import { study, studyText } from '../runner/support.js';
import { isAlive, need, runCells } from './interpreters.js';

afterEach(() => vi.unstubAllEnvs());

const plain = await study();
const firstValue = async (replicate) =>
  (await regenerate(plain, plain.settings[0], replicate)).observations[0];
const [second, third] = [await firstValue(2), await firstValue(3)];

const samples = {
  R: {
    ending: 'R',
    variable: 'QATS_LAB_RSCRIPT',
    // It notes its process, and does as it is told in one replicate.
    faulty: `decode <- function(problem, options) {
      cat(Sys.getpid(), "\\n", file = "calls", append = TRUE)
      if (abs(problem$y[1] - options$at) < 1e-12) switch(options$fault,
        throws = helper(),
        prints = { cat(rep("x", 9), "\\n"); system("echo out; cat"); readLines("stdin"); warning("careful") },
        exits = quit(status = 3),
        dies = tools::pskill(Sys.getpid(), tools::SIGKILL),
        hangs = { file.create("busy"); repeat {} })
      rep(1, length(problem$y))
    }
    source("helper.R")`,
    helper: 'helper <- function() {\n  stop("out of luck")\n}',
    thrown: /^helper.R:2: out of luck$/,
    unloadable: {
      syntax: ['\ndecode <- function(problem)) 1', /syntax.R:2:\d+: unexpected/],
      library: ['\n\nlibrary(nowhere)', /library.R:3: there is no package called .nowhere/],
      empty: ['decode <- 1', /needs a function: decode/],
      quits: ['quit()', /R ended with status 0/],
    },
  },
  Python: {
    ending: 'py',
    variable: 'QATS_LAB_PYTHON',
    faulty: `import os, sys
from helper import helper
def decode(problem, options):
    with open("calls", "a") as file: print(os.getpid(), file=file)
    fault = options["fault"] if problem.y[0] == options["at"] else None
    if fault == "throws": helper()
    if fault == "prints": print("x" * 9), os.write(1, b"\\n"), os.system("echo out; cat"), sys.stdin.read()
    if fault == "exits": os._exit(3)
    if fault == "dies": os.kill(os.getpid(), 9)
    if fault == "hangs": open("busy", "w").close(), sum(range(10**15))  # This never lets another thread run.
    return [0] * len(problem.y)`,
    helper: 'def helper():\n  raise ValueError("out of luck")',
    thrown: /^helper.py:2: ValueError: out of luck$/,
    unloadable: {
      syntax: ['\ndef decode(problem)): 1', /syntax.py:2: SyntaxError/],
      library: ['\n\nimport nowhere', /library.py:3: ModuleNotFoundError: No module named 'nowhere'/],
      empty: ['decode = 1', /needs a function: def decode/],
      quits: ['import sys; sys.exit(2)', /quits.py:1: SystemExit: 2/],
    },
  },
};

const processesIn = (folder) =>
  [...new Set(readFileSync(join(folder, 'calls'), 'utf8').match(/\d+/g))].map(Number);

describe.each(['R', 'Python'] as const)('in %s', (language) => {
  const { ending, variable, faulty, helper, thrown, unloadable } = samples[language];
  const files = { [`faulty.${ending}`]: faulty, [`helper.${ending}`]: helper };
  const method = (fault, at = second) => ({ use: `./faulty.${ending}`, name: fault, fault, at });

  test('an error fails its row with its line, printing does no harm, and one interpreter serves the run', async (context) => {
    need(context, language);
    const experiment = await study({ methods: ['viterbi', method('throws'), method('prints')] }, files);
    const { cells, progress } = await runCells(experiment);
    expect([...cells.throws.failures]).toEqual([[2, expect.stringMatching(thrown)]]);
    expect(progress).toMatchObject({ done: 11, failed: 1 });
    const processes = processesIn(dirname(experiment.path));
    expect(processes).toHaveLength(1);
    await until(() => !processes.some(isAlive));
  });

  test('an interpreter that exits, is killed or hangs costs one row and is replaced', async (context) => {
    need(context, language);
    const methods = ['viterbi', method('exits'), method('dies', third), method('hangs')];
    const experiment = await study({ timeout: 4, methods }, files);
    const { cells, progress } = await runCells(experiment);
    expect([...cells.exits.failures]).toEqual([[2, `${language} ended with status 3.`]]);
    expect([...cells.dies.failures]).toEqual([[3, expect.stringContaining(`${language} ended by SIGKILL.`)]]);
    expect([...cells.hangs.failures]).toEqual([[2, expect.stringContaining('did not return within 4 s')]]);
    expect(progress).toMatchObject({ done: 13, failed: 3 });
    await until(() => !processesIn(dirname(experiment.path)).some(isAlive));
  });

  test('regenerate gives up on a hang, and goes on with the next method', async (context) => {
    need(context, language);
    const experiment = await study({ timeout: 4, methods: [method('hangs'), method('none')] }, files);
    const { decoded } = await regenerate(experiment, experiment.settings[0], 2);
    expect(decoded).toMatchObject([
      { error: expect.stringContaining('did not return') },
      { path: new Uint8Array(201) },
    ]);
    await until(() => !processesIn(dirname(experiment.path)).some(isAlive));
  });

  test('a busy interpreter ends with a run that is killed, and leaves no temporary files', async (context) => {
    need(context, language);
    const folder = scratch({
      ...files,
      'study.yaml': studyText({ timeout: 600, methods: [method('hangs')] }),
    });
    const temporary = scratch();
    vi.stubEnv('TMPDIR', temporary);
    const { child } = start(folder, 'run', 'study.yaml', '--workers=1', '--no-report');
    await until(() => existsSync(join(folder, 'busy')));
    expect(processesIn(folder).map(isAlive)).toEqual([true]);
    child.kill('SIGKILL');
    await until(() => !processesIn(folder).some(isAlive));
    expect(readdirSync(temporary)).toEqual([]);
  });

  test('a busy interpreter ends with a run that a host program stops', async (context) => {
    need(context, language);
    const folder = scratch({
      ...files,
      'study.yaml': studyText({ timeout: 600, methods: [method('hangs')] }),
    });
    const stop = new AbortController();
    const options = { results: scratch(), workers: 1, signal: stop.signal };
    const running = runStudy(await loadExperiment(join(folder, 'study.yaml')), options);
    await until(() => existsSync(join(folder, 'busy')));
    stop.abort();
    expect((await running).failed).toBe(0);
    await until(() => !processesIn(folder).some(isAlive));
  });

  test('a file that does not load is reported once, before any row, and the others run', async (context) => {
    need(context, language);
    const broken = Object.fromEntries(
      Object.entries(unloadable).map(([name, [code]]) => [`${name}.${ending}`, code]),
    );
    const methods = ['viterbi', ...Object.keys(broken).map((file) => `./${file}`)];
    const experiment = await study({ grid: { n: [201, 301], m: 2, s: 5, sigma: 1 }, methods }, broken);
    const seen = [];
    const progress = await runStudy(experiment, {
      results: scratch(),
      workers: 1,
      onProgress: (now) => seen.push(now),
    });
    const failures = Object.values(unloadable).map(([, cause]) => ({ error: expect.stringMatching(cause) }));
    expect(seen[0]).toMatchObject({ done: 0, failed: 0, failures });
    expect(progress).toMatchObject({ done: 8, failed: 32, failures });
  });

  test('a file in UTF-16, and a PATH without the interpreter, are named as the cause', async () => {
    vi.stubEnv('PATH', scratch()).stubEnv(variable, undefined);
    const wide = { [`wide.${ending}`]: Buffer.from(faulty, 'utf16le') };
    const experiment = await study({ methods: [`./wide.${ending}`, method('none')] }, { ...files, ...wide });
    const { decoded } = await regenerate(experiment, experiment.settings[0], 1);
    const causes = ['Save it as UTF-8', `Install ${language}`];
    expect(decoded).toMatchObject(causes.map((cause) => ({ error: expect.stringContaining(cause) })));
  });

  test('a missing interpreter is reported once, with the way to name another', async () => {
    vi.stubEnv(variable, join(scratch(), 'no such interpreter'));
    const folder = scratch({ ...files, 'study.yaml': studyText({ methods: ['viterbi', method('none')] }) });
    const { status, stderr } = await cli(folder, 'run', 'study.yaml', '--workers=2', '--no-report');
    expect([status, stderr.match(/no such interpreter/g).length]).toEqual([1, 1]);
    expect(stderr).toMatch(
      new RegExp(`Install ${language}, or set ${variable}.*Saved 4 rows.*4 rows failed`, 's'),
    );
  });
});
