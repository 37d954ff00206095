import { defineCommand } from './command.js';
import { experimentFlags, oneValue, openStudy, reportFlag, resultsFlag, text } from './flags.js';

export const report = defineCommand({
  usage: 'report <experiment>',
  summary: 'Rebuild the report from the stored results, partial ones too',
  flags: (parser) =>
    experimentFlags(parser)
      .options({
        results: resultsFlag,
        report: reportFlag,
        width: {
          ...text,
          describe: 'Lay the figures out for this printed width, such as 8cm',
          coerce: oneValue('width'),
        },
      })
      .example('$0 report paper', 'Report on what has run so far')
      .example('$0 report paper --only m=2 --report reports/two-states', 'Report on a part of it')
      .example('$0 report paper --width 16cm', 'Make the figures for a journal'),
  async run(flags) {
    const { experiment, ...folders } = await openStudy(flags);
    const { writeReport } = await import('../report/write-report.js');
    console.log((await writeReport(experiment, folders, { width: flags.width })).summary);
    return 0;
  },
});
