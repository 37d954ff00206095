import type { Clock, LoadedMethod, Timing } from '../decoders/clock.js';
import type { Problem } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { messageOf } from '../errors.js';
import { loadMethod } from '../experiment/decoders.js';
import { loadMeasures } from '../experiment/measures.js';
import { assumedModel, generatingModel } from '../experiment/models.js';
import type { Experiment } from '../experiment/types.js';
import type { Emission } from '../hmm/emission.js';
import { logProbability } from '../hmm/likelihood.js';
import type { Hmm } from '../hmm/model.js';
import { comparePaths } from '../kernels/compare-paths.js';
import { Workspace } from '../kernels/workspace.js';
import { generate, type DataSet } from '../simulate/generate.js';
import { misspecify } from '../simulate/misspecify.js';
import { createStream, shuffle } from '../simulate/stream.js';
import type { DataGroup, Task } from './groups.js';
import type { Decoding } from '../measures/measure.js';
import { workspaceBytes } from './memory.js';

/** One replicate's data. Its arrays live in the workspace, until the next replicate is generated. */
export interface Replicate extends DataSet {
  readonly number: number;
  /** The indices of the group's tasks, in the seeded order in which they are timed. */
  readonly order: readonly number[];
  /** The top of the workspace above the data. */
  readonly mark: number;
  /** The model under each ν, as far as it has been drawn. */
  readonly misspecified: Map<number, Hmm>;
}

/** What came of one task: its values by column, or why there are none. */
export type Outcome =
  | { readonly values: Readonly<Record<string, number>>; readonly work?: Readonly<Record<string, number>> }
  | { readonly error: string };

/** All that it takes to run the replicates of one data group in this thread. */
export class Simulation {
  private readonly loaded = new Map<Task, { method: LoadedMethod; emission: Emission } | Error>();

  private constructor(
    readonly group: DataGroup,
    readonly workspace: Workspace,
    private readonly model: Hmm,
    private readonly valuesOf: (decoding: Decoding) => Record<string, number>,
  ) {}

  /** A simulation with the given `tasks` loaded, by default all. Those that take turns may share a workspace. */
  static async create(
    experiment: Experiment,
    group: DataGroup,
    workspace = new Workspace(workspaceBytes(experiment, [group])),
    tasks = group.tasks,
  ): Promise<Simulation> {
    const measures = await loadMeasures(experiment);
    const simulation = new Simulation(group, workspace, await generatingModel(group.setting), measures);
    for (const task of tasks) await simulation.load(task);
    return simulation;
  }

  /** Loads a task's decoder and model. If that fails, the error is kept for the task's own rows. */
  async load(task: Task): Promise<void> {
    try {
      const { emission } = await assumedModel(task.setting, task.method);
      this.loaded.set(task, { method: await loadMethod(task.method), emission });
    } catch (error) {
      this.loaded.set(task, new Error(messageOf(error), { cause: error }));
    }
  }

  private partsOf(task: Task): { method: LoadedMethod; emission: Emission } {
    const parts = this.loaded.get(task) ?? new Error(`${task.method.name} is not loaded.`);
    if (parts instanceof Error) throw parts;
    return parts;
  }

  /** The data of a replicate. They depend on the group's `dataKey` and on `number`, and on nothing else. */
  generate(number: number): Replicate {
    const { setting, tasks } = this.group;
    const random = createStream(setting.dataKey, number);
    this.workspace.release();
    const { observations, truth, segments } = generate(this.model, setting.n, random, this.workspace);
    // The order is drawn after the data, so the list of methods has no bearing on them.
    const order = shuffle([...tasks.keys()], random);
    return {
      observations,
      truth,
      segments,
      number,
      order,
      mark: this.workspace.mark(),
      misspecified: new Map(),
    };
  }

  /** What a task's decoder is given. All methods of one setting are told the same misspecified chain. */
  problem(task: Task, { number, observations, segments, misspecified }: Replicate): Required<Problem> {
    const { nu, dataKey } = task.setting;
    let chain = nu === 1 ? this.model : misspecified.get(nu);
    if (chain === undefined) {
      chain = misspecify(this.model, nu, createStream(dataKey, number, 'misspecify', nu));
      misspecified.set(nu, chain);
    }
    const { states, initial, regimes } = chain;
    const model = { states, initial, regimes, emission: this.partsOf(task).emission };
    return { model, observations, trueSegments: segments };
  }

  /** Prepares and decodes once. The path may live in the workspace, where the next call overwrites it. */
  time(task: Task, data: Replicate, problem = this.problem(task, data), clock?: Clock): Timing {
    const { workspace } = this;
    workspace.release(data.mark);
    return this.partsOf(task).method.run(problem, {
      workspace,
      clock,
      seed: [task.setting.dataKey, data.number],
    });
  }

  /** Times and measures one task. It never throws. */
  measure(task: Task, data: Replicate, countWork = false): Outcome {
    try {
      const problem = this.problem(task, data);
      const timing = this.time(task, data, problem);
      const { seconds, prepareSeconds, path } = timing;
      const { model, observations, trueSegments } = problem;
      const { truth } = data;
      const errors = comparePaths(path, truth, this.workspace);
      const work = countWork ? timing.countWork() : undefined;
      const decoding = {
        model,
        observations,
        trueSegments,
        seconds,
        prepareSeconds,
        path,
        truth,
        errors,
        bestLogProbability: (): number => {
          // Viterbi is about to take the memory that the path lives in.
          decoding.path = decoding.path.slice();
          return this.bestLogProbability(problem, data);
        },
      };
      return { values: this.valuesOf(decoding), work };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private bestLogProbability(problem: Problem, data: Replicate): number {
    const viterbi = methods.viterbi.tuned;
    this.workspace.release(data.mark);
    const best = viterbi.decode(viterbi.prepare(problem, {}, this.workspace));
    return logProbability(problem.model, problem.observations, best);
  }

  /** One whole replicate: generates it, and times and measures every task in shuffled order. Outcomes are by task. */
  run(number: number, countWork = false): Outcome[] {
    const data = this.generate(number);
    const outcomes = new Array<Outcome>(data.order.length);
    for (const index of data.order) outcomes[index] = this.measure(this.group.tasks[index], data, countWork);
    return outcomes;
  }
}

export { Simulation as Rig };
