import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { totalsOf } from '../runner/work.js';
import { checkWritable, publish } from '../store/folder.js';
import { asStored } from '../store/powers.js';
import { arrayLimit, checkSbatch, isInstalled, sbatch } from './client.js';
import { findGaps, readQueue, slurmFolder, writeSubmittedRows, type Job } from './queue.js';
import { arrayRequest, reportRequest, type ArrayOptions, type ArrayRequest } from './requests.js';
import { arrayScript, parseSbatchOptions, reportScript, type JobContext, type JobScript } from './scripts.js';

export interface SubmitOptions extends ArrayOptions {
  /** The folder of the stored rows, which all nodes must be able to reach. */
  readonly results: string;
  /** The report's folder. Without it, no job writes a report. */
  readonly report?: string;
  /** Further arguments of sbatch, such as `['--partition=short']`. They apply to both jobs. */
  readonly sbatch?: readonly string[];
  /** Writes and submits nothing. */
  readonly dryRun?: boolean;
}

/** What was submitted. In a dry run it is what would be, and the ids are null. */
export interface Submission {
  /** Null if every row is stored or queued. */
  readonly array:
    | (ArrayRequest & {
        readonly id: string | null;
        readonly rows: number;
        /** The most tasks that the cluster allows in an array. */
        readonly limit: number;
        readonly script: string;
      })
    | null;
  readonly report: { readonly id: string | null; readonly script: string } | null;
  /** The jobs of earlier submissions that are still active. */
  readonly earlier: readonly Job[];
  /** Holds the scripts and the logs. */
  readonly folder: string;
}

/** A lock this old was left by a process that died. Its holder renews it, but not while it reads a large store. */
const STALE_LOCK_MILLISECONDS = 120_000;

/** Runs `work` while no other process submits for these results, also from another machine. */
async function inTurn<T>(results: string, work: (checkTurn: () => void) => Promise<T>): Promise<T> {
  const { lock } = await import('proper-lockfile');
  const folder = slurmFolder(results);
  let isLost = false;
  const release = await lock(folder, {
    lockfilePath: join(folder, 'lock'),
    stale: STALE_LOCK_MILLISECONDS,
    update: 2000,
    retries: { retries: 600, factor: 1, minTimeout: 500 },
    onCompromised: () => (isLost = true),
  }).catch((error: unknown) => {
    throw new InputError(`Another submit is at work in ${folder}: ${messageOf(error)}.`);
  });
  try {
    return await work(() => {
      if (isLost) throw new InputError(`Another submit took over in ${folder}. Try again.`);
    });
  } finally {
    if (!isLost) await release();
  }
}

/** The queue, once the tasks that are just ending have ended. Until then it is open which rows they leave undone. */
async function settledQueue(results: string): Promise<Job[]> {
  // Together these outlast the 30 s that Slurm allows between SIGTERM and SIGKILL by default.
  for (const seconds of [1, 1, 2, 4, 8, 8, 8, 8]) {
    const jobs = await readQueue(results);
    if (jobs.every(({ state }) => state !== 'COMPLETING')) return jobs;
    await sleep(1000 * seconds);
  }
  return readQueue(results);
}

/** Names the jobs of a new submission, and refuses what no queue could take. */
function jobContext(experiment: Experiment, options: SubmitOptions): JobContext {
  const { results, shards = 1, workers = 1, throttle = 1, timeLimit = 1 } = options;
  if (
    ![shards, workers, throttle].every((count) => Number.isInteger(count) && count > 0) ||
    !(timeLimit > 0)
  ) {
    throw new InputError(
      'shards, workers and throttle must be whole numbers from 1, and timeLimit must be above 0.',
    );
  }
  const passedOn = parseSbatchOptions(options.sbatch ?? []);
  const label = experiment.name.replace(/[^\w-]+/g, '_').slice(0, 24);
  const name = `qats-${label}-${randomBytes(4).toString('hex')}`;
  const folder = join(slurmFolder(results), name);
  if (folder.includes('\\')) {
    throw new InputError(
      `Slurm cannot write logs to ${folder}: it drops backslashes. Choose other --results.`,
    );
  }
  return { experiment, results, name, folder, passedOn };
}

/** Writes a script into the submission's folder and submits it, to start after the jobs `awaited`. Returns its id. */
function send(
  folder: string,
  script: JobScript,
  awaited: readonly string[],
  words: string[],
): Promise<string> {
  publish(folder, script.file, Buffer.from(script.text));
  const output = `--output=${join(folder.replaceAll('%', '%%'), script.log)}`;
  // With afterok, one failed replicate would leave the job pending for ever.
  const dependency = awaited.length > 0 ? [`--dependency=afterany:${[...new Set(awaited)].join(':')}`] : [];
  return sbatch([output, ...script.options, ...dependency], join(folder, script.file), words);
}

/** Submits an array for the rows that `jobs` leave open, if there are any. */
async function submitArray(
  context: JobContext,
  options: SubmitOptions,
  jobs: readonly Job[],
  checkTurn?: () => void,
): Promise<Submission['array']> {
  const { experiment, results, folder } = context;
  const work = await findGaps(experiment, results, jobs);
  const limit = work.length > 0 ? await arrayLimit() : 0;
  checkTurn?.();
  if (work.length === 0) return null;
  const request = arrayRequest(experiment, work, options, limit);
  const script = arrayScript(context, request, options.throttle);
  const array = { ...request, id: null, rows: totalsOf(work).rows, limit, script: script.text };
  if (options.dryRun) return array;
  writeSubmittedRows(folder, { shards: request.shards, work });
  // Slurm throttles each array by itself, so two at a time would run twice as many tasks.
  const ahead = jobs.filter(({ active, task }) => options.throttle && active && task !== null);
  const awaited = ahead.map(({ id }) => id);
  return { ...array, id: await send(folder, script, awaited, [`--booking=${folder}`]) };
}

/** Submits a job that writes the report once the jobs `awaited` have ended. */
async function submitReport(
  context: JobContext,
  { report, dryRun }: SubmitOptions,
  awaited: readonly string[],
): Promise<Submission['report']> {
  if (report === undefined) return null;
  const script = reportScript(context, reportRequest(context.experiment), report);
  if (dryRun) return { id: null, script: script.text };
  try {
    return { id: await send(context.folder, script, awaited, []), script: script.text };
  } catch (error) {
    throw new InputError(
      `The rows are queued, but the job for the report is not. Submit again, or run \`qats-lab report\` when they are done.\n${messageOf(error)}`,
    );
  }
}

/**
 * Submits the rows that are neither stored nor queued as a Slurm job array, and a job that writes the report after it.
 * It can be called again at any time, from several processes at once, and after the experiment has changed.
 */
export async function submitStudy(experiment: Experiment, options: SubmitOptions): Promise<Submission> {
  const { results, dryRun } = options;
  const context = jobContext(await asStored(experiment, results), options);

  async function submitBeside(jobs: readonly Job[], checkTurn?: () => void): Promise<Submission> {
    const array = await submitArray(context, options, jobs, checkTurn);
    const earlier = jobs.filter(({ active }) => active);
    // Rows that are yet to come need a report after them: a new array's, or those of one whose report job is gone.
    const isReportDue = array !== null || (earlier.at(-1)?.task ?? null) !== null;
    // It waits for earlier report jobs too, so that the last report is the fullest.
    const awaited = [...earlier, array].flatMap((job) => job?.id ?? []);
    const report = isReportDue ? await submitReport(context, options, awaited) : null;
    return { array, report, earlier, folder: context.folder };
  }

  if (dryRun) return submitBeside(isInstalled('squeue') ? await readQueue(results) : []);
  checkSbatch();
  checkWritable(slurmFolder(results));
  return inTurn(results, async (checkTurn) => submitBeside(await settledQueue(results), checkTurn));
}
