// One round: a fresh process of each version, taking turns call by call on the same series. The two timings of a
// pair are a moment apart, so whatever slows the machine slows both.
import { messageOf } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { taskSeconds } from '../../runner/cost.js';
import type { DataGroup } from '../../runner/groups.js';
import { pluginSeconds } from '../../runner/pool/casualties.js';
import { Rig } from '../../runner/replicate.js';
import type { Workspace } from '../../kernels/workspace.js';
import { createStream, shuffle } from '../../simulate/stream.js';
import type { NamedTask } from '../tasks.js';
import type { Times, Version } from './protocol.js';
import { bindToOneCore } from './same-core.js';
import type { Round } from './sequential.js';
import { TimerProcess } from './timer-process.js';

/** Series per task and round. It is even, so that each version goes first equally often. */
const DATA_SETS = 8;

/**
 * First a task runs unrecorded, equally often on both sides. It does so on several series, since a new one can take a
 * branch that undoes the compiler's work. On each it runs for about `first` seconds if the process has not met its
 * method in an earlier setting, else for `again`, and at most `calls` times.
 */
const WARM_UP = { series: 4, first: 0.025, again: 0.001, calls: 50 };

/** What a call may take beyond its limit, since the first also loads the method. */
const LOADING_SECONDS = 10;

/** What all rounds share. */
export interface Contest {
  readonly experiment: Experiment;
  /** The other version, then this one. */
  readonly versions: readonly [Version, Version];
  /** For generating. */
  readonly workspace: Workspace;
  /** The least that a call of each task has taken on its slower side, so far. It sizes the warm-up. */
  readonly fastest: Map<NamedTask, number>;
  readonly signal?: AbortSignal;
}

class RoundInProgress {
  readonly outcomes = new Map<NamedTask, Round | string>();
  private readonly warmed = new Set<string>();
  private readonly timers: TimerProcess[] = [];
  /** The indices of the versions. Being started or served first may be an advantage, so rounds take turns. */
  private readonly sides: number[];

  constructor(
    private readonly contest: Contest,
    private readonly round: number,
  ) {
    this.sides = round % 2 === 0 ? [0, 1] : [1, 0];
    for (const side of this.sides)
      this.timers[side] = new TimerProcess(contest.versions[side], contest.signal);
  }

  async open(): Promise<void> {
    await Promise.all(this.sides.map((side) => this.timers[side].open(this.contest.experiment.seed)));
    bindToOneCore(this.sides.map((side) => this.timers[side].id));
  }

  private async timePair(named: NamedTask, order: readonly number[], calls = 1): Promise<[Times, Times]> {
    const { setting, method, task } = named;
    const limit =
      LOADING_SECONDS + pluginSeconds(this.contest.experiment, task.setting) + 20 * taskSeconds(task);
    const pair: Times[] = [];
    for (const side of order)
      pair[side] = await this.timers[side].ask('time', { setting, method, calls }, limit);
    const { fastest } = this.contest;
    const slower = Math.max(...pair.map(({ seconds, prepareSeconds }) => seconds + prepareSeconds));
    fastest.set(named, Math.min(slower, fastest.get(named) ?? Infinity));
    return [pair[0], pair[1]];
  }

  /** Sized by calls of compiled code: a budget of time would be spent on compiling, just when more calls are needed. */
  private async warmUp(task: NamedTask, isFirstSeries: boolean): Promise<void> {
    const budget = this.warmed.has(task.method) ? WARM_UP.again : WARM_UP.first;
    const wanted = (): number => {
      const fitting = Math.floor(budget / (this.contest.fastest.get(task) ?? Infinity));
      return Math.max(isFirstSeries ? 2 : 0, Math.min(WARM_UP.calls, fitting));
    };
    // In the first round the calls get quicker as we go, so more of them fit.
    for (let done = 0, goal = wanted(); done < goal; done = goal, goal = wanted()) {
      await this.timePair(task, this.sides, goal - done);
    }
  }

  /** Times the tasks of one group. It returns false if one of them ended a process. */
  async timeGroup(group: DataGroup, tasks: readonly NamedTask[]): Promise<boolean> {
    const rig = await Rig.create(this.contest.experiment, group, this.contest.workspace, []);
    const pairs = new Map(tasks.map((task) => [task, [] as [Times, Times][]]));
    for (let index = -WARM_UP.series; index < DATA_SETS; index++) {
      // Every round has new series, so the interval covers their variation too. Those below 0 are for warming up.
      const replicate = index < 0 ? index : (this.round - 1) * DATA_SETS + index + 1;
      const { observations, segments } = rig.generate(replicate);
      const order = index % 2 === 0 ? this.sides : this.sides.toReversed();
      for (const side of order)
        await this.timers[side].ask('data', { replicate, observations, trueSegments: segments });
      for (const task of shuffle([...pairs.keys()], createStream('check', this.round, index))) {
        try {
          if (index < 0) await this.warmUp(task, index === -WARM_UP.series);
          else pairs.get(task)?.push(await this.timePair(task, order));
        } catch (thrown) {
          this.outcomes.set(task, messageOf(thrown));
          pairs.delete(task);
          if (this.timers.some((timer) => timer.hasEnded)) return false;
        }
      }
    }
    for (const [task, round] of pairs) this.outcomes.set(task, round);
    for (const { method } of tasks) this.warmed.add(method);
    return true;
  }

  end(): void {
    for (const timer of this.timers) timer.end();
  }
}

/** The `TimeRound` of two real versions. Rounds count from 1. */
export async function timeRound(
  contest: Contest,
  tasks: readonly NamedTask[],
  round: number,
): Promise<Map<NamedTask, Round | string>> {
  const running = new RoundInProgress(contest, round);
  try {
    await running.open();
    for (const group of new Set(tasks.map((task) => task.group))) {
      const ofGroup = tasks.filter((task) => task.group === group);
      if (!(await running.timeGroup(group, ofGroup))) break;
    }
  } catch (thrown) {
    // No one task is to blame, so all fail.
    for (const task of tasks) running.outcomes.set(task, messageOf(thrown));
  } finally {
    running.end();
  }
  contest.signal?.throwIfAborted();
  return running.outcomes;
}
