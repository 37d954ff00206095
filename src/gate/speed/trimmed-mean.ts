import { mean, sumNthPowerDeviations } from 'simple-statistics';
import type { Estimate } from '../../statistics/intervals.js';
import { criticalT } from '../../statistics/mean-interval.js';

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
