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
  ['array', 'a', 'use --shards and --throttle'],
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

/** sbatch keeps the last of an option that is given twice. But these it takes only one of, so there ours has to go. */
const MEMORY = /^--mem(-per-[cg]p?u?)?(=|$)/;
const THREADS = /^(--(threads-per-core|hint|ntasks-per-core|extra-node-info)(=|$)|-B)/;

/** Our requests, then the user's. */
function overridden(ours: readonly string[], theirs: readonly SbatchOption[]): SbatchOption[] {
  const taken = [MEMORY, THREADS].filter((kind) => theirs.some(([word]) => kind.test(word)));
  return [...ours.filter((word) => !taken.some((kind) => kind.test(word))).map((word) => [word]), ...theirs];
}

/** A user's request of memory, raised to `mebibytes` for a job of one core. To sbatch, 0 is all of a node's memory. */
function withAtLeast(mebibytes: number, option: SbatchOption): SbatchOption {
  const [, name, size, unit] = /^([^=]*)=(\d+)([KMGT]?)B?$/i.exec(option.join('=')) ?? [];
  if (!MEMORY.test(name)) return option;
  const asked = Number(size) * 2 ** (10 * 'KMGT'.indexOf(unit.toUpperCase() || 'M') - 10);
  return asked > 0 && asked < mebibytes ? [`${name}=${mebibytes}M`] : option;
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
export function arrayScript(context: JobContext, request: ArrayRequest, throttle?: number): JobScript {
  return jobScript(context, request, {
    file: 'array.sh',
    log: 'task-%a.log',
    // To Slurm a CPU may be one thread of a core, and two workers on one core slow each other down.
    options: [`--array=1-${request.shards}${throttle ? `%${throttle}` : ''}`, '--threads-per-core=1'],
    command: 'run',
    flags: [`--workers=${request.cores} --shard "$SLURM_ARRAY_TASK_ID/${request.shards}" "$@"`],
  });
}

/** A user's memory is sized for a task, and the report holds all rows at once. */
export function reportScript(context: JobContext, request: JobRequest, report: string): JobScript {
  const passedOn = context.passedOn.map((option) => withAtLeast(request.mebibytes, option));
  return jobScript({ ...context, passedOn }, request, {
    file: 'report.sh',
    log: 'report.log',
    options: [],
    command: 'report',
    flags: [quoteForShell(`--report=${resolve(report)}`)],
  });
}
