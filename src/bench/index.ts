import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeSetting } from '../experiment/keys.js';
import type { Experiment, Setting } from '../experiment/types.js';
import { withInterpreters } from '../plugins/interpreted.js';
import { dataGroups } from '../runner/groups.js';
import { Peer, type Agreement } from './peer.js';
import { Samples, type StageTimes } from './samples.js';
import { timeMethods, timeSharedStages, timeWholeRun } from './stages.js';

/** The sides take turns, so that a machine that changes its pace does so for all. */
const ROUNDS = 3;

export interface SettingBench {
  readonly setting: string;
  readonly stages: readonly StageTimes[];
  /** With the peer only. */
  readonly paths?: Readonly<Agreement>;
}

/** Times every stage of one setting on the experiment's replicates; with `peer`, the authors' package too. */
export async function benchSetting(
  experiment: Experiment,
  setting: Setting,
  peer: boolean,
): Promise<SettingBench> {
  const [group] = dataGroups({ ...experiment, settings: [setting] });
  const samples = new Samples();
  // Stages are listed in the order in which they first come.
  samples.add('generate', 'tuned', []);
  const authors = peer ? new Peer(experiment, group, samples) : undefined;
  const folder = mkdtempSync(join(tmpdir(), 'qats-lab-bench-'));
  await withInterpreters(async () => {
    const perRound = Math.ceil(experiment.replicates / ROUNDS);
    for (let first = 1; first <= experiment.replicates; first += perRound) {
      const length = Math.min(perRound, experiment.replicates - first + 1);
      const replicates = Array.from({ length }, (_, i) => first + i);
      await timeMethods(experiment, group, [first, first + length - 1], samples);
      await timeSharedStages(experiment, group, replicates, samples);
      await timeWholeRun(experiment, group, length, join(folder, 'results'), samples);
      await authors?.time(replicates);
    }
  }).finally(() => rmSync(folder, { recursive: true, force: true }));
  return {
    setting: describeSetting(setting),
    stages: samples.summarise(),
    ...(authors && { paths: authors.agreement }),
  };
}
