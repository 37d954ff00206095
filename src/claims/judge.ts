import { type Estimate, sortedValues } from '../statistics/intervals.js';
import { jointLevel } from '../statistics/mean-interval.js';
import type { Claim } from './claim.js';
import { type Evidence, evidenceFor, type ReadValues } from './evidence.js';
import { type Range, sideOf } from './range.js';

export type Verdict = 'holds' | 'fails' | 'undecided';

/** One case, with the intervals that count towards "holds" and towards "fails". */
export interface JudgedCase extends Omit<Evidence, 'estimate' | 'fewest'> {
  readonly label: string;
  /** Whether there are results, and they give something like 0/0. */
  readonly isUndefined: boolean;
  readonly forHolding: Estimate;
  readonly forFailing: Estimate;
  readonly verdict: Verdict;
  /** Whether its estimate lies below the bound (−1), within it (0) or above it (1). */
  readonly side: -1 | 0 | 1;
  /** The fewest replicates that give the interval which could settle it on that side. */
  readonly fewest: number;
}

export interface Judgement {
  readonly claim: Claim;
  /** A claim without a bound is a `finding`. */
  readonly verdict: Verdict | 'finding';
  /** How many cases must lie within the bound. */
  readonly needed: number;
  readonly cases: readonly JudgedCase[];
}

/**
 * Judges a claim that at least k of its K cases lie within the bound; k = K unless it gives a `share`.
 *
 * If the claim is false, some K − k + 1 cases lie outside, and "holds" needs a wrong interval for one of them. If it is
 * true, some k lie within, and "fails" needs a wrong interval for one of those. Dividing 5% by these two counts keeps
 * each wrong verdict below 5%, however the cases depend on each other. A case without results counts for neither.
 */
export function judge(claim: Claim, readValues: ReadValues): Judgement {
  const { bound, share } = claim;
  const needed = Math.max(1, Math.ceil(share * claim.cases.length - 1e-9));
  const refuting = claim.cases.length - needed + 1;
  const cases = claim.cases.map((one): JudgedCase => {
    const { estimate, fewest, ...evidence } = evidenceFor(one, readValues);
    const forHolding = estimate(jointLevel(refuting));
    const forFailing = estimate(jointLevel(needed));
    const isWithin = sideOf(forHolding.low, bound) === 0 && sideOf(forHolding.high, bound) === 0;
    const isOutside = sideOf(forFailing.low, bound) === 1 || sideOf(forFailing.high, bound) === -1;
    const isUndefined = evidence.replicates > 0 && Number.isNaN(forHolding.value);
    const verdict = verdictOf(isWithin, isOutside);
    const side = sideOf(forHolding.value, bound);
    const level = jointLevel(side === 0 ? refuting : needed);
    return {
      ...evidence,
      isUndefined,
      label: one.label,
      forHolding,
      forFailing,
      verdict,
      side,
      fewest: fewest(level),
    };
  });
  const verdict = verdictOf(countOf(cases, 'holds') >= needed, countOf(cases, 'fails') >= refuting);
  const isFinding = bound.low === -Infinity && bound.high === Infinity;
  return { claim, verdict: isFinding ? 'finding' : verdict, needed, cases };
}

export function countOf(cases: readonly JudgedCase[], verdict: Verdict): number {
  return cases.filter((one) => one.verdict === verdict).length;
}

function verdictOf(holds: boolean, fails: boolean): Verdict {
  if (holds) return 'holds';
  return fails ? 'fails' : 'undecided';
}

/** The highest or lowest of a claim's cases, and which case that is in these results. */
export interface Extreme extends Estimate {
  readonly label: string;
}

/**
 * The most extreme case on one side, among the `needed` that are least so. Its 95% interval is for that extreme
 * value, whichever case truly has it, so picking the worst of many cases does not bias it.
 * @returns Nothing if no case has a value.
 */
export function extremeOf({ cases, needed }: Judgement, side: 'low' | 'high'): Extreme | undefined {
  const outwards = (a: number, b: number): number => (side === 'high' ? a - b : b - a) || 0;
  const estimated = cases
    .filter(({ forHolding }) => !Number.isNaN(forHolding.value))
    .sort((a, b) => outwards(a.forHolding.value, b.forHolding.value));
  if (estimated.length === 0) return undefined;
  const { label, forHolding } = estimated[Math.ceil((needed * estimated.length) / cases.length) - 1];
  const end = (which: 'low' | 'high'): number =>
    cases.map((one) => one[which === side ? 'forHolding' : 'forFailing'][which]).sort(outwards)[needed - 1];
  return { label, value: forHolding.value, low: end('low'), high: end('high') };
}

/** How many replicates would pull a case's interval clear of the bound's limits, if its estimate stayed where it is. */
function replicatesForCase(one: JudgedCase, bound: Range): number {
  if (one.verdict !== 'undecided') return one.replicates;
  const interval = one.side === 0 ? one.forHolding : one.forFailing;
  const ratios = (['low', 'high'] as const).map((end) => {
    if (sideOf(interval[end], bound) === one.side) return 1;
    const limit = one.side === 0 ? bound[end] : bound[one.side > 0 ? 'high' : 'low'];
    if (!Number.isFinite(interval[end])) return NaN;
    return limit === interval.value
      ? Infinity
      : Math.abs((interval[end] - interval.value) / (limit - interval.value));
  });
  // An interval narrows with the root of the number of replicates.
  return one.replicates * Math.max(...ratios) ** 2;
}

/**
 * What an undecided claim lacks for the verdict to which its estimates point: `about` so many replicates, which is
 * infinite if an estimate lies on the bound, or `atLeast` so many to have an interval at all.
 * @returns Nothing if the estimates point to no verdict, as when cases have no results.
 */
export function replicatesToSettle({
  claim,
  cases,
  needed,
}: Judgement): { about: number } | { atLeast: number } | undefined {
  const estimated = cases.filter(({ forHolding }) => !Number.isNaN(forHolding.value));
  const within = estimated.filter(({ side }) => side === 0);
  const [deciding, count] =
    within.length >= needed
      ? [within, needed]
      : [estimated.filter(({ side }) => side !== 0), cases.length - needed + 1];
  if (deciding.length < count) return undefined;
  const about = sortedValues(deciding.map((one) => replicatesForCase(one, claim.bound))).at(count - 1);
  if (about !== undefined) return { about };
  const short = deciding.find(({ replicates, fewest }) => replicates < fewest);
  return short && { atLeast: short.fewest };
}
