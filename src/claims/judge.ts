import { sideOf } from './range.js';
import type { Claim, Column } from './types.js';
import type { Cell } from '../report/cell.js';
import type { Estimate } from '../statistics/intervals.js';
import { jointLevel } from '../statistics/mean-interval.js';
import type { Study } from '../report/study.js';
import { type Evidence, evidenceFor } from './evidence.js';

export type Verdict = 'holds' | 'fails' | 'undecided';

/** One case, with the intervals that count towards "holds" and towards "fails". */
export interface Finding extends Omit<Evidence, 'estimate'> {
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
  readonly findings: readonly Finding[];
}

/**
 * Judges a claim that at least k of its K cases lie within the bound; k = K unless it gives a `share`.
 *
 * If the claim is false, some K − k + 1 cases lie outside, and "holds" needs a wrong interval for one of them. If it is
 * true, some k lie within, and "fails" needs a wrong interval for one of those. Dividing 5% by these two counts keeps
 * each wrong verdict below 5%, however the cases depend on each other. A case without results counts for neither.
 */
function judge(
  claim: Claim,
  cellOf: (column: Column) => Cell,
  isTime: (measure: string) => boolean,
): Judgement {
  const { cases, bound, share } = claim;
  const needed = Math.max(1, Math.ceil(share * cases.length - 1e-9));
  const refuting = cases.length - needed + 1;
  const findings = cases.map((one): Finding => {
    const { estimate, ...evidence } = evidenceFor(one, cellOf, isTime);
    const forHolding = estimate(jointLevel(refuting));
    const forFailing = estimate(jointLevel(needed));
    const isWithin = sideOf(forHolding.low, bound) === 0 && sideOf(forHolding.high, bound) === 0;
    const isOutside = sideOf(forFailing.low, bound) === 1 || sideOf(forFailing.high, bound) === -1;
    const isUndefined = evidence.replicates > 0 && Number.isNaN(forHolding.value);
    const verdict = verdictOf(isWithin, isOutside);
    return { ...evidence, isUndefined, label: one.label, forHolding, forFailing, verdict };
  });
  const verdict = verdictOf(countOf(findings, 'holds') >= needed, countOf(findings, 'fails') >= refuting);
  return { claim, verdict, needed, findings };
}

/** Judges each claim of a study's experiment, in the file's order. */
export function judgeClaims(study: Study): Judgement[] {
  const { settings, claims } = study.experiment;
  const byId = new Map(settings.map((setting) => [setting.id, setting]));
  const isTime = (measure: string): boolean => study.measure(measure).kind === 'time';
  return claims.map((claim) =>
    judge(claim, ({ setting, method }) => study.cell(byId.get(setting), method), isTime),
  );
}

export function countOf(findings: readonly Finding[], verdict: Verdict): number {
  return findings.filter((finding) => finding.verdict === verdict).length;
}

function verdictOf(holds: boolean, fails: boolean): Verdict {
  if (holds) return 'holds';
  return fails ? 'fails' : 'undecided';
}
