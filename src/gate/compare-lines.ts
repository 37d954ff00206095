// Accuracy and work against a baseline. Both sides saw the same data, so each replicate is compared with itself,
// which removes nearly all the variation between data sets.
import { mean } from 'simple-statistics';
import { formatCount } from '../text/numbers.js';
import { type BaselineLine, lineKey } from './baseline.js';
import { absentFrom, type Finding, verdictOn, type Subject } from './finding.js';
import { jointLevel, meanInterval } from '../statistics/mean-interval.js';

type Pair = readonly [before: number, after: number];

interface Comparison {
  readonly subject: Required<Subject>;
  readonly pairs: readonly Pair[];
  /** Whether more is worse. */
  readonly isLoss: boolean;
}

/**
 * A mean cannot hold an infinite value, such as the gap of an impossible path. So the finite pairs are one
 * comparison, and where any other value occurs, the share of those is a second.
 */
function comparisonsOf(before: BaselineLine, after: BaselineLine, isLoss: boolean): Comparison[] {
  const { aspect, setting, method, measure } = after;
  const subject = { aspect, setting, method, measure };
  const pairs = after.values
    .slice(0, before.values.length)
    .map((value, i): Pair => [before.values[i], value]);
  const finite = pairs.filter((pair) => pair.every(Number.isFinite));
  const comparisons = finite.length > 0 ? [{ subject, pairs: finite, isLoss }] : [];
  if (finite.length === pairs.length) return comparisons;
  const unusual = pairs.map(([a, b]): Pair => [Number(!Number.isFinite(a)), Number(!Number.isFinite(b))]);
  return [
    ...comparisons,
    { subject: { ...subject, measure: `${measure} not finite` }, pairs: unusual, isLoss },
  ];
}

function compare({ subject, pairs, isLoss }: Comparison, tolerance: number, level: number): Finding {
  const [before, after] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
  const differences = pairs.map(([a, b]) => (b - a) / (Math.abs(before) || 1));
  const differing = differences.filter((difference) => difference !== 0).length;
  const detail = `${differing} of ${formatCount(pairs.length, 'replicate')} changed`;
  const sizes = { ...subject, before, after };
  if (differing === 0)
    return { ...sizes, verdict: 'identical', change: { value: 0, low: 0, high: 0 }, detail };
  const change = meanInterval(differences, level);
  if (!isLoss) return { ...sizes, verdict: 'changed', change, detail };
  if (pairs.length < 2) return { ...sizes, verdict: 'error', change, detail: `${detail}, too few to judge` };
  // A tolerance is a share of the baseline's mean. Where that is 0, any rise that is certain is a regression.
  return { ...sizes, verdict: verdictOn(change, before === 0 ? 0 : tolerance), change, detail };
}

/**
 * Compares a run with its baseline, on the replicates that both have.
 * @param tolerance The share of the baseline's mean by which a mean may rise.
 * @param undirected The measures of accuracy for which more is not known to be worse.
 */
export function compareLines(
  baseline: readonly BaselineLine[],
  current: readonly BaselineLine[],
  tolerance: number,
  undirected: ReadonlySet<string> = new Set(),
): Finding[] {
  const stored = new Map(baseline.map((series) => [lineKey(series), series]));
  const otherData = new Set<string>();
  const comparisons = current.flatMap((after) => {
    const before = stored.get(lineKey(after));
    if (before && before.id !== after.id) otherData.add(after.setting);
    if (before?.id !== after.id) return [];
    return comparisonsOf(before, after, after.aspect === 'work' || !undirected.has(after.measure));
  });
  const level = jointLevel(comparisons.length);
  const missing = (subjects: Subject[], detail: string): Finding[] =>
    subjects.map((subject) => ({ ...subject, verdict: 'missing', detail }));
  return [
    ...missing(absentFrom(current, baseline), 'in the baseline, but not in this run'),
    ...missing(absentFrom(baseline, current), 'in this run, but not in the baseline'),
    ...[...otherData].map((setting): Finding => ({
      aspect: 'accuracy',
      setting,
      verdict: 'error',
      detail: 'the baseline saw other data: the seed, the model or the generator changed',
    })),
    ...comparisons.map((comparison) => compare(comparison, tolerance, level)),
  ];
}
