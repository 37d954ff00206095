// What to ask of Slurm. The estimates come from another machine, so each request leaves room.
import type { Experiment } from '../experiment/types.js';
import { reportSeconds } from '../runner/cost.js';
import { dataGroups } from '../runner/groups.js';
import { workerBytes } from '../runner/memory.js';
import { divide, MAX_SHARDS } from '../runner/shards.js';
import { totalsOf, wholeStudy, type RowSet } from '../runner/work.js';

/** For each task of a job. */
export interface JobRequest {
  readonly cores: number;
  /** Infinite for no limit. */
  readonly minutes: number;
  readonly mebibytes: number;
}

export interface ArrayRequest extends JobRequest {
  readonly shards: number;
  /** What the longest task is expected to take. */
  readonly expectedSeconds: number;
}

export interface ArrayOptions {
  /** The number of tasks. By default, as many as take about a quarter of an hour each. */
  readonly shards?: number;
  /** Worker threads, and so cores, for each task: 1 by default. */
  readonly workers?: number;
  /** The seconds to request for each task, in place of the estimate. */
  readonly timeLimit?: number;
  /** The most tasks that may run at once. The array then also waits for those of earlier submissions. */
  readonly throttle?: number;
}

/** A node may be this many times slower than the estimate. */
const SLOWER = 3;
/** With the room left, such a task fits in the hour that short queues allow. */
const TASK_SECONDS = 15 * 60;
const STARTING_MINUTES = 5;

const MAIN_THREAD_BYTES = 300e6;
/** For each worker. What a plug-in really takes is unknown. */
const PLUGIN_BYTES = 500e6;

const mebibytesOf = (bytes: number): number => 64 * Math.ceil(bytes / 2 ** 26);

function taskBytes(experiment: Experiment, workers: number): number {
  const hasPlugins = experiment.methods.some(({ plugin }) => plugin);
  const each = 1.25 * workerBytes(experiment, dataGroups(experiment)) + (hasPlugins ? PLUGIN_BYTES : 0);
  // The main thread keeps a byte for each row of the study, and briefly a second.
  return MAIN_THREAD_BYTES + 2 * totalsOf(wholeStudy(experiment)).rows + workers * each;
}

/** The array that does `work` with at most `limit` tasks, none of them idle. */
export function arrayRequest(
  experiment: Experiment,
  work: readonly RowSet[],
  { shards: wished, workers = 1, timeLimit }: ArrayOptions,
  limit: number,
): ArrayRequest {
  const { replicates, seconds } = totalsOf(work);
  const natural = Math.ceil(seconds / workers / Math.min(TASK_SECONDS, (timeLimit ?? Infinity) / SLOWER));
  const shards = Math.min(wished ?? natural, replicates, limit, MAX_SHARDS);

  const loads = new Float64Array(shards);
  for (const [set, sizes] of divide(work, shards)) {
    sizes.forEach((size, shard) => (loads[shard] += size * set.seconds));
  }
  // One replicate cannot be spread over workers.
  const dearest = work.reduce((most, set) => Math.max(most, set.seconds), 0);
  const expectedSeconds = Math.max(Math.max(...loads) / workers, dearest);
  return {
    shards,
    expectedSeconds,
    cores: workers,
    minutes: Math.ceil((timeLimit ?? SLOWER * expectedSeconds + 60 * STARTING_MINUTES) / 60),
    mebibytes: mebibytesOf(taskBytes(experiment, workers)),
  };
}

export function reportRequest(experiment: Experiment): JobRequest {
  return {
    cores: 1,
    minutes: Math.ceil((SLOWER * reportSeconds(experiment)) / 60) + 2 * STARTING_MINUTES,
    mebibytes: mebibytesOf(1.5e9 + 200 * totalsOf(wholeStudy(experiment)).rows),
  };
}
