import { rmSync } from 'node:fs';
import type { Experiment } from '../experiment/types.js';
import { replicateSeconds } from '../runner/cost.js';
import type { DataGroup } from '../runner/groups.js';
import { runStudy } from '../runner/run.js';
import { readResults } from '../store/read.js';
import type { Samples } from './samples.js';

/** The share of a run that goes to starting its worker and warming it up shrinks with this. */
const SECONDS_PER_DATA_SET = 0.5;

/**
 * Runs one setting as `run` does, on one worker, into the folder `results`, which it then removes. Adds the wall time
 * per replicate, start-up and store included, and the `seconds` that were stored.
 */
export async function timeWholeRun(
  study: Experiment,
  group: DataGroup,
  dataSets: number,
  results: string,
  samples: Samples,
): Promise<void> {
  const replicates = Math.ceil((dataSets * SECONDS_PER_DATA_SET) / replicateSeconds(group));
  const experiment = { ...study, settings: [group.setting], replicates };
  const start = performance.now();
  await runStudy(experiment, { results, workers: 1 });
  const seconds = (performance.now() - start) / 1000;
  for (const { method, values, failures } of (await readResults(experiment, results, ['seconds'])).cells) {
    for (const error of failures.values()) throw new Error(`${method.name} failed: ${error}`);
    samples.add(
      `${method.name} as stored by run`,
      method.plugin ? 'plug-in' : method.implementation,
      values.seconds,
    );
  }
  samples.add('replicate', 'tuned', [seconds / replicates]);
  rmSync(results, { recursive: true });
}
