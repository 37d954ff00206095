import { once } from 'node:events';
import { formatCount } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { experimentFlags, openStudy, resultsFlag } from './flags.js';

export const exportRows = defineCommand({
  usage: 'export <experiment>',
  summary: 'Print the raw rows as CSV, in a fixed order',
  flags: (parser) =>
    experimentFlags(parser)
      .options({ results: resultsFlag })
      .example('$0 export quick > quick.csv', 'All rows that apply to the file as it is')
      .example('$0 export paper --only m=2,method=qats', 'Some of them'),
  async run(flags) {
    const { experiment, results: folder } = await openStudy(flags);
    const { exportCsv } = await import('../store/export.js');
    const { readResults } = await import('../store/read.js');
    const { describeDamage } = await import('../store/scan.js');
    const { describeOutdated } = await import('../store/versions.js');
    const results = await readResults(experiment, folder);
    for (const line of [...describeDamage(results), ...describeOutdated(results)]) console.error(line);
    for (const chunk of exportCsv(experiment, results)) {
      if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    }
    const expected = results.cells.length * experiment.replicates;
    const stored = results.cells.reduce((sum, { count, failures }) => sum + count + failures.size, 0);
    if (stored < expected) {
      console.error(
        `Not in ${folder} yet: ${formatCount(expected - stored)} of ${formatCount(expected, 'row')}.`,
      );
    }
    return 0;
  },
});
