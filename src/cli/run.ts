import { defineCommand } from './command.js';
import {
  experimentFlags,
  oneValue,
  openStudy,
  optionalReportFlag,
  resultsFlag,
  text,
  timeLimitFlag,
  workersFlag,
} from './flags.js';

export const run = defineCommand({
  usage: 'run <experiment>',
  summary: 'Run the replicates that are missing, then write the report',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        results: resultsFlag,
        report: optionalReportFlag,
        workers: workersFlag,
        shard: {
          ...text,
          describe: 'Run only share i of N, such as 2/8, and write no report',
          coerce: oneValue('shard'),
        },
        // Given by `submit` to its tasks: the submission's folder, which says what rows the shards divide.
        booking: { ...text, hidden: true, implies: 'shard', coerce: oneValue('booking') },
        'time-limit': timeLimitFlag,
        'dry-run': { type: 'boolean', describe: 'Only list the settings, with estimates of time and memory' },
      })
      .example('$0 run quick', 'A first study, in under a minute')
      .example('$0 run paper --dry-run', "See what the paper's study would take")
      .example('$0 run paper --replicates 50 --only m=2', 'Run a part of it; a later run adds the rest')
      .example('$0 run paper --shard 2/8 --time-limit 4h', 'Run an eighth, and stop in time'),
  async run(flags) {
    const { experiment, results, report } = await openStudy(flags);
    const { findMissingRows } = await import('../runner/run.js');
    const { planRun } = await import('../runner/plan.js');
    const { announce, runAtTerminal } = await import('./views/run.js');
    const { parseShard } = await import('../runner/shards.js');
    const { readSubmittedRows } = await import('../cluster/queue.js');
    const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
    const submitted = flags.booking === undefined ? undefined : readSubmittedRows(flags.booking).work;
    const missing = await findMissingRows(experiment, { results, shard }, submitted);
    const plan = planRun(experiment, missing.work, flags.workers);
    announce(experiment, missing);
    if (flags.dryRun) {
      const { describePlan } = await import('./views/dry-run.js');
      process.stdout.write(describePlan(plan));
      return 0;
    }
    const wantsReport = flags.report !== false && shard === undefined;
    const { checkWritable } = await import('../store/folder.js');
    if (plan.rows > 0) checkWritable(results);
    if (wantsReport) (await import('../report/folder.js')).checkReportFolder(report);
    const { TimeLimit } = await import('./views/interruptible.js');
    const limit = new TimeLimit(flags.timeLimit);
    const { planned, done, failed } = await runAtTerminal(plan, results, limit.signal);
    if (wantsReport && done + failed === planned) {
      const { reportSeconds } = await import('../runner/cost.js');
      if (limit.secondsLeft < reportSeconds(experiment)) {
        console.error('Too little time is left for the report. `qats-lab report` writes it.');
        return 1;
      }
      const { writeReport } = await import('../report/write-report.js');
      const { summary } = await writeReport(experiment, { results, report });
      console.log(summary);
    }
    return done === planned ? 0 : 1;
  },
});
