import { describeSetting } from '../../experiment/keys.js';
import type { Experiment } from '../../experiment/types.js';
import { availableBytes, availableCores } from '../../runner/machine.js';
import type { Plan } from '../../runner/plan.js';
import { makeAndSaveRows } from '../../runner/run.js';
import type { Progress } from '../../runner/progress.js';
import { describeDamage, type Unused } from '../../store/scan.js';
import { oneLine } from '../../text/terminal.js';
import { formatBytes, formatCount, formatDuration, formatNumber } from '../../text/numbers.js';
import { interruptible } from './interruptible.js';
import { ProgressDisplay } from './progress.js';
import { describeOtherRows, describeSize } from './status.js';

/** Says what a run has found in its folder. */
export function announce(experiment: Experiment, { damaged, otherRows }: Unused): void {
  console.error(describeSize(experiment));
  for (const line of describeDamage({ damaged })) console.error(line);
  if (otherRows > 0) console.error(describeOtherRows(otherRows));
}

function describeEnd({ planned, done, failed, elapsedSeconds }: Progress, results: string): string {
  const left = planned - done - failed;
  return [
    `${left > 0 ? 'Stopped. ' : ''}Saved ${formatCount(done, 'row')} in ${results} after ${formatDuration(elapsedSeconds)}.`,
    ...(failed > 0 ? [`${formatCount(failed, 'row')} failed; the next run tries again.`] : []),
    ...(left > 0 ? [`The same command runs the other ${formatCount(left)}.`] : []),
  ].join(' ');
}

function warnOfCrowding({ workers, bytesEach }: Plan): void {
  const [cores, bytes] = [availableCores(), availableBytes()];
  if (workers > cores) {
    const shown = cores === 1 ? 'is only 1 core' : `are only ${formatNumber(cores)} cores`;
    console.error(`There ${shown}, so the times will include waiting.`);
  }
  if (workers * bytesEach > bytes) {
    const [needed, free] = [workers * bytesEach, Math.max(0, bytes)].map(formatBytes);
    console.error(`The run may take up to ${needed} of memory, and only ${free} are available.`);
  }
}

/** Carries out a run at the terminal: it shows the progress and each method's first failure, and stops on Ctrl-C. */
export async function runAtTerminal(plan: Plan, results: string, signal?: AbortSignal): Promise<Progress> {
  const { workers } = plan;
  if (plan.rows === 0) {
    console.error(`Nothing is left to run: the rows are in ${results}.`);
    return makeAndSaveRows(plan, { results });
  }
  console.error(`Running ${formatCount(plan.rows, 'row')} on ${formatCount(workers, 'worker')}.`);
  warnOfCrowding(plan);
  const display = new ProgressDisplay();
  let told = 0;
  function onProgress(progress: Progress): void {
    for (; told < progress.failures.length; told++) {
      const { method, setting, replicate, error } = progress.failures[told];
      display.clear();
      console.error(
        oneLine(`${method.name} failed at ${describeSetting(setting)}, replicate ${replicate}: ${error}`),
      );
    }
    display.update(progress);
  }

  return interruptible(async (interruption) => {
    const signals = signal ? [signal, interruption] : [interruption];
    const progress = await makeAndSaveRows(plan, {
      results,
      onProgress,
      signal: AbortSignal.any(signals),
    }).finally(() => display.clear());
    console.error(describeEnd(progress, results));
    return progress;
  });
}
