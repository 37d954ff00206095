/** A state for each position. States count from 0. */
export type Path = Uint8Array;

/** A maximal run of one state: positions `start` up to but without `end`. All three count from 0. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly state: number;
}

/** The segments of a path, in order. */
export function segmentsOf(path: ArrayLike<number>): Segment[] {
  const segments: Segment[] = [];
  for (let start = 0, end = 1; end <= path.length; end++) {
    if (end < path.length && path[end] === path[start]) continue;
    segments.push({ start, end, state: path[start] });
    start = end;
  }
  return segments;
}

/** The first position of each segment but the first. */
export function changePointsOf(path: Path): number[] {
  const points: number[] = [];
  for (let k = 1; k < path.length; k++) if (path[k] !== path[k - 1]) points.push(k);
  return points;
}
