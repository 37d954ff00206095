import { defineCommand } from './command.js';
import {
  experimentFlags,
  oneValue,
  openStudy,
  optionalReportFlag,
  resultsFlag,
  text,
  timeLimitFlag,
  wholeNumber,
  workersFlag,
} from './flags.js';

export const submit = defineCommand({
  usage: 'submit <experiment>',
  summary: 'Run what is missing as a Slurm job array',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        results: resultsFlag,
        report: optionalReportFlag,
        shards: {
          ...text,
          describe: 'Number of tasks in the array',
          defaultDescription: 'about 15 min of work each',
          coerce: wholeNumber('shards', 1),
        },
        throttle: {
          ...text,
          describe: 'Most tasks that may run at once',
          coerce: wholeNumber('throttle', 1),
        },
        workers: { ...workersFlag, describe: 'Cores for each task', defaultDescription: '1' },
        'time-limit': {
          ...timeLimitFlag,
          describe: 'Time to request for each task',
          defaultDescription: 'from the estimate',
        },
        partition: { ...text, describe: "sbatch's --partition", coerce: oneValue('partition') },
        account: { ...text, describe: "sbatch's --account", coerce: oneValue('account') },
        'dry-run': { type: 'boolean', describe: "Only print the array's script" },
      })
      .example('$0 submit paper --partition short', 'Submit; a second time fills only the gaps')
      .example('$0 submit paper --shards 50 --dry-run', 'See the script')
      .example('$0 submit paper -- --qos=low --mem=4G', 'What follows -- goes to sbatch'),
  async run(flags) {
    const { experiment, results, report } = await openStudy(flags);
    const { submitStudy } = await import('../cluster/submit.js');
    const { describeSubmission } = await import('./views/slurm.js');
    const { shards, throttle, workers, timeLimit, dryRun } = flags;
    const wantsReport = flags.report !== false;
    if (!dryRun) {
      (await import('../cluster/client.js')).checkSbatch();
      if (wantsReport) (await import('../report/folder.js')).checkReportFolder(report);
    }
    const named = (['partition', 'account'] as const).filter((flag) => flags[flag] !== undefined);
    const submission = await submitStudy(experiment, {
      ...{ results, shards, throttle, workers, timeLimit, dryRun },
      report: wantsReport ? report : undefined,
      sbatch: [...named.map((flag) => `--${flag}=${flags[flag]}`), ...flags._.slice(1).map(String)],
    });
    for (const line of describeSubmission(submission, shards)) console.error(line);
    const { array } = submission;
    if (array && timeLimit === undefined && (await import('./views/dry-run.js')).hasPlugins(experiment)) {
      console.error(
        'Plug-ins were not timed, and may be far slower than this estimate. --time-limit sets the request.',
      );
    }
    if (array) process.stdout.write(dryRun ? array.script : `${array.id}\n`);
    return 0;
  },
});
