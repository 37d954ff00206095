// A long series has far more positions than a picture has pixels. These keep what the eye could see.
import { quantileSorted } from 'simple-statistics';
import { roundTo } from '../../../text/numbers.js';

/** Positions `start` up to but without `end`, counted from 0. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const BINS = 500;
/** Quartiles are taken from at most this many values of a bin, evenly spaced. */
const BIN_SAMPLE = 1000;

/** The span in at most `BINS` parts of nearly equal length. */
export function binsOf({ start, end }: Span): Span[] {
  const count = Math.min(BINS, end - start);
  const edge = (i: number): number => start + Math.floor((i * (end - start)) / count);
  return Array.from({ length: count }, (_, i) => ({ start: edge(i), end: edge(i + 1) }));
}

/**
 * How to place values on an axis. One wild value would flatten all others, so a value that lies more than three times
 * their range beyond the rest is held at that distance. All are rounded to far less than a pixel.
 */
export function axisFor(values: Float64Array): { place: (value: number) => number; held: number } {
  const stride = Math.ceil(values.length / 100_000);
  const sorted = values.filter((value, k) => k % stride === 0 && !Number.isNaN(value)).sort();
  const trimmed = sorted.length < 50 ? 0 : Math.ceil(sorted.length / 1000);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  if (!(high > low)) return { place: (value) => value, held: 0 };
  const [floor, ceiling] = [low - 3 * (high - low), high + 3 * (high - low)];
  const lost = Math.ceil(Math.log10(Math.max(-low, high) / (high - low)));
  return {
    place: (value) => roundTo(Math.min(Math.max(value, floor), ceiling), Math.min(15, 4 + Math.max(0, lost))),
    held: values.reduce((count, value) => count + Number(value < floor || value > ceiling), 0),
  };
}

/** Per bin: its middle, counted from 1, then its least value, quartiles and greatest value. NaN if all are gaps. */
export function envelope(observations: Float64Array, span: Span): number[][] {
  return binsOf(span).map(({ start, end }) => {
    const seen = observations.subarray(start, end).filter((value) => !Number.isNaN(value));
    const middle = Math.round((start + end + 1) / 2);
    if (seen.length === 0) return [middle, NaN, NaN, NaN, NaN];
    const stride = Math.ceil(seen.length / BIN_SAMPLE);
    const sorted = [...seen.filter((_, k) => k % stride === 0).sort()];
    const [least, greatest] = [Math.min, Math.max].map((pick) => seen.reduce((a, b) => pick(a, b)));
    return [middle, least, quantileSorted(sorted, 0.25), quantileSorted(sorted, 0.75), greatest];
  });
}

/**
 * A path as the corners [x, level] of a step line, where position k covers k − ½ to k + ½, counting from 1.
 * Of a bin with several switches it keeps the highest, lowest and last level, so no short segment vanishes.
 * Where most bins have several, that would be a solid block, and each bin gets its mean level instead.
 */
export function steps(
  path: ArrayLike<number>,
  levels: readonly number[],
  span: Span,
): { corners: number[][]; averaged: boolean } {
  const bins = binsOf(span).map(({ start, end }) => {
    const bin = { start, switches: 0, sum: 0, low: start, high: start, last: start };
    for (let k = start; k < end; k++) {
      bin.sum += levels[path[k]] / (end - start);
      if (k === start || path[k] === path[k - 1]) continue;
      bin.switches++;
      bin.last = k;
      if (levels[path[k]] < levels[path[bin.low]]) bin.low = k;
      if (levels[path[k]] > levels[path[bin.high]]) bin.high = k;
    }
    return bin;
  });
  const averaged = bins.filter(({ switches }) => switches > 1).length > BINS / 3;
  const all = bins.flatMap(({ start, sum, low, high, last }) =>
    averaged
      ? [[start + 0.5, roundTo(sum, 4)]]
      : [start, low, high, last].sort((a, b) => a - b).map((k) => [k + 0.5, levels[path[k]]]),
  );
  const corners = all.filter(([, level], i) => i === 0 || level !== all[i - 1][1]);
  return { corners: [...corners, [span.end + 0.5, all[all.length - 1][1]]], averaged };
}
