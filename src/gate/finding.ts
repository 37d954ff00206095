import type { Estimate } from '../statistics/intervals.js';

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
export type Verdict = keyof typeof verdictFails;

/** What a finding is about. One that concerns a whole setting or method leaves the rest out. */
export interface Subject {
  readonly aspect: Aspect;
  readonly setting?: string;
  readonly method?: string;
  readonly measure?: string;
}

/** The outcome of one comparison, or the reason why there was none. */
export interface Finding extends Subject {
  readonly verdict: Verdict;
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
export function judge({ low, high }: Estimate, limit: number, gain = 0): Verdict {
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
