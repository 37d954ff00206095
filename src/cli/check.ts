import { InputError } from '../errors.js';
import { DEFAULT_THRESHOLD, DEFAULT_TOLERANCE } from '../gate/finding.js';
import { parseNumber } from '../text/parse-number.js';
import { defineCommand } from './command.js';
import { experimentFlags, oneValue, openExperiment, text, workersFlag } from './flags.js';

/** A `coerce` for a share, written `5%` or `0.05`. A bare `5` could be either, and as 500% would let anything pass. */
function share(flag: string): (given: unknown) => number {
  return (given) => {
    const text = oneValue(flag)(given).trim();
    const isPercent = text.endsWith('%');
    const value = parseNumber(isPercent ? text.slice(0, -1) : text) ?? NaN;
    if (value >= 0 && (isPercent || value < 1)) return isPercent ? value / 100 : value;
    throw new InputError(
      `--${flag} must be a percentage such as 5%, or a share below 1 such as 0.05, not "${text}".`,
    );
  };
}

export const check = defineCommand({
  usage: 'check <experiment>',
  summary: 'Fail if a method has become less accurate, works more, or is slower',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        baseline: {
          ...text,
          describe: 'File of the errors and counts of work to compare with',
          defaultDescription: '<name>.baseline.json beside the experiment',
          coerce: oneValue('baseline'),
        },
        update: {
          type: 'boolean',
          describe: 'Write the baseline, and compare nothing',
          conflicts: ['against', 'tolerance', 'threshold', 'markdown', 'junit'],
        },
        against: {
          ...text,
          describe: 'Git ref or folder of the version to compare speed with',
          coerce: oneValue('against'),
        },
        tolerance: {
          ...text,
          describe: 'How far a mean error or count of work may rise',
          defaultDescription: `${100 * DEFAULT_TOLERANCE}%`,
          coerce: share('tolerance'),
        },
        threshold: {
          ...text,
          describe: 'How far a time may rise',
          defaultDescription: `${100 * DEFAULT_THRESHOLD}%`,
          coerce: share('threshold'),
        },
        markdown: {
          ...text,
          describe: 'Also write the findings to this file as Markdown',
          coerce: oneValue('markdown'),
        },
        junit: {
          ...text,
          describe: 'Also write the findings to this file as JUnit XML',
          coerce: oneValue('junit'),
        },
        workers: workersFlag,
      })
      .example('$0 check mine.yaml --update', 'Write mine.baseline.json')
      .example('$0 check mine.yaml', 'Compare accuracy and work with it')
      .example('$0 check mine.yaml --against main', 'Also time the branch main beside this version'),
  async run(flags) {
    const experiment = await openExperiment(flags);
    const { checkAtTerminal } = await import('./views/check.js');
    return checkAtTerminal(experiment, flags);
  },
});
