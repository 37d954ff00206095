import type { Estimate } from '../statistics/intervals.js';
import { jointLevel } from '../statistics/mean-interval.js';
import type { Claim } from './claim.js';
import { type Evidence, evidenceFor, type ReadValues } from './evidence.js';
import { sideOf } from './range.js';

export type Verdict = 'holds' | 'fails' | 'undecided';

/** One case, with the intervals that count towards "holds" and towards "fails". */
export interface JudgedCase extends Omit<Evidence, 'estimate'> {
  readonly label: string;
  /** Whether there are results, and they give something like 0/0. */
  readonly isUndefined: boolean;
  readonly forHolding: Estimate;
  readonly forFailing: Estimate;
  readonly verdict: Verdict;
}

export interface Judgement {
  readonly claim: Claim;
  readonly verdict: Verdict;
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
    const { estimate, ...evidence } = evidenceFor(one, readValues);
    const forHolding = estimate(jointLevel(refuting));
    const forFailing = estimate(jointLevel(needed));
    const isWithin = sideOf(forHolding.low, bound) === 0 && sideOf(forHolding.high, bound) === 0;
    const isOutside = sideOf(forFailing.low, bound) === 1 || sideOf(forFailing.high, bound) === -1;
    const isUndefined = evidence.replicates > 0 && Number.isNaN(forHolding.value);
    const verdict = verdictOf(isWithin, isOutside);
    return { ...evidence, isUndefined, label: one.label, forHolding, forFailing, verdict };
  });
  const verdict = verdictOf(countOf(cases, 'holds') >= needed, countOf(cases, 'fails') >= refuting);
  return { claim, verdict, needed, cases };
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
