import type { RowBlock } from '../../store/columns.js';
import { replicateSeconds } from '../cost.js';
import { dataGroups } from '../groups.js';
import { workspaceBytes } from '../memory.js';
import type { Batch, Plan } from '../plan.js';
import { Casualties } from './casualties.js';
import { Supervisor, type Listener } from './supervisor.js';

export interface ExecuteOptions {
  readonly workers: number;
  /** Ends the work within a second. The rows that were finished are still handed over. */
  readonly signal?: AbortSignal;
  /** Adds each decoder's counts of work to the rows. */
  readonly countWork?: boolean;
  /** Gets every row once. If it throws, the work ends with that error. */
  onRows(blocks: readonly RowBlock[]): void;
}

const WATCH_SECONDS = 0.1;

/** How long a worker that is asked to stop has for the row that it is on. */
const GRACE_MILLISECONDS = 500;

/** A worker has this much work in hand, so that it goes on while the main thread saves. */
const IN_HAND = { seconds: 0.4, orders: 16 };

/** Makes the rows of a plan on worker threads. A row that fails comes with its error, and the work goes on. */
export async function execute(
  plan: Plan,
  { workers, signal, countWork = false, onRows }: ExecuteOptions,
): Promise<void> {
  const { experiment } = plan;
  const groups = dataGroups(experiment);
  const casualties = new Casualties(experiment, groups);
  const fresh = plan.batches(workers);
  const returned: Batch[] = [];
  let finish: () => void;
  let fail: (error: unknown) => void;
  const finished = new Promise<void>((resolve, reject) => ([finish, fail] = [resolve, reject]));

  /** Hands rows over, and strikes them from their batch, so that after a crash the rest of it can be run. */
  function accept({ group, first, wanted }: Batch, blocks: readonly RowBlock[]): void {
    const { tasks } = groups[group];
    for (const { setting, method, replicates, error } of blocks) {
      const task = tasks.findIndex((one) => one.settingIndex === setting && one.methodIndex === method);
      for (const replicate of replicates) wanted[(replicate - first) * tasks.length + task] = 0;
      if (error === null) casualties.noteSuccess(tasks[task]);
    }
    if (blocks.length > 0) onRows(blocks);
  }

  function secondsInHand({ orders }: Supervisor): number {
    const seconds = ({ group, wanted }: Batch): number =>
      (replicateSeconds(groups[group]) * wanted.length) / groups[group].tasks.length;
    return orders.reduce((sum, order) => sum + seconds(order), 0);
  }

  function handOut(): void {
    while (!signal?.aborted) {
      const next = supervisors.reduce((least, one) =>
        one.orders.length < least.orders.length ? one : least,
      );
      if (next.orders.length >= depth || secondsInHand(next) >= IN_HAND.seconds) break;
      const batch = returned.shift() ?? fresh.next().value;
      if (!batch) break;
      const { order, failed } = casualties.screen(batch);
      accept(order, failed);
      if (order.wanted.includes(1)) next.send(order);
    }
    if (supervisors.every(({ orders }) => orders.length === 0)) finish();
  }

  function thenHandOut(step: () => void): void {
    try {
      step();
      handOut();
    } catch (error) {
      supervisors.forEach((one) => one.close());
      fail(error);
    }
  }

  const listener: Listener = {
    onDelivery: (order, { blocks }) => thenHandOut(() => accept(order, blocks)),
    onCrash: (crash) =>
      thenHandOut(() => {
        const blocks = casualties.blame(crash);
        if (blocks.length > 0) accept(crash.orders[0], blocks);
        returned.unshift(...crash.orders);
      }),
    patience: (order, task, replicate) => casualties.patience(order, task, replicate),
  };
  const planned = plan.shares.map(({ group }) => group);
  const setup = { experiment, countWork, workspaceBytes: workspaceBytes(experiment, planned) };
  const supervisors = Array.from({ length: workers }, () => new Supervisor(setup, listener));
  // A plug-in's time is unknown, and work in one worker's hand is work that an idle one cannot take.
  const depth = experiment.methods.some(({ plugin }) => plugin) ? 1 : IN_HAND.orders;

  const watch = setInterval(
    () => supervisors.forEach((one) => one.watch(WATCH_SECONDS)),
    1000 * WATCH_SECONDS,
  );
  let grace: NodeJS.Timeout | undefined;
  const stop = (): void => {
    supervisors.forEach((one) => one.stop());
    grace = setTimeout(finish, GRACE_MILLISECONDS);
  };
  signal?.addEventListener('abort', stop);
  try {
    thenHandOut(() => undefined);
    await finished;
  } finally {
    signal?.removeEventListener('abort', stop);
    clearInterval(watch);
    clearTimeout(grace);
    supervisors.forEach((one) => one.close());
  }
}
