// The two job scripts. Whatever the user typed or named reaches them only inside quotes.
import { join, resolve } from 'node:path';
import type { Experiment } from '../experiment/types.js';
import { packageRoot } from '../package.js';
import { quoteForShell } from '../text/escape.js';
import type { ArrayRequest, Request } from './requests.js';
import { overridden, type SbatchOption } from './sbatch-options.js';

/** What the jobs of one submission have in common. */
export interface JobContext {
  readonly experiment: Experiment;
  readonly results: string;
  /** The name of both jobs. */
  readonly name: string;
  readonly passedOn: readonly SbatchOption[];
}

export interface JobScript {
  readonly text: string;
  /** The words of its `#SBATCH` lines. sbatch is given them too, or variables like SBATCH_TIMELIMIT would outrank them. */
  readonly options: readonly string[];
}

/** No shell reads an `#SBATCH` line. sbatch does, with double quotes and backslashes of its own. */
function quoteForSbatch(word: string): string {
  return /^[\w=,.:/%@+-]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`;
}

/** @param flags Each is a line of the script, as the shell is to read it. */
function jobScript(
  { experiment, results, name, passedOn }: JobContext,
  { cores, minutes, mebibytes }: Request,
  job: { readonly options: string[]; readonly command: string; readonly flags: string[] },
): JobScript {
  const options = overridden(
    [
      `--job-name=${name}`,
      ...job.options,
      '--ntasks=1',
      `--cpus-per-task=${cores}`,
      `--time=${minutes === Infinity ? 0 : minutes}`,
      `--mem=${mebibytes}M`,
    ],
    passedOn,
  );
  const overrides = Object.entries(experiment.overrides).flatMap(([flag, values]) =>
    [values].flat().map((value) => `--${flag}=${String(value)}`),
  );
  const command = [
    [process.execPath, join(packageRoot, 'dist/cli/main.js'), job.command].map(quoteForShell).join(' '),
    ...[experiment.path, ...overrides, `--results=${resolve(results)}`].map(quoteForShell),
    ...job.flags,
  ];
  const lines = [
    '#!/bin/sh',
    ...options.map((option) => `#SBATCH ${option.map(quoteForSbatch).join(' ')}`),
    '',
    "# With exec, Slurm's SIGTERM goes straight to qats-lab.",
    `exec ${command.join(' \\\n  ')}`,
  ];
  return { text: `${lines.join('\n')}\n`, options: options.flat() };
}

/** It takes the booking as an argument. Without one, as when submitted by hand, its tasks divide the whole study. */
export function arrayScript(context: JobContext, request: ArrayRequest): JobScript {
  return jobScript(context, request, {
    options: [`--array=1-${request.shards}`],
    command: 'run',
    flags: [`--workers=${request.cores} --shard "$SLURM_ARRAY_TASK_ID/${request.shards}" "$@"`],
  });
}

export function reportScript(context: JobContext, request: Request, report: string): JobScript {
  return jobScript(context, request, {
    options: [],
    command: 'report',
    flags: [quoteForShell(`--report=${resolve(report)}`)],
  });
}
