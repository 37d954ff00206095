import type { Estimate } from '../statistics/intervals.js';

/** The share by which a mean error or count of work may rise. */
export const DEFAULT_TOLERANCE = 0.05;

/** The share by which a time may rise. */
export const DEFAULT_THRESHOLD = 0.1;

export const aspects = ['accuracy', 'work', 'speed'] as const;
export type Aspect = (typeof aspects)[number];

/** Every verdict, the gravest first, and whether it fails the check. */
export const verdictFails = {
  /** The whole interval lies beyond the limit. */
  regression: true,
  /** It threw, or the two sides cannot be compared. */
  error: true,
  /** One side lacks it. */
  missing: true,
  /** The interval holds the limit. */
  undecided: false,
  /** Not compared, for a reason that the user chose. */
  skipped: false,
  /** It changed, and nothing says which direction is worse. */
  changed: false,
  /** The whole interval shows a gain. */
  better: false,
  /** The whole interval lies within the limit. */
  tolerated: false,
  identical: false,
} as const;
export type CheckVerdict = keyof typeof verdictFails;

/** What a finding is about. One that concerns a whole setting or method leaves the rest out. */
export interface Subject {
  readonly aspect: Aspect;
  readonly setting?: string;
  readonly method?: string;
  readonly measure?: string;
}

/** The outcome of one comparison, or the reason why there was none. */
export interface Finding extends Subject {
  readonly verdict: CheckVerdict;
  /** The mean of a measure or count, or a typical time in seconds, on the other side and on this one. */
  readonly before?: number;
  readonly after?: number;
  /** The change as a share of `before`, so that 0.25 is 25% more. Where `before` is 0 it is the plain difference. */
  readonly change?: Estimate;
  /** What the verdict rests on. */
  readonly detail: string;
}

/** What `check` found. */
export interface CheckResult {
  readonly experiment: string;
  /** Something was compared, and no finding is a regression, an error or missing. */
  readonly passed: boolean;
  /** The gravest first. */
  readonly findings: readonly Finding[];
  /** What was compared with what, and under which limits. */
  readonly notes: readonly string[];
}

/** The verdict on a change where more is worse. It counts as better if it surely lies below `gain`. */
export function verdictOn({ low, high }: Estimate, limit: number, gain = 0): CheckVerdict {
  if (low > limit) return 'regression';
  if (high < gain) return 'better';
  return high <= limit ? 'tolerated' : 'undecided';
}

/** Puts the findings in order. An aspect in `required` of which nothing was compared is an error. */
export function conclude(
  experiment: string,
  found: readonly Finding[],
  required: readonly Aspect[],
  notes: readonly string[],
): CheckResult {
  const empty = required
    .filter((aspect) => !found.some((finding) => finding.aspect === aspect && finding.change))
    .map((aspect): Finding => ({ aspect, verdict: 'error', detail: 'nothing was compared' }));
  const order = Object.keys(verdictFails);
  const findings = [...empty, ...found].sort((a, b) => order.indexOf(a.verdict) - order.indexOf(b.verdict));
  return { experiment, passed: !findings.some(({ verdict }) => verdictFails[verdict]), findings, notes };
}

/** The parts of a subject, from the widest to the narrowest. */
type Part = 'setting' | 'method' | 'measure';
const scopes: readonly (readonly Part[])[] = [
  ['setting'],
  ['method'],
  ['setting', 'method'],
  ['setting', 'method', 'measure'],
];

function keyOf(subject: Subject, scope: readonly Part[]): string {
  // A method that has accuracy but lost its counts lacks a measure; it is not missing as a whole.
  return JSON.stringify([scope.includes('measure') && subject.aspect, ...scope.map((part) => subject[part])]);
}

/** What `these` have and `others` lack, each at its widest: a missing method is named once, not once a setting. */
export function absentFrom(others: readonly Subject[], these: readonly Subject[]): Subject[] {
  const known = scopes.map((scope) => new Set(others.map((other) => keyOf(other, scope))));
  const absent = new Map<string, Subject>();
  for (const subject of these) {
    const widest = scopes.findIndex((scope, i) => !known[i].has(keyOf(subject, scope)));
    if (widest < 0) continue;
    const key = `${widest}${keyOf(subject, scopes[widest])}`;
    const parts = Object.fromEntries(scopes[widest].map((part) => [part, subject[part]]));
    if (!absent.has(key)) absent.set(key, { aspect: subject.aspect, ...parts });
  }
  return [...absent.values()];
}
