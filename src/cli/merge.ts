import { formatCount } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { experimentFlags, openStudy, resultsFlag } from './flags.js';

export const merge = defineCommand({
  usage: 'merge <experiment> <folders..>',
  summary: 'Take in results that were made elsewhere',
  flags: (parser) =>
    experimentFlags(parser)
      .positional('folders', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Results folders to take rows from; they are only read',
      })
      .options({ results: resultsFlag })
      .example('$0 merge paper shard-1 shard-2 shard-3', 'Join three shards in results/paper'),
  async run(flags) {
    const { experiment, results } = await openStudy(flags);
    const { mergeResults } = await import('../store/merge.js');
    const { describeDamage } = await import('../store/scan.js');
    const { readStatus } = await import('../store/status.js');
    const { describeTotals } = await import('./views/status.js');
    const { added, known, damaged, empty } = await mergeResults(results, flags.folders);
    const status = await readStatus(experiment, results);
    for (const line of describeDamage({ damaged: [...damaged, ...status.damaged] })) console.error(line);
    for (const folder of empty) console.error(`There are no results in ${folder}.`);
    console.error(`Took in ${formatCount(added, 'new row')}; ${formatCount(known)} were there already.`);
    process.stderr.write(describeTotals(experiment, status, results));
    return damaged.length === 0 ? 0 : 1;
  },
});
