// The process that `check --against` starts for this version. Its path and its messages are frozen: see protocol.ts.
import { messageOf } from '../../errors.js';
import { loadExperiment } from '../../experiment/load.js';
import type { Experiment } from '../../experiment/types.js';
import type { Hmm } from '../../hmm/model.js';
import { Workspace } from '../../kernels/workspace.js';
import { workspaceBytes } from '../../runner/memory.js';
import { adoptSeries, type Replicate, Simulation } from '../../runner/replicate.js';
import { NetClock } from './net-clock.js';
import { PROTOCOL, type Protocol, type Refusal, type TimerRequest } from './protocol.js';
import { type NamedTask, namedTasks, taskKey } from '../tasks.js';

class Timer {
  readonly tasks: ReadonlyMap<string, NamedTask>;
  private readonly simulations = new Map<NamedTask, Simulation>();
  private readonly workspace: Workspace;
  private readonly clock = new NetClock();
  /** Methods share a fit, and only the first to ask waits for it. */
  private readonly fitSeconds = new WeakMap<Hmm, number>();
  private data?: Replicate;

  constructor(private readonly experiment: Experiment) {
    const tasks = namedTasks(experiment);
    this.tasks = new Map(tasks.map((task) => [taskKey(task), task]));
    this.workspace = new Workspace(workspaceBytes(experiment, [...new Set(tasks.map(({ group }) => group))]));
  }

  take({ replicate, observations, trueSegments }: Protocol['data']['request']): object {
    this.data = adoptSeries(replicate, observations, trueSegments, this.workspace);
    return {};
  }

  async time({ calls, ...name }: Protocol['time']['request']): Promise<Protocol['time']['answer']> {
    const named = this.tasks.get(taskKey(name));
    if (!named || !this.data) throw new Error(`There is no series for ${name.method} at ${name.setting}.`);
    const { group, task } = named;
    const simulation =
      this.simulations.get(named) ??
      (await Simulation.create(this.experiment, group, this.workspace, [task]));
    this.simulations.set(named, simulation);
    const start = this.clock.now();
    const problem = simulation.problem(task, this.data);
    if (task.method.fitted && !this.fitSeconds.has(problem.model)) {
      this.fitSeconds.set(problem.model, (this.clock.now() - start) / 1000);
    }
    for (let call = 1; call < calls; call++) simulation.time(task, this.data, problem, this.clock);
    const { seconds, prepareSeconds } = simulation.time(task, this.data, problem, this.clock);
    return { seconds, prepareSeconds, fitSeconds: this.fitSeconds.get(problem.model) };
  }
}

let timer: Timer | undefined;

async function answer(request: TimerRequest): Promise<object> {
  if (request.type === 'data' && timer) return timer.take(request);
  if (request.type === 'time' && timer) return timer.time(request);
  if (request.type !== 'open') throw new Error(`Its timer did not expect the request "${request.type}".`);
  if (!request.protocols.includes(PROTOCOL)) throw new Error(`Its timer speaks only protocol ${PROTOCOL}.`);
  timer = new Timer(await loadExperiment(request.experiment, { seed: request.seed }));
  const tasks = [...timer.tasks.values()].map(({ setting, method, task }) => {
    return { setting, method, plugin: task.method.plugin?.path ?? null, fitted: task.method.fitted };
  });
  return { protocol: PROTOCOL, tasks } satisfies Protocol['open']['answer'];
}

process.on('message', (request: TimerRequest) => {
  void answer(request)
    .catch((thrown: unknown): Refusal => ({ error: messageOf(thrown) }))
    .then((message) => process.send?.(message));
});
// A plug-in's own timers must not keep the process alive once nobody listens.
process.on('disconnect', () => process.exit());
