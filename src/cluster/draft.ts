// Deciding what to submit. Nothing here writes or submits.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { rowsOf, type Portion } from '../runner/portions.js';
import { slurmFolder } from './booking.js';
import { arrayLimit } from './client.js';
import { findGaps, type Job } from './queue.js';
import { arrayRequest, reportRequest, type ArrayRequest, type ArrayWishes } from './requests.js';
import { parseSbatchOptions } from './sbatch-options.js';
import { arrayScript, reportScript, type JobScript } from './scripts.js';

export interface SubmitOptions extends ArrayWishes {
  /** The folder of the stored rows, which all nodes must be able to reach. */
  readonly results: string;
  /** The report's folder. Without it, no job writes a report. */
  readonly report?: string;
  /** Further arguments of sbatch, such as `['--partition=short']`. They apply to both jobs. */
  readonly sbatch?: readonly string[];
  /** Writes and submits nothing. */
  readonly dryRun?: boolean;
}

export interface Draft {
  /** For the booking, the scripts and the logs. */
  readonly folder: string;
  readonly array: {
    readonly work: readonly Portion[];
    readonly rows: number;
    readonly request: ArrayRequest;
    readonly limit: number;
    readonly script: JobScript;
  } | null;
  readonly report: JobScript | null;
}

/** Refuses what no queue could take, and returns the function that drafts a submission for the queue as it is. */
export function drafter(experiment: Experiment, options: SubmitOptions): (jobs: Job[]) => Promise<Draft> {
  const { results, report, shards = 1, workers = 1, timeLimit = 1 } = options;
  if (![shards, workers].every((count) => Number.isInteger(count) && count > 0) || !(timeLimit > 0)) {
    throw new InputError('shards and workers must be whole numbers from 1, and timeLimit must be above 0.');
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
  const context = { experiment, results, name, passedOn };

  return async (jobs) => {
    const work = await findGaps(experiment, results, jobs);
    let array: Draft['array'] = null;
    if (work.length > 0) {
      const limit = await arrayLimit();
      const request = arrayRequest(experiment, work, options, limit);
      array = { work, rows: rowsOf(work), request, limit, script: arrayScript(context, request) };
    }
    // Rows that are yet to come need a report after them: a new array's, or those of one whose report job is gone.
    const active = jobs.filter((job) => job.active);
    const isReportDue = array !== null || (active.at(-1)?.task ?? null) !== null;
    const wanted = isReportDue && report !== undefined;
    return {
      folder,
      array,
      report: wanted ? reportScript(context, reportRequest(experiment), report) : null,
    };
  };
}
