import { defineCommand } from './command.js';
import { experimentFlags, openStudy, resultsFlag } from './flags.js';

export const status = defineCommand({
  usage: 'status <experiment>',
  summary: 'Show what is done, missing and failed, and what Slurm has queued',
  flags: (parser) =>
    experimentFlags(parser)
      .options({ results: resultsFlag })
      .example('$0 status paper', 'The exit status is 0 once every row is done')
      .example('$0 status paper --only n=1001', 'Look at some settings only'),
  async run(flags) {
    const { experiment, results } = await openStudy(flags);
    const { describeDamage } = await import('../store/scan.js');
    const { readStatus } = await import('../store/status.js');
    const { describeStatus } = await import('./views/status.js');
    const found = await readStatus(experiment, results);
    for (const line of describeDamage(found)) console.error(line);
    const { describeQueue } = await import('./views/slurm.js');
    // Nothing is awaited after this: a reader that has gone ends the process, which must have its status by then.
    process.stdout.write(
      describeStatus(experiment, found, results) + (await describeQueue(experiment, results)),
    );
    return found.failed + found.missing === 0 ? 0 : 1;
  },
});
