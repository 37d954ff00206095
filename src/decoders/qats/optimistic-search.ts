import type { QatsOptions } from './options.js';

/** Keeps rounding from pushing a whole number, such as 0.1 × 30, up to the next position. */
const SLACK = 2 ** -11;

/** A point of a curve, and its height. */
export interface Peak {
  readonly at: number;
  readonly score: number;
}

/**
 * Algorithm 1: finds a local maximum of `curve` on `left`..`right` in O(log(right − left)) probes. It keeps a
 * bracket around the best point so far, probes the longer side, and drops the part beyond the worse of the two.
 * @param start The first probe, the paper's M.
 */
export function optimisticSearch(
  curve: (k: number) => number,
  left: number,
  right: number,
  { step, minWindow, rotate }: Pick<QatsOptions, 'step' | 'minWindow' | 'rotate'>,
  start: number = Math.floor((left + step * right) / (1 + step)),
): Peak {
  if (right - left > minWindow) {
    // Appendix B: while the bracket narrows, the line through the two ends is taken off the curve.
    const origin = left;
    const rise = rotate ? (curve(right) - curve(left)) / (right - left) : 0;
    const slope = Number.isFinite(rise) ? rise : 0;
    let middle = start;
    let middleScore = curve(middle) - slope * (middle - origin);
    while (right - left > minWindow) {
      const onRight = right - middle > middle - left;
      const target = onRight ? right - step * (right - middle) : left + step * (middle - left);
      const probe = Math.ceil(target - SLACK);
      if (probe === left || probe === right) break; // or a small step would never end
      const probeScore = curve(probe) - slope * (probe - origin);
      if (probeScore > middleScore) {
        if (onRight) left = middle;
        else right = middle;
        middle = probe;
        middleScore = probeScore;
      } else if (onRight) right = probe;
      else left = probe;
    }
  }
  let at = left;
  let best = -Infinity;
  for (let k = left; k <= right; k++) {
    const score = curve(k);
    if (score > best) {
      at = k;
      best = score;
    }
  }
  return { at, score: best };
}
