import type { Estimate } from '../statistics/intervals.js';
import type { Judgement } from './judge.js';

/** The highest or lowest of a claim's cases, and which case that is in these results. */
export interface Extreme extends Estimate {
  readonly label: string;
}

/**
 * The most extreme case on one side, among the `needed` that are least so. Its 95% interval is for that extreme
 * value, whichever case truly has it, so picking the worst of many cases does not bias it.
 * @returns Nothing if no case has a value.
 */
export function extremeOf({ findings, needed }: Judgement, side: 'low' | 'high'): Extreme | undefined {
  const outwards = (a: number, b: number): number => (side === 'high' ? a - b : b - a) || 0;
  const estimated = findings
    .filter(({ forHolding }) => !Number.isNaN(forHolding.value))
    .sort((a, b) => outwards(a.forHolding.value, b.forHolding.value));
  if (estimated.length === 0) return undefined;
  const { label, forHolding } = estimated[Math.ceil((needed * estimated.length) / findings.length) - 1];
  const end = (which: 'low' | 'high'): number =>
    findings.map((finding) => finding[which === side ? 'forHolding' : 'forFailing'][which]).sort(outwards)[
      needed - 1
    ];
  return { label, value: forHolding.value, low: end('low'), high: end('high') };
}
