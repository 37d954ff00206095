// Distances between two paths of equal length, beyond the d₀ and d₂ of the kernels.
import { MAX_STATES } from '../hmm/limits.js';
import { changePointsOf, type Path } from '../hmm/path.js';
import { pow } from '../kernels/portable-math.js';
import type { Measure } from './measure.js';

/** The paper's d_w, the w-th power mean of |path − truth|, for w above 0. With w = ∞ it is the largest difference. */
export function powerDistance(path: Path, truth: Path, power: number): number {
  const counts = new Int32Array(MAX_STATES);
  for (let k = 0; k < path.length; k++) counts[Math.abs(path[k] - truth[k])]++;
  const largest = counts.findLastIndex((count) => count > 0);
  if (largest === 0 || power === Infinity) return largest;
  // Taking out the largest difference keeps a high power from overflowing.
  let sum = 0;
  for (let size = 1; size <= largest; size++) sum += counts[size] * pow(size / largest, power);
  return largest * pow(sum / path.length, 1 / power);
}

/** The farthest that any of `points` lies from the nearest of `others`. Both ascend, and end in the same point. */
function farthest(points: readonly number[], others: readonly number[]): number {
  let most = 0;
  let next = 1;
  for (const point of points) {
    while (others[next] < point) next++;
    most = Math.max(most, Math.min(point - others[next - 1], others[next] - point));
  }
  return most;
}

/**
 * The Hausdorff distance between the change points of two paths, in positions. Both ends of the series count as
 * change points, so that a constant path has a finite distance too.
 */
export function hausdorffDistance(path: Path, truth: Path): number {
  const [found, actual] = [path, truth].map((one) => [0, ...changePointsOf(one), one.length]);
  return Math.max(farthest(found, actual), farthest(actual, found));
}

/** Whether a column is a d_w, such as `d3` or `d0_5`, that takes more than a square root to compute. */
export function takesPowers(column: string): boolean {
  return /^d\d+(_\d+)?$/.test(column) && !['d0', 'd1', 'd2'].includes(column);
}

export function distance(power: number, title: string): Measure {
  return {
    title,
    kind: 'distance',
    better: 'less',
    of: ({ path, truth }) => powerDistance(path, truth, power),
  };
}

export const hausdorff: Measure = {
  title: 'Hausdorff distance',
  kind: 'distance',
  better: 'less',
  of: ({ path, truth }) => hausdorffDistance(path, truth),
};

export const segmentError: Measure = {
  title: 'Error in segment count',
  loss: { name: 'absolute_segment_error', of: Math.abs },
  of: ({ errors, trueSegments }) => errors.segments - trueSegments,
};
