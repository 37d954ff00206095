import { defineCommand } from './command.js';
import { experimentFlags, openExperiment } from './flags.js';

/** A study's own replicate count would keep the benchmark running for days. */
const MOST_DATA_SETS = 15;

export const bench = defineCommand({
  usage: 'bench [experiment]',
  summary: 'Time each stage of a replicate, in both implementations',
  flags: (parser) =>
    experimentFlags(parser)
      .default('experiment', 'bench')
      .options({
        peer: { type: 'boolean', describe: "Time the authors' R package too, in turn with ours" },
        json: { type: 'boolean', describe: 'Print JSON, with times in seconds, and the tables on stderr' },
      })
      .example('$0 bench --only m=2,nu=1', 'One of the shipped settings, at n = 1000001')
      .example('$0 bench --peer --json > bench.json', "All of them, against the authors' package")
      .example(
        '$0 bench paper --only n=1001,m=3,sigma=1 --replicates 6',
        'Settings of any experiment, on 6 data sets',
      ),
  async run(flags) {
    const experiment = await openExperiment(flags);
    const replicates = experiment.overrides.replicates
      ? experiment.replicates
      : Math.min(experiment.replicates, MOST_DATA_SETS);
    const peer = flags.peer ? (await import('../bench/peer.js')).findPeer() : undefined;
    const { benchSetting } = await import('../bench/index.js');
    const { describeBench } = await import('./views/bench.js');
    const { currentProvenance, machineOf } = await import('../store/provenance.js');
    const provenance = currentProvenance(1);
    console.error(
      `Timing on ${machineOf(provenance)}${peer ? `, against QATS ${peer}` : ''}. Run nothing else meanwhile.`,
    );
    const settings = [];
    for (const setting of experiment.settings) {
      const result = await benchSetting({ ...experiment, replicates }, setting, peer !== undefined);
      settings.push(result);
      (flags.json ? process.stderr : process.stdout).write(describeBench(result));
    }
    if (flags.json)
      console.log(JSON.stringify({ provenance, peer, dataSets: replicates, settings }, null, 2));
    return 0;
  },
});
