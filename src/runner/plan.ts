// How the work is spread over workers, and in which order it is done.
import type { Experiment } from '../experiment/types.js';
import { defaultWorkers, workerBytes } from './memory.js';
import { totalsOf, type Work } from './work.js';

export interface Plan {
  readonly experiment: Experiment;
  readonly work: readonly Work[];
  readonly rows: number;
  /** Expected, on one worker. */
  readonly seconds: number;
  readonly workers: number;
  /** A bound on each worker's memory. */
  readonly bytesEach: number;
}

/** @param workers By default one per core, as memory allows. There are never more than replicates to run. */
export function planRun(experiment: Experiment, work: readonly Work[], workers?: number): Plan {
  const { replicates, rows, seconds } = totalsOf(work);
  const bytesEach = workerBytes(
    experiment,
    work.map(({ group }) => group),
  );
  workers = Math.min(workers ?? defaultWorkers(bytesEach), replicates);
  return { experiment, work, rows, seconds, workers, bytesEach };
}

/** What a worker is sent at a time: each of some tasks on each of some replicates. */
export interface Batch {
  /** An index into the experiment's `dataGroups`. */
  readonly group: number;
  /** Indices into that group's tasks. */
  readonly tasks: readonly number[];
  readonly replicates: readonly number[];
}

/** Long enough that sending a batch costs nothing, and short enough that the workers finish together. */
const BATCH_SECONDS = 0.1;

/**
 * A run goes over all settings in up to this many rounds. So one that is cut short has some replicates of every
 * setting, and a machine that slows down for a while does not make just a few settings look slow.
 */
const ROUNDS = 10;
const LEAST_ROUND = 10;

function replicatesBetween({ spans }: Work, from: number, to: number): number[] {
  return spans.flatMap(([first, last]) => {
    const start = Math.max(first, from);
    return Array.from({ length: Math.min(last, to) - start + 1 }, (_, i) => start + i);
  });
}

/** The work in the order in which it is handed out. */
export function* batchesOf({ experiment, work, workers }: Plan): Generator<Batch, void> {
  const round = Math.max(LEAST_ROUND, Math.ceil(experiment.replicates / ROUNDS));
  // However cheap a study looks, every worker gets some of it: a plug-in may be far slower than we guess.
  const largest = Math.ceil(totalsOf(work).replicates / (4 * workers));
  for (let from = 1; from <= experiment.replicates; from += round) {
    for (const part of work) {
      const tasks = part.tasks.map((task) => part.group.tasks.indexOf(task));
      const replicates = replicatesBetween(part, from, from + round - 1);
      const size = Math.min(largest, Math.ceil(BATCH_SECONDS / part.seconds));
      for (let start = 0; start < replicates.length; start += size) {
        yield { group: part.group.index, tasks, replicates: replicates.slice(start, start + size) };
      }
    }
  }
}
