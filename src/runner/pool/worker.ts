// The entry point of a worker thread.
import { syncBuiltinESMExports } from 'node:module';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { Workspace } from '../../kernels/workspace.js';
import { replicateSeconds } from '../cost.js';
import { dataGroups, NO_TASK } from '../groups.js';
import { Rig, type Replicate } from '../replicate.js';
import { WarmUp } from '../warm-up.js';
import { Outbox } from './outbox.js';
import { Beacon, IDLE, LOADING, WARM_UP, type Delivery, type Order, type WorkerSetup } from './protocol.js';

/** A replicate quicker than this would notice the cold caches after another setting, so one is run in vain first. */
const QUICK_SECONDS = 0.002;

const port = parentPort as MessagePort;
const { experiment, workspaceBytes, countWork, beacon: shared } = workerData as WorkerSetup;
const beacon = new Beacon(shared);
const groups = dataGroups(experiment);
const workspace = new Workspace(workspaceBytes);
const warmUp = new WarmUp();
const outbox = new Outbox();

// A plug-in that exits, or leaves an error behind in a timer or a promise, need not cost the thread.
const endThread = process.exit.bind(process);
process.exit = (code): never => {
  throw new Error(`It called process.exit(${code ?? ''}).`);
};
syncBuiltinESMExports();
process.on('uncaughtException', () => undefined);

function deliver(last: boolean): void {
  port.postMessage({ blocks: outbox.empty(), last } satisfies Delivery);
}

function attempt<T>(work: () => T): T | { error: string } {
  try {
    return work();
  } catch (error) {
    return { error: messageOf(error) };
  }
}

async function setUp({ group: index, wanted, cold }: Order): Promise<Rig> {
  const group = groups[index];
  const { tasks } = group;
  const used = [...tasks.keys()].filter((task) =>
    wanted.some((flag, row) => flag && row % tasks.length === task),
  );
  beacon.enter(NO_TASK, LOADING);
  const rig = await Rig.create(experiment, group, workspace, []);
  for (const task of used) {
    beacon.enter(task, LOADING);
    await rig.load(tasks[task]);
  }
  const isQuick = replicateSeconds(group) < QUICK_SECONDS;
  const toWarm = used.filter((task) => !cold.includes(task) && (isQuick || warmUp.isNeeded(tasks[task])));
  if (!cold.includes(NO_TASK)) attempt(() => warmUp.run(rig, toWarm, (task) => beacon.enter(task, WARM_UP)));
  return rig;
}

async function carryOut(order: Order): Promise<void> {
  const { tasks } = groups[order.group];
  const rig = await setUp(order).catch((error: unknown) => ({ error: messageOf(error) }));
  for (let row = 0; row < order.wanted.length && !beacon.stopped; row += tasks.length) {
    const replicate = order.first + row / tasks.length;
    if (!tasks.some((_, task) => order.wanted[row + task])) continue;
    beacon.enter(NO_TASK, replicate);
    const data: Replicate | { error: string } = 'error' in rig ? rig : attempt(() => rig.generate(replicate));
    for (const task of 'error' in data ? tasks.keys() : data.order) {
      if (!order.wanted[row + task] || beacon.stopped) continue;
      beacon.enter(task, replicate);
      outbox.add(
        tasks[task],
        replicate,
        'error' in data ? data : (rig as Rig).measure(tasks[task], data, countWork),
      );
      if (outbox.isDue) deliver(false);
    }
  }
  beacon.enter(NO_TASK, IDLE);
  deliver(true);
}

let queue = Promise.resolve();
port.on('message', (order: Order) => {
  queue = queue.then(() => (beacon.stopped ? deliver(true) : carryOut(order))).catch(() => endThread(1));
});
