// The tests of methods in R and Python run on the real interpreters, and are skipped where one is missing.
import { spawnSync } from 'node:child_process';
import { readResults, runStudy, type Experiment } from '../../src/index.js';
import { commandOf, languages } from '../../src/plugins/languages.js';
import { scratch } from '../cli/harness.js';

const [rscript, python] = [commandOf(languages.R.host), commandOf(languages.Python.host)];

const probes = {
  R: [rscript, '--version'],
  Python: [python, '--version'],
  NumPy: [python, '-c', 'import numpy'],
  DNAcopy: [rscript, '-e', 'packageVersion("DNAcopy")'],
  "the authors' R package": [rscript, '-e', 'packageVersion("QATS")'],
};
const found = new Map<string, boolean>();

/** Skips a test for want of something, unless QATS_LAB_REQUIRE_INTERPRETERS=1. The authors' package is never required. */
export function need({ skip }, ...names: (keyof typeof probes)[]): void {
  for (const name of names) {
    const [command, ...words] = probes[name];
    if (!found.has(name)) found.set(name, spawnSync(command, words).status === 0);
    if (found.get(name)) continue;
    if (process.env.QATS_LAB_REQUIRE_INTERPRETERS === '1' && !name.includes('authors')) {
      throw new Error(`${name} is not installed, and QATS_LAB_REQUIRE_INTERPRETERS is set.`);
    }
    skip(`${name} is not installed`);
  }
}

/** Runs a study, and gives its cells by the method's name. With several settings, that of the last. */
export async function runCells(experiment: Experiment, { results = scratch(), workers = 1 } = {}) {
  const progress = await runStudy(experiment, { results, workers });
  const read = await readResults(experiment, results);
  return {
    ...read,
    progress,
    all: read.cells,
    cells: Object.fromEntries(read.cells.map((cell) => [cell.method.name, cell])),
  };
}

/** Whether a process exists, other than as a zombie that waits for the system. */
export function isAlive(id: number): boolean {
  return /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(id)], { encoding: 'utf8' }).stdout);
}
