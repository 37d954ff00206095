// The four steps of a replicate:  model ─generate→ data ─problem, time→ path ─measure→ row
import type { Clock, LoadedMethod, Timing } from '../decoders/clock.js';
import type { Problem } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { messageOf } from '../errors.js';
import { loadMethod } from '../experiment/decoders.js';
import { loadMeasures } from '../experiment/measures.js';
import { assumedModel, generatingModel } from '../experiment/assume.js';
import type { Experiment } from '../experiment/types.js';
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
  /** The true chain under each ν, as far as it has been drawn. */
  readonly misspecified: Map<number, Hmm>;
}

/** What came of one task: its values by column, or why there are none. */
export type Outcome =
  | { readonly values: Readonly<Record<string, number>>; readonly work?: Readonly<Record<string, number>> }
  | { readonly error: string };

/** A task's method, with the model that it is told before ν disturbs that. */
interface LoadedTask {
  readonly method: LoadedMethod;
  readonly assumed: Hmm;
}

/** The replicates of one data group, as this thread makes them. */
export class Simulation {
  private readonly loaded = new Map<Task, LoadedTask | Error>();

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

  /** Loads a task's method and model. If that fails, the error is kept for the task's own rows. */
  async load(task: Task): Promise<void> {
    try {
      const assumed = await assumedModel(task.setting, task.method);
      this.loaded.set(task, { method: await loadMethod(task.method), assumed });
    } catch (error) {
      this.loaded.set(task, new Error(messageOf(error), { cause: error }));
    }
  }

  /** One whole replicate, with its tasks in shuffled order. The outcomes are in the order of the group's tasks. */
  run(number: number, countWork = false): Outcome[] {
    const data = this.generate(number);
    const outcomes = new Array<Outcome>(data.order.length);
    for (const index of data.order) outcomes[index] = this.measure(this.group.tasks[index], data, countWork);
    return outcomes;
  }

  /** Step 1: the data. They depend on the group's `dataKey` and on `number`, and on nothing else. */
  generate(number: number): Replicate {
    const { setting, tasks } = this.group;
    const random = createStream(setting.dataKey, number);
    this.workspace.release();
    const data = generate(this.model, setting.n, random, this.workspace);
    // The order is drawn after the data, so the list of methods has no bearing on them.
    return this.replicateOf(number, data, shuffle([...tasks.keys()], random));
  }

  /** In place of step 1: a series that was made elsewhere. It has no true path, so it can be timed but not measured. */
  adopt(number: number, series: Float64Array, segments: number): Replicate {
    this.workspace.release();
    const observations = this.workspace.float64(series.length);
    observations.set(series);
    return this.replicateOf(number, { observations, truth: new Uint8Array(0), segments }, []);
  }

  /** Step 2: what a task's method is given. */
  problem(task: Task, data: Replicate): Required<Problem> {
    return {
      model: this.toldModel(task, data),
      observations: data.observations,
      trueSegments: data.segments,
    };
  }

  /** Step 3: the method prepares and decodes once. The path may live in the workspace, until the next call. */
  time(task: Task, data: Replicate, problem = this.problem(task, data), clock?: Clock): Timing {
    const { workspace } = this;
    workspace.release(data.mark);
    const seed = [task.setting.dataKey, data.number];
    return this.loadedTask(task).method.run(problem, { workspace, clock, seed });
  }

  /** Steps 2 and 3, and then step 4: a task's row. It never throws. */
  measure(task: Task, data: Replicate, countWork = false): Outcome {
    try {
      const problem = this.problem(task, data);
      const timing = this.time(task, data, problem);
      const decoding = this.decodingOf(problem, timing, data);
      const work = countWork ? timing.countWork() : undefined;
      return { values: this.valuesOf(decoding), work };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private loadedTask(task: Task): LoadedTask {
    const loaded = this.loaded.get(task) ?? new Error(`${task.method.name} is not loaded.`);
    if (loaded instanceof Error) throw loaded;
    return loaded;
  }

  private replicateOf(
    number: number,
    { observations, truth, segments }: DataSet,
    order: number[],
  ): Replicate {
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

  /** Under ν all methods of a setting have their switching probabilities multiplied by the same factors. */
  private toldModel(task: Task, { number, misspecified }: Replicate): Hmm {
    const { nu, dataKey } = task.setting;
    const { assumed } = this.loadedTask(task);
    if (nu === 1) return assumed;
    const disturb = (model: Hmm): Hmm =>
      misspecify(model, nu, createStream(dataKey, number, 'misspecify', nu));
    if (task.method.chain) return disturb(assumed);
    const chain = misspecified.get(nu) ?? disturb(this.model);
    misspecified.set(nu, chain);
    return { ...assumed, regimes: chain.regimes };
  }

  private decodingOf(
    { model }: Problem,
    { seconds, prepareSeconds, path }: Timing,
    data: Replicate,
  ): Decoding {
    const { observations, truth, segments: trueSegments } = data;
    const errors = comparePaths(path, truth, this.workspace);
    const bestLogProbability = (): number => {
      // Viterbi is about to take the memory that the path lives in.
      decoding.path = decoding.path.slice();
      this.workspace.release(data.mark);
      const viterbi = methods.viterbi.tuned;
      const best = viterbi.decode(viterbi.prepare({ model, observations }, {}, this.workspace));
      return logProbability(model, observations, best);
    };
    const decoding = {
      model,
      observations,
      trueSegments,
      seconds,
      prepareSeconds,
      path,
      truth,
      errors,
      bestLogProbability,
    };
    return decoding;
  }
}
