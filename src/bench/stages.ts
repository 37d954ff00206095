// The stages of a replicate, each timed once on each data set.
import { rmSync } from 'node:fs';
import { implementations } from '../decoders/decoder.js';
import { InputError } from '../errors.js';
import { describeSetting } from '../experiment/keys.js';
import type { Experiment, MethodEntry } from '../experiment/types.js';
import { comparePaths } from '../kernels/compare-paths.js';
import { Workspace } from '../kernels/workspace.js';
import { FIT_TIME } from '../measures/table.js';
import { replicateSeconds } from '../runner/cost.js';
import type { DataGroup } from '../runner/groups.js';
import { workspaceBytes } from '../runner/memory.js';
import { planRun } from '../runner/plan.js';
import type { Progress } from '../runner/progress.js';
import { Simulation } from '../runner/replicate.js';
import { runStudy } from '../runner/run.js';
import { isWarmUp, TimingLoop } from '../runner/timing.js';
import { wholeStudy, type ReplicateSpan } from '../runner/work.js';
import { makeRows } from '../runner/workers/pool.js';
import type { RowBlock } from '../store/columns.js';
import { readResults } from '../store/read.js';
import type { Samples, Side } from './samples.js';

/** The share of a whole run that goes to starting its worker and warming it up shrinks with this. */
const SECONDS_PER_DATA_SET = 0.5;

function sideOf({ plugin, implementation }: MethodEntry): Side {
  return plugin ? 'plug-in' : implementation;
}

function refuseFailures({ failures }: Progress): void {
  for (const { method, setting, error } of failures) {
    throw new InputError(`${method.name} failed at ${describeSetting(setting)}: ${error}`);
  }
}

/** Times preparing and decoding on a worker, as `run` does, with each built-in method in both implementations. */
export async function timeMethods(
  study: Experiment,
  { setting, tasks }: DataGroup,
  span: ReplicateSpan,
  samples: Samples,
): Promise<void> {
  const methods = tasks.flatMap(({ method }) =>
    method.plugin ? [method] : implementations.map((implementation) => ({ ...method, implementation })),
  );
  // The tasks' methods have the setting's values filled in already.
  const experiment = { ...study, settings: [{ ...setting, variants: undefined }], methods, measures: [] };
  const made: RowBlock[] = [];
  const plan = planRun(experiment, wholeStudy(experiment, span), 1);
  refuseFailures(await makeRows(plan, { onRows: (blocks) => made.push(...blocks) }));
  for (const { method: index, values } of made.sort((a, b) => a.method - b.method)) {
    const method = methods[index];
    samples.add(`${method.name} prepare`, sideOf(method), values.prepare_seconds);
    samples.add(`${method.name} decode`, sideOf(method), values.seconds);
    // Both implementations are given the same fit.
    if (method.fitted && sideOf(method) !== 'textbook')
      samples.add(`${method.name} fit`, 'tuned', values[FIT_TIME]);
  }
}

/**
 * Times what belongs to no method: generating, and measuring a path's errors. It adds the limit for whatever reads
 * all of its input, which is one pass over an n × m table that was just written.
 */
export async function timeSharedStages(
  experiment: Experiment,
  group: DataGroup,
  replicates: readonly number[],
  samples: Samples,
): Promise<void> {
  const { n, m } = group.setting;
  const workspace = new Workspace(workspaceBytes(experiment, [group]) + 8 * n * m);
  const simulation = await Simulation.create({ ...experiment, measures: [] }, group, workspace, []);
  function timed<T>(stage: string, replicate: number, step: () => T): T {
    const start = performance.now();
    const result = step();
    const seconds = (performance.now() - start) / 1000;
    if (!isWarmUp(replicate)) samples.add(stage, 'tuned', [seconds]);
    return result;
  }
  // These stages take the place of the group's first task.
  await new TimingLoop().run(group, [0], replicates, {
    generate: (replicate) => timed('generate', replicate, () => simulation.generate(replicate)),
    time(_, { truth }, replicate) {
      const path = workspace.uint8(n);
      path.set(truth);
      timed('errors', replicate, () => comparePaths(path, truth, workspace));
      const { byteOffset, byteLength } = workspace.float64(n * m).fill(1);
      const pass = (): unknown => workspace.kernels.readThrough(byteOffset, byteOffset + byteLength);
      timed('one pass over n·m doubles', replicate, pass);
      return true;
    },
  });
}

/**
 * Runs one setting with `runStudy`, on one worker, into the folder `results`, which it then removes. Adds the wall time
 * per replicate, start-up and store included, and the `seconds` that were stored.
 */
export async function timeWholeRun(
  study: Experiment,
  group: DataGroup,
  dataSets: number,
  results: string,
  samples: Samples,
): Promise<void> {
  const intended = dataSets * SECONDS_PER_DATA_SET;
  const replicates = Math.ceil(intended / replicateSeconds(group));
  const experiment = { ...study, settings: [group.setting], replicates };
  // A plug-in may be a thousand times slower than we guess.
  const enough = new AbortController();
  function onProgress({ done, elapsedSeconds }: Progress): void {
    if (elapsedSeconds > 4 * intended && done >= dataSets * group.tasks.length) enough.abort();
  }
  const start = performance.now();
  const progress = await runStudy(experiment, { results, workers: 1, signal: enough.signal, onProgress });
  const seconds = (performance.now() - start) / 1000;
  refuseFailures(progress);
  for (const { method, values } of (await readResults(experiment, results, ['seconds'])).cells) {
    samples.add(`${method.name} as stored by run`, sideOf(method), values.seconds.filter(Number.isFinite));
  }
  samples.add('replicate', 'tuned', [seconds / (progress.done / group.tasks.length)]);
  rmSync(results, { recursive: true });
}
