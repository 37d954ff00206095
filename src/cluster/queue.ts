// Which rows are in Slurm's hands. Each submission writes down its rows, and the queue says which tasks are still alive.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { shardsOf } from '../runner/shards.js';
import { leaveOut, missingWork, type RowSet, type Work } from '../runner/work.js';
import { describeFileError, publish } from '../store/folder.js';
import { takeInventory } from '../store/inventory.js';
import { callSlurm } from './client.js';

/** Queued jobs outlive an upgrade, so other releases read this file too. */
const FORMAT = 1;
const FILE = 'booking.json';

/** The rows of one job array. They are named by their keys, so a later change to the experiment does not move them. */
export interface SubmittedRows {
  readonly shards: number;
  readonly work: readonly RowSet[];
}

/** Holds a folder for each submission, named like its job. The underscore makes Parquet readers pass it over. */
export function slurmFolder(results: string): string {
  return resolve(results, '_slurm');
}

export function submissionNames(results: string): string[] {
  const folder = slurmFolder(results);
  return existsSync(folder) ? readdirSync(folder).filter((name) => /^qats-[\w-]+$/.test(name)) : [];
}

export function writeSubmittedRows(folder: string, { shards, work }: SubmittedRows): void {
  const sets = work.map(({ cells, spans, seconds }) => ({ cells, spans, seconds }));
  publish(folder, FILE, Buffer.from(JSON.stringify({ format: FORMAT, shards, work: sets })));
}

export function readSubmittedRows(folder: string): SubmittedRows {
  const path = join(folder, FILE);
  let stored: SubmittedRows & { format: number };
  try {
    stored = JSON.parse(readFileSync(path, 'utf8')) as typeof stored;
  } catch (error) {
    throw new InputError(
      `Cannot read ${path}: ${describeFileError(error)}. Cancel its job, and submit again.`,
    );
  }
  if (stored.format === FORMAT) return stored;
  throw new InputError(`${path} is from another release of qats-lab. Cancel its job, and submit again.`);
}

/** One task of a job array, or a job that writes the report. */
export interface Job {
  /** The array's id, or the report job's. */
  readonly id: string;
  /** The shard that it runs; null for a report job. */
  readonly task: number | null;
  /** Slurm's word, such as `PENDING`. */
  readonly state: string;
  /** Slurm's reason for the state, such as `Priority` or `None`. */
  readonly reason: string;
  /** Whether it is running or may yet run. */
  readonly active: boolean;
  /** The folder of its submission, with the scripts and logs. */
  readonly folder: string;
}

/** The states of squeue(1) after which a job runs no more. Any other, even an unknown one, counts as active. */
const ENDED = new Set([
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'TIMEOUT',
]);

/**
 * The jobs of a results folder that Slurm still knows, oldest first. If none was ever submitted, Slurm is not asked.
 *
 * They are found by name. A name is written down before sbatch is called, so no job is overlooked after a crash
 * or a lost answer; and unlike an id, it is never given to another's job.
 */
export async function readQueue(results: string): Promise<Job[]> {
  const names = submissionNames(results);
  if (names.length === 0) return [];
  const printed = await callSlurm('squeue', [
    ...['--all', '--array', '--noheader', '--states=all'],
    `--name=${names.join(',')}`,
    '--format=%j|%F|%K|%T|%r',
  ]);
  return printed
    .split('\n')
    .map((line) => line.trim().split('|'))
    .filter(([name]) => names.includes(name))
    .map(([name, id, task, state, reason]) => ({
      id,
      task: /^\d+$/.test(task) ? Number(task) : null,
      state,
      reason,
      active: !ENDED.has(state),
      folder: join(slurmFolder(results), name),
    }))
    .sort((a, b) => Number(a.id) - Number(b.id) || (a.task ?? 0) - (b.task ?? 0));
}

/**
 * The rows that are neither stored nor in the hands of an active task.
 * `jobs` must be read first: a task that ends in between then shows in the one or the other.
 */
export async function findGaps(
  experiment: Experiment,
  results: string,
  jobs: readonly Job[],
): Promise<Work[]> {
  const activeTasks = new Map<string, Set<number>>();
  for (const { active, task, folder } of jobs) {
    if (active && task !== null)
      activeTasks.set(folder, (activeTasks.get(folder) ?? new Set<number>()).add(task));
  }
  const inventory = await takeInventory(experiment, results);
  for (const [folder, tasks] of activeTasks) {
    const { work, shards } = readSubmittedRows(folder);
    leaveOut(inventory, shardsOf(work, shards, tasks));
  }
  return missingWork(experiment, inventory);
}
