import type { Experiment } from '../experiment/types.js';
import type { RowBlock } from '../store/columns.js';
import { checkWritable } from '../store/folder.js';
import { takeInventory } from '../store/inventory.js';
import type { DamagedPart } from '../store/part.js';
import { currentProvenance } from '../store/provenance.js';
import { PartWriter } from '../store/writer.js';
import { defaultWorkers, workerBytes } from './memory.js';
import { Plan } from './plan.js';
import { execute } from './pool/execute.js';
import { keepOnly, type Portion } from './portions.js';
import { checkShard, shardsOf, wholeStudy, type Shard } from './shards.js';
import { Tally, type Progress } from './tally.js';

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

/** What a run would do, given what is stored. */
export interface RunPlan {
  readonly plan: Plan;
  readonly workers: number;
  /** A bound on each worker's memory. */
  readonly bytesEach: number;
  readonly damaged: readonly DamagedPart[];
  /** Stored rows that do not apply to the experiment as it is now. */
  readonly otherRows: number;
}

/**
 * The first saves come quickly, and later ones this far apart. With the time that rows wait in a worker, a killed
 * process loses less than 10 s of work.
 */
const SAVE_MILLISECONDS = { first: 1000, longest: 8000 };

/**
 * Finds the rows that are missing or failed. It writes nothing.
 * @param work What the shards divide, if not the whole study.
 */
export async function planRun(
  experiment: Experiment,
  { results, workers, shard }: Pick<RunOptions, 'results' | 'workers' | 'shard'>,
  work?: readonly Portion[],
): Promise<RunPlan> {
  const inventory = await takeInventory(experiment, results);
  if (shard) {
    const { index, count } = checkShard(shard);
    keepOnly(inventory, shardsOf(work ?? wholeStudy(experiment), count, new Set([index])));
  }
  const plan = new Plan(experiment, inventory);
  const bytesEach = workerBytes(
    experiment,
    plan.shares.map(({ group }) => group),
  );
  const { damaged, otherRows } = inventory;
  return {
    plan,
    workers: Math.min(workers ?? defaultWorkers(bytesEach), plan.units),
    bytesEach,
    damaged,
    otherRows,
  };
}

/** Makes and stores the rows of a plan, and returns how far it got. */
export async function carryOut(
  { plan, workers }: RunPlan,
  { results, signal, onProgress }: Omit<RunOptions, 'workers' | 'shard'>,
): Promise<Progress> {
  const tally = new Tally(plan);
  if (plan.rows === 0) return tally.progress();
  checkWritable(results);
  const writer = new PartWriter(results, plan.experiment, currentProvenance(workers));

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

  function onRows(blocks: readonly RowBlock[]): void {
    writer.add(blocks);
    tally.add(blocks);
    onProgress?.(tally.progress());
  }

  saveAfter(SAVE_MILLISECONDS.first);
  try {
    await execute(plan, {
      workers,
      onRows,
      signal: AbortSignal.any([failure.signal, signal ?? failure.signal]),
    });
  } finally {
    clearTimeout(timer);
    writer.save();
  }
  failure.signal.throwIfAborted();
  return tally.progress();
}

/** Runs and stores the replicates that are missing, and tries those again that failed. */
export async function runStudy(experiment: Experiment, options: RunOptions): Promise<Progress> {
  return carryOut(await planRun(experiment, options), options);
}
