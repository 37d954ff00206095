// The two job scripts, with the options that a user passes on to sbatch.
// Whatever the user typed or named reaches them only inside quotes.
import { join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { packageRoot } from '../package.js';
import { quoteForShell } from '../text/escape.js';
import type { ArrayRequest, JobRequest } from './requests.js';

/** Options that would break the bookkeeping, each with its letter and what to do instead. */
const reserved: readonly (readonly [name: string, letter: string | null, instead: string])[] = [
  ['array', 'a', 'use --shards'],
  ['cpus-per-task', 'c', 'use --workers'],
  ['job-name', 'J', "the name is how the study's jobs are found in the queue"],
  ['clusters', 'M', 'set SLURM_CLUSTERS, which squeue reads too'],
  ['test-only', null, 'use --dry-run'],
  ['wait', 'W', 'use `qats-lab status`'],
  ['wrap', null, 'submit writes the script'],
  ['quiet', 'Q', "submit needs the job's id"],
];

/** One option, as one word or two: `['--qos=long']`, `['-p', 'short']`. */
export type SbatchOption = readonly string[];

/** Whether an option is the one of this name, in any way that sbatch takes it: `--array=1`, `--arr 1`, `-a1`. */
function isOption([word]: SbatchOption, name: string, letter: string | null): boolean {
  if (!word.startsWith('--')) return word[1] === letter;
  return name.startsWith(word.slice(2).split('=')[0]);
}

/** Groups a user's words into options, and refuses those that cannot be passed on. */
export function parseSbatchOptions(words: readonly string[]): SbatchOption[] {
  const options: string[][] = [];
  for (const word of words) {
    const last = options.at(-1);
    if (/\p{Cc}/u.test(word)) {
      throw new InputError(
        `The sbatch option ${JSON.stringify(word)} holds a line break or control character.`,
      );
    }
    if (/^--?[a-z]/i.test(word)) options.push([word]);
    else if (last?.length === 1 && !last[0].includes('=')) last.push(word);
    else throw new InputError(`"${word}" is not an sbatch option. Write each like --qos=long.`);
  }
  for (const [name, letter, instead] of reserved) {
    if (options.some((option) => isOption(option, name, letter))) {
      throw new InputError(`sbatch's --${name} cannot be passed on: ${instead}.`);
    }
  }
  return options;
}

/**
 * Our requests, then the user's. sbatch keeps the last of an option that is given twice, but it refuses
 * `--mem` beside `--mem-per-cpu`, so there ours has to go.
 */
function overridden(ours: readonly string[], theirs: readonly SbatchOption[]): SbatchOption[] {
  const setsMemory = ([word]: SbatchOption): boolean => /^--mem(-per-[cg]pu)?(=|$)/.test(word);
  const kept = ours
    .map((word) => [word])
    .filter((option) => !(setsMemory(option) && theirs.some(setsMemory)));
  return [...kept, ...theirs];
}

/** What the jobs of one submission have in common. */
export interface JobContext {
  readonly experiment: Experiment;
  readonly results: string;
  /** The name of both jobs. */
  readonly name: string;
  /** For the scripts, the logs and the list of rows. */
  readonly folder: string;
  readonly passedOn: readonly SbatchOption[];
}

export interface JobScript {
  /** The names of its file and of its log. */
  readonly file: string;
  readonly log: string;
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
  { cores, minutes, mebibytes }: JobRequest,
  job: Omit<JobScript, 'text'> & { readonly command: string; readonly flags: readonly string[] },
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
  return { file: job.file, log: job.log, text: `${lines.join('\n')}\n`, options: options.flat() };
}

/** Its argument names the submitted rows. Without one, as when submitted by hand, its tasks divide the whole study. */
export function arrayScript(context: JobContext, request: ArrayRequest): JobScript {
  return jobScript(context, request, {
    file: 'array.sh',
    log: 'task-%a.log',
    options: [`--array=1-${request.shards}`],
    command: 'run',
    flags: [`--workers=${request.cores} --shard "$SLURM_ARRAY_TASK_ID/${request.shards}" "$@"`],
  });
}

export function reportScript(context: JobContext, request: JobRequest, report: string): JobScript {
  return jobScript(context, request, {
    file: 'report.sh',
    log: 'report.log',
    options: [],
    command: 'report',
    flags: [quoteForShell(`--report=${resolve(report)}`)],
  });
}
