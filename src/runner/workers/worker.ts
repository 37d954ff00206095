// The entry point of a worker thread. It runs the batches that it is sent, and sends their rows back.
import { syncBuiltinESMExports } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { Workspace } from '../../kernels/workspace.js';
import { hasLostInterpreter } from '../../plugins/interpreted.js';
import type { RowBlock } from '../../store/columns.js';
import { dataGroups, NO_TASK, type Task } from '../groups.js';
import { Simulation, type Outcome, type Replicate } from '../replicate.js';
import { isWarmUp, TimingLoop } from '../timing.js';
import {
  failedBlock,
  IDLE,
  LOADING,
  WARM_UP,
  WorkerState,
  type BatchMessage,
  type RowsMessage,
  type WorkerSetup,
} from './messages.js';

/** Finished rows wait at most this long, so that little is lost with the worker or the process. */
const WAIT_MILLISECONDS = 250;

const port = parentPort as MessagePort;
const { experiment, workspaceBytes, countWork, state: shared } = workerData as WorkerSetup;
const state = new WorkerState(shared);
const groups = dataGroups(experiment);
const workspace = new Workspace(workspaceBytes);
const loop = new TimingLoop();

type Success = Exclude<Outcome, { error: string }>;

/** What has yet to be sent. The successes of a task make one block, so a message is a few long arrays. */
const successes = new Map<Task, { replicates: number[]; outcomes: Success[] }>();
const failures: RowBlock[] = [];
const uncaught: string[] = [];
let lastSent = performance.now();

function send(last: boolean): void {
  const blocks = failures.splice(0);
  for (const [task, { replicates, outcomes }] of successes) {
    const column = (name: string): Float64Array =>
      new Float64Array(outcomes.map(({ values }) => values[name]));
    blocks.push({
      setting: task.settingIndex,
      method: task.methodIndex,
      replicates,
      values: Object.fromEntries(Object.keys(outcomes[0].values).map((name) => [name, column(name)])),
      error: null,
      work: outcomes.flatMap(({ work }) => (work ? [work] : [])),
    });
  }
  successes.clear();
  port.postMessage({ blocks, last, uncaught: uncaught.splice(0) } satisfies RowsMessage);
  lastSent = performance.now();
}

function keep(task: Task, replicate: number, outcome: Outcome): void {
  if ('error' in outcome) failures.push(failedBlock(task, [replicate], outcome.error));
  else {
    const rows = successes.get(task) ?? { replicates: [], outcomes: [] };
    rows.replicates.push(replicate);
    rows.outcomes.push(outcome);
    successes.set(task, rows);
  }
  if (performance.now() - lastSent > WAIT_MILLISECONDS) send(false);
}

async function load({ group: index, tasks }: BatchMessage): Promise<Simulation> {
  state.enter(NO_TASK, LOADING);
  const simulation = await Simulation.create(experiment, groups[index], workspace, []);
  for (const task of tasks) {
    state.enter(task, LOADING);
    await simulation.load(groups[index].tasks[task]);
  }
  return simulation;
}

async function runBatch(batch: BatchMessage, simulation: Simulation): Promise<void> {
  const { group } = simulation;
  /** Tells the main thread what comes next. False if that is a warm-up to skip. */
  function enter(task: number, replicate: number): boolean {
    state.enter(task, Math.max(replicate, WARM_UP));
    return !(isWarmUp(replicate) && batch.skipWarmUp.includes(task));
  }
  await loop.run<Replicate | { order: readonly number[]; error: string }>(
    group,
    batch.tasks,
    batch.replicates,
    {
      generate(replicate) {
        try {
          return enter(NO_TASK, replicate) ? simulation.generate(replicate) : { order: [], error: 'skipped' };
        } catch (error) {
          return { order: batch.tasks, error: messageOf(error) };
        }
      },
      time(task, data, replicate) {
        if (!enter(task, replicate)) return false;
        const outcome = 'error' in data ? data : simulation.measure(group.tasks[task], data, countWork);
        const { plugin } = group.tasks[task].method;
        if ('error' in outcome && plugin && hasLostInterpreter(plugin)) {
          // That counts as a crash of the thread, whose successor starts an interpreter and warms it up.
          send(false);
          throw new Error(outcome.error);
        }
        if (!isWarmUp(replicate)) keep(group.tasks[task], replicate, outcome);
        return !('error' in outcome);
      },
      isStopped: () => state.stopped,
    },
  );
}

async function receive(batch: BatchMessage): Promise<void> {
  if (state.stopped) return send(true);
  const { tasks } = groups[batch.group];
  await load(batch).then(
    (simulation) => runBatch(batch, simulation),
    (error: unknown) => {
      for (const task of batch.tasks)
        failures.push(failedBlock(tasks[task], batch.replicates, messageOf(error)));
    },
  );
  state.enter(NO_TASK, IDLE);
  // Node.js reports a rejected promise only between two turns of its event loop.
  await nextTurn();
  send(true);
}

// A plug-in that exits, or leaves an error behind in a timer or a promise, need not cost the thread.
const endThread = process.exit.bind(process);
process.exit = (code): never => {
  throw new Error(`It called process.exit(${code ?? ''}).`);
};
syncBuiltinESMExports();
process.on('uncaughtException', (error) => uncaught.push(messageOf(error)));

let queue = Promise.resolve();
port.on('message', (batch: BatchMessage) => {
  queue = queue.then(() => receive(batch));
  queue.catch((error: unknown) => {
    // This is a fault of ours, or a lost interpreter. It ends the thread, and the main thread is told its message.
    process.removeAllListeners('uncaughtException');
    process.exit = endThread;
    throw error;
  });
});
