// The four steps of a replicate:  model ─generate→ data ─decode→ path ─measure→ row
import type { Clock, LoadedMethod, Timing } from '../decoders/clock.js';
import type { Problem } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { messageOf } from '../errors.js';
import { loadMethod } from '../experiment/decoders.js';
import { loadDepartures } from '../experiment/departures.js';
import { loadMeasures } from '../experiment/measures.js';
import { assumedModel, generatingModel } from '../experiment/assume.js';
import type { Experiment } from '../experiment/types.js';
import { logProbability } from '../hmm/likelihood.js';
import type { Hmm } from '../hmm/model.js';
import { comparePaths } from '../kernels/compare-paths.js';
import { Workspace } from '../kernels/workspace.js';
import { matchStates } from '../measures/match-states.js';
import type { Decoding } from '../measures/measure.js';
import type { LoadOptions } from '../plugins/method.js';
import { generate, type DataSet, type LoadedDeparture } from '../simulate/generate.js';
import { misspecify } from '../simulate/misspecify.js';
import { createStream, shuffle } from '../simulate/stream.js';
import { fitSeries, fittedFamily, type FittedModel, renumbered } from './fitted.js';
import type { DataGroup, Task } from './groups.js';
import { workspaceBytes } from './memory.js';
import { isWarmUp } from './timing.js';

/** One replicate's data. Its arrays live in the workspace, until the next replicate is generated. */
export interface Replicate extends DataSet {
  readonly number: number;
  /** The indices of the group's tasks, in the seeded order in which they are timed. */
  readonly order: readonly number[];
  /** The top of the workspace above the data. */
  readonly mark: number;
  /** The true chain under each ν, as far as it has been drawn. */
  readonly misspecified: Map<number, Hmm>;
  /** The fit of each family, as far as a method has asked for it. */
  readonly fits: Map<string, FittedModel | Error>;
}

function replicateOf(
  number: number,
  { observations, truth, segments }: DataSet,
  order: number[],
  workspace: Workspace,
): Replicate {
  return {
    observations,
    truth,
    segments,
    number,
    order,
    mark: workspace.mark(),
    misspecified: new Map(),
    fits: new Map(),
  };
}

/** A replicate from a series that was made elsewhere. It has no true path, so it can be timed but not measured. */
export function adoptSeries(
  number: number,
  series: Float64Array,
  segments: number,
  workspace: Workspace,
): Replicate {
  workspace.release();
  const observations = workspace.float64(series.length);
  observations.set(series);
  return replicateOf(number, { observations, truth: new Uint8Array(0), segments }, [], workspace);
}

/** What came of one task: its values by column, or why there are none. */
export type Outcome =
  | { readonly values: Readonly<Record<string, number>>; readonly work?: Readonly<Record<string, number>> }
  | { readonly error: string };

/** A task's method, with the model that it is told before ν disturbs that; null if it is fitted. */
interface LoadedTask {
  readonly method: LoadedMethod;
  readonly assumed: Hmm | null;
}

/** The replicates of one data group, as this thread makes them. */
export class Simulation {
  private readonly loaded = new Map<Task, LoadedTask | Error>();
  /** A warm-up needs thousands of calls of a method, and cannot wait for as many fits. */
  private readonly warmUpFits: Replicate['fits'] = new Map();

  private constructor(
    readonly group: DataGroup,
    readonly workspace: Workspace,
    private readonly model: Hmm,
    private readonly departures: readonly LoadedDeparture[],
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
    const simulation = new Simulation(
      group,
      workspace,
      await generatingModel(group.setting),
      await loadDepartures(group.setting),
      measures,
    );
    for (const task of tasks) await simulation.load(task);
    return simulation;
  }

  /** Loads a task's method and model. If that fails, the error is kept for the task's own rows. */
  async load(task: Task, how?: LoadOptions): Promise<void> {
    try {
      const assumed = task.method.fitted ? null : await assumedModel(task.setting, task.method);
      this.loaded.set(task, { method: await loadMethod(task.method, how), assumed });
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
    const key = this.keyOf(number);
    const random = createStream(...key);
    this.workspace.release();
    const data = generate(this.model, setting.n, random, this.workspace, { list: this.departures, key });
    // The order is drawn after the data, so the list of methods has no bearing on them.
    return replicateOf(number, data, shuffle([...tasks.keys()], random), this.workspace);
  }

  /** Step 2: what a task's method is given. A fitted one learns nothing of the truth but the number of states. */
  problem(task: Task, data: Replicate): Problem {
    const { assumed } = this.loadedTask(task);
    const { observations, segments: trueSegments } = data;
    if (assumed === null) return { model: this.fit(task, data).model, observations };
    const model = this.misspecified(assumed, task, data);
    const emission = model.emission.renew?.();
    return { model: emission ? { ...model, emission } : model, observations, trueSegments };
  }

  /** Step 3: the method prepares and decodes once. The path may live in the workspace, until the next call. */
  time(task: Task, data: Replicate, problem = this.problem(task, data), clock?: Clock): Timing {
    const { workspace } = this;
    workspace.release(data.mark);
    return this.loadedTask(task).method.run(problem, { workspace, clock, seed: this.keyOf(data.number) });
  }

  /** Steps 2 and 3, with the result beside the truth. States that were numbered at will are matched with the true ones. */
  decode(task: Task, data: Replicate): Decoding & Pick<Timing, 'countWork'> {
    const problem = this.problem(task, data);
    const timing = this.time(task, data, problem);
    const { observations, truth, segments: trueSegments } = data;
    const fit = task.method.fitted ? this.fit(task, data) : undefined;
    let [{ model }, { path }] = [problem, timing];
    if (fit || this.loadedTask(task).method.matchStates) {
      const labels = matchStates(path, truth, model.states);
      path = path.map((state) => labels[state]);
      if (fit) model = renumbered(fit, labels);
    }
    const decoding = {
      model,
      observations,
      truth,
      trueSegments,
      path,
      changePoints: timing.changePoints,
      errors: comparePaths(path, truth, this.workspace),
      seconds: timing.seconds,
      prepareSeconds: timing.prepareSeconds,
      fitSeconds: fit?.seconds ?? NaN,
      countWork: timing.countWork,
      bestLogProbability: (): number => {
        // Viterbi is about to take the memory that the path lives in.
        decoding.path = decoding.path.slice();
        return this.bestLogProbability(model, data);
      },
    };
    return decoding;
  }

  /** Step 4, after the two before it: a task's row. It never throws. */
  measure(task: Task, data: Replicate, countWork = false): Outcome {
    try {
      const decoding = this.decode(task, data);
      const work = countWork ? decoding.countWork() : undefined;
      return { values: this.valuesOf(decoding), work };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  /** What all random numbers of a replicate follow from. Departures leave it as it is, so that they are paired. */
  private keyOf(number: number): [string, number] {
    const { drawKey, dataKey } = this.group.setting;
    return [drawKey ?? dataKey, number];
  }

  private loadedTask(task: Task): LoadedTask {
    const loaded = this.loaded.get(task) ?? new Error(`${task.method.name} is not loaded.`);
    if (loaded instanceof Error) throw loaded;
    return loaded;
  }

  /** Under ν all methods of a setting have their switching probabilities multiplied by the same factors. */
  private misspecified(
    assumed: Hmm,
    { setting: { nu }, method }: Task,
    { number, misspecified }: Replicate,
  ): Hmm {
    if (nu === 1) return assumed;
    const disturb = (model: Hmm): Hmm =>
      misspecify(model, nu, createStream(...this.keyOf(number), 'misspecify', nu));
    if (method.chain) return disturb(assumed);
    const chain = misspecified.get(nu) ?? disturb(this.model);
    misspecified.set(nu, chain);
    return { ...assumed, regimes: chain.regimes };
  }

  /** One fit, or one failure, serves all methods that ask for the same family. */
  private fit(task: Task, data: Replicate): FittedModel {
    const { observations, mark } = data;
    const fits = isWarmUp(data.number) ? this.warmUpFits : data.fits;
    const family = fittedFamily(task) as string;
    let fit = fits.get(family);
    if (fit === undefined) {
      this.workspace.release(mark);
      fits.set(family, (fit = fitSeries(observations, task.setting.m, family, this.workspace)));
    }
    if (fit instanceof Error) throw fit;
    return fit;
  }

  private bestLogProbability(model: Hmm, { observations, mark }: Replicate): number {
    const viterbi = methods.viterbi.tuned;
    this.workspace.release(mark);
    const best = viterbi.decode(viterbi.prepare({ model, observations }, {}, this.workspace));
    return logProbability(model, observations, best);
  }
}
