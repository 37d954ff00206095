/** A state for each position. States count from 0. */
export type Path = Uint8Array;

/** A maximal run of one state: positions `start` up to but without `end`. All three count from 0. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly state: number;
}

/** The segments of a path one by one, for a path that may have millions. */
export function* eachSegment(path: ArrayLike<number>): Generator<Segment> {
  for (let start = 0, end = 1; start < path.length; start = end++) {
    while (end < path.length && path[end] === path[start]) end++;
    yield { start, end, state: path[start] };
  }
}

/** The segments of a path, in order. */
export function segmentsOf(path: ArrayLike<number>): Segment[] {
  return [...eachSegment(path)];
}

/** The first position of each segment but the first. */
export function changePointsOf(path: Path): number[] {
  const points: number[] = [];
  for (let k = 1; k < path.length; k++) if (path[k] !== path[k - 1]) points.push(k);
  return points;
}
