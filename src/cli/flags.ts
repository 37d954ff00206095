// The flags that several commands share.
import { join } from 'node:path';
import type { Argv } from 'yargs';
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { parseDuration } from '../text/parse-duration.js';
import { parseNumber } from '../text/parse-number.js';

/** A `coerce` for a flag that takes a whole number. */
export function wholeNumber(flag: string, least: number, most = Infinity): (text: unknown) => number {
  return (text) => {
    const value = parseNumber(String(text));
    if (value !== undefined && Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`;
    throw new InputError(`--${flag} must be a whole number ${range}, not "${String(text)}".`);
  };
}

/** A `coerce` for a flag that takes one piece of text. */
export function oneValue(flag: string): (text: unknown) => string {
  return (text) => {
    if (typeof text === 'string' && text !== '') return text;
    throw new InputError(`--${flag} ${Array.isArray(text) ? 'is given more than once' : 'needs a value'}.`);
  };
}

/** What every flag with a value has. */
export const text = { type: 'string', requiresArg: true } as const;

export const resultsFlag = {
  ...text,
  describe: 'Folder of the stored rows',
  defaultDescription: 'results/<name>',
  coerce: oneValue('results'),
} as const;

export const reportFlag = {
  ...text,
  describe: 'Folder of the report',
  defaultDescription: 'reports/<name>',
  coerce: oneValue('report'),
} as const;

/** For the commands that write a report unless they are told not to. */
export const optionalReportFlag = {
  ...reportFlag,
  describe: 'Folder of the report; --no-report writes none',
  coerce: (given: unknown) => ([given].flat().includes(false) ? false : reportFlag.coerce(given)),
} as const;

/** Its value is in seconds. */
export const timeLimitFlag = {
  ...text,
  describe: 'Stop and save within this time, such as 90s, 1h30m or 2-12:00:00; a bare number is minutes',
  coerce: (given: unknown) => parseDuration(oneValue('time-limit')(given)),
} as const;

export const workersFlag = {
  ...text,
  describe: 'Number of worker threads',
  defaultDescription: 'one per core, as memory allows',
  coerce: wholeNumber('workers', 1, 1024),
} as const;

export interface ExperimentFlags {
  readonly experiment: string;
  readonly seed: string | undefined;
  readonly replicates: string | undefined;
  readonly only: string[] | undefined;
}

/** Declares `<experiment>` and the flags that override its file. */
export function experimentFlags(parser: Argv): Argv<ExperimentFlags> {
  return parser
    .positional('experiment', {
      type: 'string',
      demandOption: true,
      describe: 'An experiment file, or the name of a shipped one, such as quick or paper',
    })
    .options({
      replicates: {
        ...text,
        describe: "Replicates per setting, in place of the file's",
        coerce: oneValue('replicates'),
      },
      seed: { ...text, describe: "Seed, in place of the file's", coerce: oneValue('seed') },
      only: {
        ...text,
        describe: 'Keep only these settings or methods, such as n=1001,m=2',
        coerce: (given: unknown) => [given].flat().map(oneValue('only')),
      },
    });
}

export interface OpenedStudy {
  readonly experiment: Experiment;
  /** The results folder. */
  readonly results: string;
  /** The report's folder. */
  readonly report: string;
}

/** Loads the experiment that the flags name. */
export async function openExperiment({
  experiment,
  seed,
  replicates,
  only,
}: ExperimentFlags): Promise<Experiment> {
  return (await import('../experiment/load.js')).loadExperiment(experiment, { seed, replicates, only });
}

/** The same with its folders, for the commands that use its results. */
export async function openStudy(
  flags: ExperimentFlags & { readonly results?: string; readonly report?: string | false },
): Promise<OpenedStudy> {
  const experiment = await openExperiment(flags);
  const results = flags.results ?? join('results', experiment.name);
  return {
    experiment: experiment.powers
      ? await (await import('../store/powers.js')).asStored(experiment, results)
      : experiment,
    results,
    report: flags.report || join('reports', experiment.name),
  };
}
