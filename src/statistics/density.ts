import { sampleStandardDeviation } from 'simple-statistics';
import { quantileOf, sortedValues } from './intervals.js';

/** One axis of a density's grid: cell i runs from `start + i * step` to the start of the next. */
export interface GridAxis {
  readonly start: number;
  readonly step: number;
  readonly bandwidth: number;
}

/** A grid over all but the outer 1% of the values at each end, with the normal reference bandwidth. */
function gridAxis(values: readonly number[], cells: number): GridAxis {
  const sorted = sortedValues(values);
  const deviation = sampleStandardDeviation([...values]);
  const robust = (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)) / 1.34;
  const rule = 1.06 * Math.min(deviation, robust || deviation) * values.length ** -0.2;
  const trimmed = Math.floor(0.01 * sorted.length);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  // A kernel much narrower than a cell would fall between the cells' centres. Equal values get a nominal width.
  const bandwidth = high > low ? Math.max(rule, (high - low) / cells) : 0.05;
  return { start: low - 3 * bandwidth, step: (high - low + 6 * bandwidth) / cells, bandwidth };
}

function kernel(value: number, { start, step, bandwidth }: GridAxis, cells: number): Float64Array {
  return new Float64Array(cells).map((_, i) => {
    const z = (start + (i + 0.5) * step - value) / bandwidth;
    return Math.exp((-z * z) / 2) / (Math.sqrt(2 * Math.PI) * bandwidth);
  });
}

/**
 * A Gaussian kernel density estimate of at least two points in the plane.
 * @returns The axes, and `density[j][i]` at the centre of cell i along x and j along y.
 */
export function kernelDensity(
  xs: readonly number[],
  ys: readonly number[],
  cells: number,
): { x: GridAxis; y: GridAxis; density: Float64Array[] } {
  const [x, y] = [gridAxis(xs, cells), gridAxis(ys, cells)];
  const density = Array.from({ length: cells }, () => new Float64Array(cells));
  xs.forEach((value, k) => {
    const across = kernel(value, x, cells);
    kernel(ys[k], y, cells).forEach((weight, j) => {
      for (let i = 0; i < cells; i++) density[j][i] += (weight * across[i]) / xs.length;
    });
  });
  return { x, y, density };
}
