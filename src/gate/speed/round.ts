// One round: a fresh process of each version, taking turns call by call on the same series. The two timings of a
// pair are a moment apart, so whatever slows the machine slows both.
import { messageOf } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { DataGroup } from '../../runner/groups.js';
import { Simulation } from '../../runner/replicate.js';
import { isWarmUp, TimingLoop } from '../../runner/timing.js';
import { callSeconds } from '../../runner/workers/crashes.js';
import type { NamedTask } from '../tasks.js';
import type { TaskName, Times, Version } from './protocol.js';
import type { RoundTimes } from './sequential.js';
import { bindToOneCore, TimerProcess } from './timer-process.js';

/** Series per task and round. It is even, so that each version goes first equally often. */
const DATA_SETS = 8;

/** What a call may take beyond its limit, since the first also loads the method. */
const LOADING_SECONDS = 10;

/** What all rounds share. */
export interface VersionPair {
  readonly experiment: Experiment;
  /** The other version, then this one. */
  readonly versions: readonly [Version, Version];
  /** What the other version calls one of our tasks. */
  otherName(task: TaskName): TaskName;
  /** For generating. */
  readonly workspace: Workspace;
  readonly signal?: AbortSignal;
}

/** The `TimeRound` of two real versions. Rounds count from 1. */
export async function timeRound(
  { experiment, versions, otherName, workspace, signal }: VersionPair,
  tasks: readonly NamedTask[],
  round: number,
): Promise<Map<NamedTask, RoundTimes | string>> {
  // Being started or served first may be an advantage, so the versions take turns.
  const sidesAt = (replicate: number): number[] => ((round + replicate) % 2 === 0 ? [0, 1] : [1, 0]);
  const timers: TimerProcess[] = [];
  for (const side of sidesAt(0)) timers[side] = new TimerProcess(versions[side], signal);
  const hasEnded = (): boolean => timers.some((timer) => timer.hasEnded);
  // Each call of the loop is one of each version, and each is due a whole warm-up.
  const loop = new TimingLoop(() => performance.now() / 2);
  // Every round has new series, so the interval covers their variation too.
  const replicates = Array.from({ length: DATA_SETS }, (_, i) => (round - 1) * DATA_SETS + i + 1);
  const outcomes = new Map<NamedTask, RoundTimes | string>();

  async function timeBoth(named: NamedTask, replicate: number): Promise<[Times, Times]> {
    const limit = LOADING_SECONDS + callSeconds(experiment, named.task);
    const times: Times[] = [];
    for (const side of sidesAt(replicate)) {
      const { setting, method } = side === 0 ? otherName(named) : named;
      times[side] = await timers[side].ask('time', { setting, method, calls: 1 }, limit);
    }
    return [times[0], times[1]];
  }

  async function timeGroup(group: DataGroup): Promise<void> {
    const simulation = await Simulation.create({ ...experiment, measures: [] }, group, workspace, []);
    const open = new Map(
      tasks
        .filter((named) => named.group === group)
        .map((named) => [group.tasks.indexOf(named.task), { named, pairs: [] as [Times, Times][] }]),
    );
    await loop.run(group, [...open.keys()], replicates, {
      async generate(replicate) {
        const data = simulation.generate(replicate);
        const series = { replicate, observations: data.observations, trueSegments: data.segments };
        for (const side of sidesAt(replicate)) await timers[side].ask('data', series);
        return data;
      },
      async time(task, _, replicate) {
        const entry = open.get(task);
        if (!entry || hasEnded()) return false;
        try {
          const pair = await timeBoth(entry.named, replicate);
          if (!isWarmUp(replicate)) entry.pairs.push(pair);
        } catch (thrown) {
          outcomes.set(entry.named, messageOf(thrown));
          open.delete(task);
        }
        return open.has(task);
      },
      // A task that has ended a process has its error. The others are asked for again in the next round.
      isStopped: hasEnded,
    });
    if (!hasEnded()) for (const { named, pairs } of open.values()) outcomes.set(named, pairs);
  }

  try {
    await Promise.all(sidesAt(0).map((side) => timers[side].open(experiment.seed)));
    bindToOneCore(sidesAt(0).map((side) => timers[side].id));
    for (const group of new Set(tasks.map((task) => task.group))) await timeGroup(group);
    if (outcomes.size === 0) throw new Error('A process ended between two calls.');
  } catch (thrown) {
    // No one task is to blame, so all fail.
    for (const task of tasks) outcomes.set(task, messageOf(thrown));
  } finally {
    for (const timer of timers) timer.end();
  }
  signal?.throwIfAborted();
  return outcomes;
}
