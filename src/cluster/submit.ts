import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { checkWritable, publish } from '../store/folder.js';
import { slurmFolder, writeBooking } from './booking.js';
import { checkSbatch, isInstalled, sbatch } from './client.js';
import { readQueue, type Job } from './queue.js';
import type { ArrayRequest } from './requests.js';
import type { JobScript } from './scripts.js';
import { drafter, type Draft, type SubmitOptions } from './draft.js';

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

function describe({ folder, array, report }: Draft, jobs: Job[], ids: (string | null)[] = []): Submission {
  const [arrayId = null, reportId = null] = ids;
  return {
    array: array && {
      ...array.request,
      id: arrayId,
      rows: array.rows,
      limit: array.limit,
      script: array.script.text,
    },
    report: report && { id: reportId, script: report.text },
    earlier: jobs.filter(({ active }) => active),
    folder,
  };
}

/** Submits a draft's jobs, and returns their ids. */
async function send({ folder, array, report }: Draft, jobs: Job[]): Promise<(string | null)[]> {
  function submitScript(
    file: string,
    log: string,
    script: JobScript,
    last: string[],
    args: string[],
  ): Promise<string> {
    publish(folder, file, Buffer.from(script.text));
    const output = `--output=${join(folder.replaceAll('%', '%%'), log)}`;
    return sbatch([output, ...script.options, ...last], join(folder, file), args);
  }

  let arrayId = null;
  if (array) {
    writeBooking(folder, { shards: array.request.shards, work: array.work });
    arrayId = await submitScript('array.sh', 'task-%a.log', array.script, [], [`--booking=${folder}`]);
  }
  if (!report) return [arrayId];
  // It waits for earlier report jobs too, so that the last report is the fullest. With afterok, one failed
  // replicate would leave it pending for ever.
  const awaited = new Set([...jobs.filter(({ active }) => active).map(({ id }) => id), arrayId ?? []].flat());
  const dependency = `--dependency=afterany:${[...awaited].join(':')}`;
  try {
    return [arrayId, await submitScript('report.sh', 'report.log', report, [dependency], [])];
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
  const draftFor = drafter(experiment, options);
  if (dryRun) {
    const jobs = isInstalled('squeue') ? await readQueue(results) : [];
    return describe(await draftFor(jobs), jobs);
  }
  checkSbatch();
  checkWritable(slurmFolder(results));
  return inTurn(results, async (checkTurn) => {
    const jobs = await settledQueue(results);
    const draft = await draftFor(jobs);
    checkTurn();
    return describe(draft, jobs, await send(draft, jobs));
  });
}
