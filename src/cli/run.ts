import { defineCommand } from './command.js';
import { experimentFlags, openStudy, reportFlag, resultsFlag, workersFlag } from './flags.js';

export const run = defineCommand({
  usage: 'run <experiment>',
  summary: 'Run the replicates that are missing, then write the report',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        results: resultsFlag,
        report: {
          ...reportFlag,
          describe: 'Folder of the report; --no-report writes none',
          coerce: (given: unknown) => ([given].flat().includes(false) ? false : reportFlag.coerce(given)),
        },
        workers: workersFlag,
        'dry-run': { type: 'boolean', describe: 'Only list the settings, with estimates of time and memory' },
      })
      .example('$0 run quick', 'A first study, in under a minute')
      .example('$0 run paper --dry-run', "See what the paper's study would take")
      .example('$0 run paper --replicates 50 --only m=2', 'Run a part of it; a later run adds the rest'),
  async run(flags) {
    const { experiment, results, report } = await openStudy(flags);
    const { planRun } = await import('../runner/run.js');
    const { announce, runAtTerminal } = await import('./views/run.js');
    const plan = await planRun(experiment, { results, workers: flags.workers });
    announce(plan);
    if (flags.dryRun) {
      const { describePlan } = await import('./views/dry-run.js');
      process.stdout.write(describePlan(plan));
      return 0;
    }
    const wantsReport = flags.report !== false;
    const { checkWritable } = await import('../store/folder.js');
    if (plan.plan.rows > 0) checkWritable(results);
    if (wantsReport) (await import('../report/folder.js')).checkReportFolder(report);
    const { planned, done, failed } = await runAtTerminal(plan, results);
    if (wantsReport && done + failed === planned) {
      const { writeReport } = await import('../report/write-report.js');
      const { summary } = await writeReport(experiment, { results, report });
      console.log(summary);
    }
    return done === planned ? 0 : 1;
  },
});
