import type { RowBlock } from '../../store/columns.js';
import { oneLine } from '../../text/terminal.js';
import { replicateSeconds } from '../cost.js';
import { dataGroups } from '../groups.js';
import { workspaceBytes } from '../memory.js';
import { batchesOf, type Batch, type Plan } from '../plan.js';
import { ProgressMeter, type Failure, type Progress } from '../progress.js';
import { CrashLog, secondsAllowed } from './crashes.js';
import { WorkerThread, type ThreadListener } from './thread.js';

export interface PoolOptions {
  /** Ends the work within a second. The rows that were finished are still handed over. */
  readonly signal?: AbortSignal;
  /** Adds each decoder's counts of work to the rows. */
  readonly countWork?: boolean;
  /** The methods that are known not to load, by their index. Their rows fail without being tried. */
  readonly unloadable?: ReadonlyMap<number, Failure>;
  /** Gets every row once. If it throws, the work ends with that error. */
  onRows(blocks: readonly RowBlock[]): void;
  onProgress?(progress: Progress): void;
}

const WATCH_SECONDS = 0.1;

/** How long a worker that is asked to stop has for the row that it is on. */
const GRACE_MILLISECONDS = 500;

/** A worker is sent this much work ahead, so that it goes on while the main thread saves. */
const AHEAD = { seconds: 0.4, batches: 16 };

/** A plug-in may leave another error behind in every replicate. */
const MOST_WARNINGS = 10;

/** Makes the rows of a plan on worker threads. A row that fails comes with its error, and the work goes on. */
export async function makeRows(
  plan: Plan,
  { signal, countWork = false, unloadable = new Map(), onRows, onProgress }: PoolOptions,
): Promise<Progress> {
  const { experiment } = plan;
  const groups = dataGroups(experiment);
  const meter = new ProgressMeter(plan);
  const crashes = new CrashLog(groups);
  for (const [method, failure] of unloadable) {
    crashes.giveUp(method, failure.error);
    meter.foresee(method, failure);
  }
  if (unloadable.size > 0) onProgress?.(meter.progress());
  const fresh = batchesOf(plan);
  const again: Batch[] = [];
  const warned = new Set<string>();
  let finish: () => void;
  let fail: (error: unknown) => void;
  const finished = new Promise<void>((resolve, reject) => ([finish, fail] = [resolve, reject]));

  function accept(blocks: readonly RowBlock[]): void {
    if (blocks.length === 0) return;
    crashes.noteRows(blocks);
    onRows(blocks);
    meter.add(blocks);
    onProgress?.(meter.progress());
  }

  function warn(error: string): void {
    if (warned.has(error) || warned.size >= MOST_WARNINGS) return;
    warned.add(error);
    console.error(
      oneLine(
        `Warning: An error went uncaught outside any row, as in a plug-in's timer or promise: ${error}`,
      ),
    );
  }

  function isBusy({ batches }: WorkerThread): boolean {
    const seconds = ({ group, replicates }: Batch): number =>
      replicateSeconds(groups[group]) * replicates.length;
    return batches.length >= depth || batches.reduce((sum, one) => sum + seconds(one), 0) >= AHEAD.seconds;
  }

  function handOut(): void {
    while (!signal?.aborted) {
      const thread = threads.reduce((least, one) =>
        one.batches.length < least.batches.length ? one : least,
      );
      const batch = isBusy(thread) ? undefined : (again.shift() ?? fresh.next().value);
      if (!batch) break;
      const { message, failed } = crashes.screen(batch);
      accept(failed);
      if (message.tasks.length > 0) thread.send(message);
    }
    if (threads.every(({ batches }) => batches.length === 0)) finish();
  }

  function thenHandOut(step: () => void): void {
    try {
      step();
      handOut();
    } catch (error) {
      threads.forEach((thread) => thread.close());
      fail(error);
    }
  }

  const listener: ThreadListener = {
    onRows: ({ blocks, uncaught }) =>
      thenHandOut(() => {
        uncaught.forEach(warn);
        accept(blocks);
      }),
    onCrash: (crash) =>
      thenHandOut(() => {
        const recovered = crashes.recover(crash);
        again.unshift(...recovered.again);
        accept(recovered.failed);
      }),
    secondsAllowed: (batch, activity) => secondsAllowed(experiment, groups[batch.group], activity),
  };
  const planned = plan.work.map(({ group }) => group);
  const setup = { experiment, countWork, workspaceBytes: workspaceBytes(experiment, planned) };
  const threads = Array.from({ length: plan.workers }, () => new WorkerThread(setup, listener));
  // A plug-in's time is unknown, and a batch that waits for one worker is one that an idle worker cannot take.
  const depth = experiment.methods.some(({ plugin }) => plugin) ? 1 : AHEAD.batches;

  const watch = setInterval(() => threads.forEach((one) => one.watch(WATCH_SECONDS)), 1000 * WATCH_SECONDS);
  let grace: NodeJS.Timeout | undefined;
  const stop = (): void => {
    threads.forEach((thread) => thread.stop());
    grace = setTimeout(finish, GRACE_MILLISECONDS);
  };
  signal?.addEventListener('abort', stop);
  try {
    thenHandOut(() => undefined);
    await finished;
    return meter.progress();
  } finally {
    signal?.removeEventListener('abort', stop);
    clearInterval(watch);
    clearTimeout(grace);
    threads.forEach((thread) => thread.close());
  }
}
