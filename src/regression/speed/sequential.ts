// Decides, round by round, whether each method has become slower.
//
// Two processes of the same code can differ for as long as they live, by their memory layout, their compiler's luck
// or their core. More timings from one pair would only make us surer of that accident. So each round has a fresh
// pair of processes and gives one number, and the interval is over rounds.
import { geometricMean, median } from 'simple-statistics';
import { formatCount } from '../../text/units.js';
import { type Finding, judge } from '../finding.js';
import { jointLevel } from '../../report/statistics/mean-interval.js';
import type { TaskName, Times } from './protocol.js';
import { trimmedMeanInterval } from './trimmed-mean.js';

/**
 * The numbers of rounds after which a comparison may stop. Every look is one more chance to err, so they are few
 * and fixed, and count among the comparisons that share the 5%.
 */
export const LOOKS = [6, 10, 14, 20] as const;

/** Below this a time is mostly the clock's own. */
const SHORTEST_SECONDS = 1e-6;

/** The paper's time, and the whole, so that work cannot hide in the preparation. */
const measures: Readonly<Record<string, (times: Times) => number>> = {
  seconds: ({ seconds }) => seconds,
  total_seconds: ({ seconds, prepareSeconds }) => seconds + prepareSeconds,
};

/** What one round saw of one task: the times of the other version and of this one, on each data set. */
export type Round = readonly (readonly [before: Times, after: Times])[];

/** Times the tasks in a fresh pair of processes. Text is why a task failed. One that is left out is asked for again. */
export type TimeRound<Task> = (tasks: readonly Task[], round: number) => Promise<Map<Task, Round | string>>;

function look(task: TaskName, measure: string, rounds: Round[], threshold: number, level: number): Finding {
  const secondsOf = (times: Times): number => Math.max(SHORTEST_SECONDS, measures[measure](times));
  // The median sets aside the calls that met the compiler, the garbage collector or a cold cache.
  const logRatios = rounds.map((round) =>
    median(round.map(([a, b]) => Math.log(secondsOf(b) / secondsOf(a)))),
  );
  // Trimming keeps one unlucky process from widening the interval until nothing can be caught.
  const { value, low, high } = trimmedMeanInterval(logRatios, level);
  const change = { value: Math.expm1(value), low: Math.expm1(low), high: Math.expm1(high) };
  const before = geometricMean(rounds.map((round) => median(round.map(([a]) => secondsOf(a)))));
  return {
    aspect: 'speed',
    setting: task.setting,
    method: task.method,
    measure,
    verdict: judge(change, threshold),
    before,
    after: before * (1 + change.value),
    change,
    detail: formatCount(rounds.length, 'round'),
  };
}

/** Runs rounds until every comparison is decided or has had its last look. A task that is done is timed no more. */
export async function decideSpeed<Task extends TaskName>(
  tasks: readonly Task[],
  timeRound: TimeRound<Task>,
  threshold: number,
): Promise<Finding[]> {
  const names = Object.keys(measures);
  const level = jointLevel(tasks.length * names.length * LOOKS.length);
  const states = tasks.map((task) => ({
    task,
    rounds: [] as Round[],
    open: names,
    findings: [] as Finding[],
  }));
  for (let count = 1, active = states; active.length > 0; count++) {
    const outcomes = await timeRound(
      active.map(({ task }) => task),
      count,
    );
    for (const state of active) {
      const { task, rounds, findings } = state;
      const outcome = outcomes.get(task);
      if (typeof outcome === 'string') {
        const { setting, method } = task;
        findings.push({ aspect: 'speed', setting, method, verdict: 'error', detail: outcome });
        state.open = [];
      } else if (outcome) {
        rounds.push(outcome);
        if (!LOOKS.some((size) => size === rounds.length)) continue;
        const looks = state.open.map((measure) => look(task, measure, rounds, threshold, level));
        const isFinal = ({ verdict }: Finding): boolean =>
          verdict !== 'undecided' || rounds.length === LOOKS.at(-1);
        findings.push(...looks.filter(isFinal));
        state.open = state.open.filter((_, i) => !isFinal(looks[i]));
      }
    }
    active = active.filter(({ open }) => open.length > 0);
  }
  return states.flatMap(({ findings }) => findings);
}
