import { defineCommand } from './command.js';
import { experimentFlags, openStudy, reportFlag, resultsFlag } from './flags.js';

export const report = defineCommand({
  usage: 'report <experiment>',
  summary: 'Rebuild the report from the stored results, partial ones too',
  flags: (parser) =>
    experimentFlags(parser)
      .options({ results: resultsFlag, report: reportFlag })
      .example('$0 report paper', 'Report on what has run so far')
      .example('$0 report paper --only m=2 --report reports/two-states', 'Report on a part of it'),
  async run(flags) {
    const { experiment, ...folders } = await openStudy(flags);
    const { writeReport } = await import('../report/write-report.js');
    console.log((await writeReport(experiment, folders)).summary);
    return 0;
  },
});
