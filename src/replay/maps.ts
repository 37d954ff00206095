// The maps of figures 9 and 10, and their maxima. Positions count from 0; a change point starts a new segment.
import type { Span } from '../report/figures/series/thin.js';

/** The maps H² and H³ on one window, less H¹: the gain in log-likelihood over the best constant path. */
export interface Maps {
  readonly window: Span;
  /** With d the window's length: entry `k − start`, or NaN where there is none. */
  readonly two: Float64Array;
  /** d × d: entry `(k₁ − start) * d + k₂ − start`, or NaN where there is none. */
  readonly three: Float64Array;
  /** False if no constant path is possible. The maps then keep their own level. */
  readonly areGains: boolean;
  /** The true change points inside the window. */
  readonly changes: readonly number[];
}

/** Scores that differ by less are equal but for rounding. */
const TIE = 1e-9;

/** The change points that an entry of `two` or of `three` stands for. */
function pointAt({ window: { start, end }, two }: Maps, map: Float64Array, index: number): number[] {
  const length = end - start;
  return map === two ? [start + index] : [start + Math.floor(index / length), start + (index % length)];
}

/** The first global maximum of H² and that of H³, as far as they are possible. */
export function globalMaxima(maps: Maps): number[][] {
  return [maps.two, maps.three].flatMap((map) => {
    const highest = map.reduce((most, score) => (score > most ? score : most), -Infinity);
    return highest === -Infinity ? [] : [pointAt(maps, map, map.indexOf(highest))];
  });
}

/** The points of H² and H³ that no neighbour one step away exceeds (section 2.2). */
export function localMaxima(maps: Maps): number[][] {
  const length = maps.two.length;
  return [maps.two, maps.three].flatMap((map) => {
    // A step past the edge of H³ wraps round to an entry that is NaN, and so exceeds nothing.
    const steps = map === maps.two ? [-1, 1] : [-1, 1, -length, length];
    const points: number[][] = [];
    map.forEach((score, index) => {
      const isTop = score > -Infinity && !steps.some((step) => map[index + step] > score + TIE);
      if (isTop) points.push(pointAt(maps, map, index));
    });
    return points;
  });
}
