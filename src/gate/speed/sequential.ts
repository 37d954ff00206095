// Decides, round by round, whether each method has become slower.
//
// Two processes of the same code can differ for as long as they live, by their memory layout, their compiler's luck
// or their core. More timings from one pair would only make us surer of that accident. So each round has a fresh
// pair of processes and gives one number, and the interval is over rounds.
import { geometricMean, mean, median, sumNthPowerDeviations } from 'simple-statistics';
import type { Estimate } from '../../statistics/intervals.js';
import { formatCount } from '../../text/numbers.js';
import { type Finding, verdictOn } from '../finding.js';
import { criticalT, jointLevel } from '../../statistics/mean-interval.js';
import type { TaskName, Times } from './protocol.js';

/**
 * The numbers of rounds after which a comparison may stop. Every look is one more chance to err, so they are few
 * and fixed, and count among the comparisons that share the 5%.
 */
const LOOKS: readonly number[] = [6, 10, 14, 20];

/** Below this a time is mostly the clock's own. */
const SHORTEST_SECONDS = 1e-6;

/** The paper's time, and the whole, so that work cannot hide in the preparation. Only some tasks have a fit. */
const measures: Readonly<Record<string, (times: Times) => number | undefined>> = {
  seconds: ({ seconds }) => seconds,
  total_seconds: ({ seconds, prepareSeconds }) => seconds + prepareSeconds,
  fit_seconds: ({ fitSeconds }) => fitSeconds,
};

/** What one round saw of one task: the times of the other version and of this one, on each data set. */
export type RoundTimes = readonly (readonly [before: Times, after: Times])[];

/** Times the tasks in a fresh pair of processes. Text is why a task failed. One that is left out is asked for again. */
export type TimeRound<Task> = (
  tasks: readonly Task[],
  round: number,
) => Promise<Map<Task, RoundTimes | string>>;

/**
 * The mean without the lowest and the highest tenth of two or more values, with Tukey and McLaughlin's interval.
 * For the spread, the values left out are moved in to the last ones kept: dropping them would understate it.
 * With fewer than ten values this is Student's interval.
 */
export function trimmedMeanInterval(values: readonly number[], level: number): Estimate {
  const cut = Math.floor(values.length / 10);
  const kept = values.toSorted((a, b) => a - b).slice(cut, values.length - cut);
  const count = kept.length;
  const movedIn = values.map((value) => Math.min(Math.max(value, kept[0]), kept[count - 1]));
  const margin =
    criticalT(level, count - 1) * Math.sqrt(sumNthPowerDeviations(movedIn, 2) / (count * (count - 1)));
  const value = mean(kept);
  return { value, low: value - margin, high: value + margin };
}

/**
 * The change in a time, from the rounds so far. Its two ends have different jobs. The lower one raises alarms, and
 * any one false alarm fails the check, so it allows for all comparisons. The upper one lets this comparison pass,
 * which can only err about this comparison, so it allows for the looks alone.
 */
function changeOf(logRatios: readonly number[], comparisons: number): Estimate {
  // Trimming keeps one unlucky process from widening the interval until nothing can be caught.
  const { value, low } = trimmedMeanInterval(logRatios, jointLevel(comparisons * LOOKS.length));
  const { high } = trimmedMeanInterval(logRatios, jointLevel(LOOKS.length));
  return { value: Math.expm1(value), low: Math.expm1(low), high: Math.expm1(high) };
}

interface Comparison<Task> {
  readonly task: Task;
  readonly measure: string;
  /** Shared by the task's comparisons. */
  readonly rounds: RoundTimes[];
  /** As of the latest look. */
  finding?: Finding;
}

function look(
  { task, measure, rounds }: Comparison<TaskName>,
  threshold: number,
  comparisons: number,
): Finding {
  const secondsOf = (times: Times): number => Math.max(SHORTEST_SECONDS, measures[measure](times) ?? 0);
  // The median sets aside the calls that met the compiler, the garbage collector or a cold cache.
  const logRatios = rounds.map((round) =>
    median(round.map(([a, b]) => Math.log(secondsOf(b) / secondsOf(a)))),
  );
  const change = changeOf(logRatios, comparisons);
  const before = geometricMean(rounds.map((round) => median(round.map(([a]) => secondsOf(a)))));
  return {
    aspect: 'speed',
    setting: task.setting,
    method: task.method,
    measure,
    // A gain is announced only if it is as large as a loss would have to be.
    verdict: verdictOn(change, threshold, 1 / (1 + threshold) - 1),
    before,
    after: before * (1 + change.value),
    change,
    detail: formatCount(rounds.length, 'round'),
  };
}

function isOpen({ finding, rounds }: Comparison<unknown>): boolean {
  return finding === undefined || (finding.verdict === 'undecided' && rounds.length < Math.max(...LOOKS));
}

/**
 * Runs rounds until every comparison is decided or has had its last look, or until a regression has settled the
 * outcome. A task that is done is timed no more.
 * @param isFitted Whether both versions fit a model for a task.
 */
export async function decideSpeed<Task extends TaskName>(
  tasks: readonly Task[],
  timeRound: TimeRound<Task>,
  threshold: number,
  isFitted: (task: Task) => boolean = () => false,
): Promise<Finding[]> {
  const roundsOf = new Map(tasks.map((task) => [task, [] as RoundTimes[]]));
  const all = [...roundsOf].flatMap(([task, rounds]) =>
    Object.keys(measures)
      .filter((measure) => measure !== 'fit_seconds' || isFitted(task))
      .map((measure): Comparison<Task> => ({ task, measure, rounds })),
  );
  for (let count = 1, open = all; open.length > 0; count++) {
    const outcomes = await timeRound([...new Set(open.map(({ task }) => task))], count);
    for (const [task, outcome] of outcomes)
      if (typeof outcome !== 'string') roundsOf.get(task)?.push(outcome);
    for (const comparison of open) {
      const { task, measure, rounds } = comparison;
      const outcome = outcomes.get(task);
      if (typeof outcome === 'string') {
        const { setting, method } = task;
        comparison.finding = { aspect: 'speed', setting, method, measure, verdict: 'error', detail: outcome };
      } else if (outcome && LOOKS.includes(rounds.length)) {
        comparison.finding = look(comparison, threshold, all.length);
      }
    }
    const isSettled = all.some(({ finding }) => finding?.verdict === 'regression');
    // Even then, whatever has had no look yet gets its first.
    open = open.filter((comparison) => (isSettled ? comparison.finding === undefined : isOpen(comparison)));
  }
  return all.flatMap(({ finding }) => finding ?? []);
}
