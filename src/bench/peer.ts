// Times the authors' R package, where it is installed, through its exported functions alone.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { methods } from '../decoders/table.js';
import { InputError } from '../errors.js';
import { NormalEmission } from '../hmm/emissions/normal.js';
import type { Task } from '../runner/groups.js';
import type { Simulation } from '../runner/replicate.js';
import type { Samples } from './samples.js';

/** It reads doubles from the file `input`, writes paths to `paths`, and prints a stage and its seconds on each line. */
const SCRIPT = `
library(QATS)
input <- file("input", "rb")
paths <- file("paths", "wb")
take <- function(count) readBin(input, "double", count)
say <- function(stage, seconds) cat(sprintf("%s\\t%.9g\\n", stage, seconds), sep = "")
since <- function(start) as.numeric(Sys.time() - start, units = "secs")
n <- take(1); m <- take(1); sets <- take(1); whole <- take(1)
for (set in seq_len(sets)) {
  initial <- take(m); transition <- matrix(take(m * m), m, byrow = TRUE); means <- take(m); sds <- take(m); y <- take(n)
  start <- Sys.time()
  input_tables <- set.par(y, initial, transition, "normal", list(mu = means, sigma = sds))
  say("prepare", since(start))
  found <- list(qats = QATS.CPP(input_tables), viterbi = Viterbi.CPP(input_tables, 1), pmap = PMAP.CPP(input_tables, 1))
  for (name in names(found)) {
    say(paste(name, "decode"), found[[name]]$time)
    writeBin(as.raw(found[[name]]$xx - 1), paths)
  }
}
close(paths)
if (whole) {
  rm(input_tables, found); invisible(gc())
  start <- Sys.time()
  study <- compare_norm(n, m, initial, transition, means, sds, 3, 3, FALSE, n_rep = 1, n_sim = sets)
  say("replicate", since(start) / sets)
  say("qats as stored by run", study$res_QATS[, 1])
  say("viterbi as stored by run", study$res_Vit[, 1])
  say("pmap as stored by run", study$res_PMAP[, 1])
}
`;

/** In the order in which the script writes their paths. */
const PEER_METHODS = ['qats', 'viterbi', 'pmap'];

function rscript(words: readonly string[], folder?: string): ReturnType<typeof spawnSync> {
  // With more threads the package stalls on a busy machine.
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return spawnSync('Rscript', words, { cwd: folder, env, encoding: 'utf8' });
}

/** The version of the installed package. Throws, saying what is missing, if there is none. */
export function findPeer(): string {
  const { error, status, stdout } = rscript(['-e', 'library(QATS); cat(format(packageVersion("QATS")))']);
  if (error) throw new InputError('--peer needs R, but there is no Rscript on the PATH.');
  if (status === 0) return String(stdout).trim();
  throw new InputError(
    "--peer needs the authors' R package QATS (github.com/AlexandreMoesching/QATS), which is not installed.",
  );
}

/** Whether the package has this very method, under this name. */
function isComparable({ method }: Task): boolean {
  const { name, use, options } = method;
  return (
    name === use && PEER_METHODS.includes(use) && isDeepStrictEqual(options, methods[use].options.parse({}))
  );
}

/** How many of our paths were compared with the package's, and how many were the same. */
export interface Agreement {
  compared: number;
  identical: number;
}

/** Has the package decode the given replicates, and run as many of its own. It skips models that it does not have. */
export function timePeer(
  rig: Simulation,
  replicates: readonly number[],
  folder: string,
  samples: Samples,
  agreement: Agreement,
): void {
  const { setting } = rig.group;
  const tasks = rig.group.tasks.filter(isComparable);
  if (tasks.length === 0) return;
  const input = join(folder, 'input');
  const append = (values: ArrayLike<number>): void =>
    writeFileSync(input, Float64Array.from(values), { flag: 'a' });
  // The package's own study decodes with the model that generates, so it has no counterpart to ours under ν > 1.
  writeFileSync(input, Float64Array.of(setting.n, setting.m, replicates.length, Number(setting.nu === 1)));
  const ours: [number, Uint8Array][] = [];
  for (const [index, number] of replicates.entries()) {
    const data = rig.generate(number);
    const { emission, initial, regimes } = rig.problem(tasks[0], data).model;
    if (!(emission instanceof NormalEmission) || regimes.length > 1) return;
    [initial, regimes[0].matrix, emission.means, emission.sds, data.observations].forEach(append);
    for (const task of tasks) {
      ours.push([
        (3 * index + PEER_METHODS.indexOf(task.method.use)) * setting.n,
        rig.time(task, data).path.slice(),
      ]);
    }
  }
  writeFileSync(join(folder, 'peer.R'), SCRIPT);
  const { status, stdout, stderr } = rscript(['peer.R'], folder);
  if (status !== 0) throw new Error(`The authors' package failed: ${String(stderr).trim()}`);
  for (const line of String(stdout).trim().split(/\r?\n/)) {
    const [stage, seconds] = line.split('\t');
    samples.add(stage, 'peer', [Number(seconds)]);
  }
  const theirs = readFileSync(join(folder, 'paths'));
  agreement.compared += ours.length;
  agreement.identical += ours.filter(([at, path]) =>
    theirs.subarray(at, at + path.length).equals(path),
  ).length;
}
