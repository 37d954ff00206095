import type { Experiment } from '../experiment/types.js';
import { checkWritable } from '../store/folder.js';
import { takeInventory } from '../store/inventory.js';
import { asStored } from '../store/powers.js';
import { currentProvenance } from '../store/provenance.js';
import type { Unused } from '../store/scan.js';
import { PartWriter } from '../store/writer.js';
import { checkInterpreters } from './interpreters.js';
import { planRun, type Plan } from './plan.js';
import { ProgressMeter, type Progress } from './progress.js';
import { checkShard, shardsOf, type Shard } from './shards.js';
import { keepOnly, missingWork, wholeStudy, type RowSet, type Work } from './work.js';
import { makeRows } from './workers/pool.js';

export interface RunOptions {
  /** The folder of the stored rows. */
  readonly results: string;
  /** By default one per core, as memory allows. */
  readonly workers?: number;
  /** Runs only this share of the study, which is the same on every machine and whatever is stored. */
  readonly shard?: Shard;
  /** Ends the run within a second, with every finished row saved. */
  readonly signal?: AbortSignal;
  /** Called whenever rows have been made. */
  onProgress?(progress: Progress): void;
}

/** Runs and stores the replicates that are missing, and tries those again that failed. */
export async function runStudy(experiment: Experiment, options: RunOptions): Promise<Progress> {
  const stored = await asStored(experiment, options.results);
  const missing = await findMissingRows(stored, options);
  const plan = planRun(stored, missing.work, options.workers);
  return makeAndSaveRows(plan, options);
}

/**
 * Compares the experiment with its results folder. It writes nothing.
 * @param submitted The rows that the shards divide, if not the whole study.
 */
export async function findMissingRows(
  experiment: Experiment,
  { results, shard }: Pick<RunOptions, 'results' | 'shard'>,
  submitted?: readonly RowSet[],
): Promise<Unused & { readonly work: readonly Work[] }> {
  const inventory = await takeInventory(experiment, results);
  if (shard) {
    const { index, count } = checkShard(shard);
    keepOnly(inventory, shardsOf(submitted ?? wholeStudy(experiment), count, new Set([index])));
  }
  return { ...inventory, work: missingWork(experiment, inventory) };
}

/**
 * The first saves come quickly, and later ones this far apart. With the time that rows wait in a worker, a killed
 * process loses less than 10 s of work.
 */
const SAVE_MILLISECONDS = { first: 1000, longest: 8000 };

/** Has the workers make a plan's rows, saves them as they come, and returns how far it got. */
export async function makeAndSaveRows(
  plan: Plan,
  { results, signal, onProgress }: Omit<RunOptions, 'workers' | 'shard'>,
): Promise<Progress> {
  if (plan.rows === 0) return new ProgressMeter(plan).progress();
  checkWritable(results);
  const { versions, unloadable } = await checkInterpreters(plan, signal);
  const interpreters = Object.keys(versions).length > 0 ? { interpreters: versions } : {};
  const writer = new PartWriter(results, plan.experiment, {
    ...currentProvenance(plan.workers),
    ...interpreters,
  });

  const failure = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  function saveAfter(milliseconds: number): void {
    timer = setTimeout(() => {
      saveAfter(Math.min(2 * milliseconds, SAVE_MILLISECONDS.longest));
      try {
        writer.save();
      } catch (error) {
        failure.abort(error);
      }
    }, milliseconds);
  }

  saveAfter(SAVE_MILLISECONDS.first);
  const progress = await makeRows(plan, {
    signal: AbortSignal.any([failure.signal, signal ?? failure.signal]),
    unloadable,
    onRows: (blocks) => writer.add(blocks),
    onProgress,
  }).finally(() => {
    clearTimeout(timer);
    writer.save();
  });
  failure.signal.throwIfAborted();
  return progress;
}
