// Where in a series to look: at what a method got wrong, and first at what another got right.
import { segmentsOf, type Path, type Segment } from '../hmm/path.js';
import type { Span } from '../report/figures/series/thin.js';

/** A series this short needs no close-up, and a close-up is no shorter. */
const SHORT = 300;

/** The stretch of a given length within `bounds` that has `span` in its middle, as nearly as can be. */
export function around(span: Span, length: number, bounds: Span): Span {
  const start = Math.max(bounds.start, Math.min(bounds.end - length, (span.start + span.end - length) >> 1));
  return { start, end: Math.min(start + length, bounds.end) };
}

/**
 * The longest stretch in which one of the paths is wrong, with some context. Without any, the first change point.
 * @param rival If given, only positions that it has right count.
 */
export function zoomFor(truth: Path, paths: readonly Path[], rival = truth): Span | undefined {
  if (truth.length <= 2 * SHORT) return undefined;
  const change = truth.findIndex((state) => state !== truth[0]);
  let longest = { start: change, end: change };
  for (const path of paths) {
    for (const run of segmentsOf(
      path.map((state, k) => Number(state !== truth[k] && rival[k] === truth[k])),
    )) {
      if (run.state === 1 && run.end - run.start > longest.end - longest.start) longest = run;
    }
  }
  const length = Math.max(SHORT, 2 * (longest.end - longest.start));
  return length > truth.length / 2 ? undefined : around(longest, length, { start: 0, end: truth.length });
}

/**
 * The true segment that a path overlooks, by having less than half of it right, at the greatest cost: first in
 * positions that one of the `rivals` has right, and then in all positions.
 */
export function overlookedSegment(truth: Path, path: Path, rivals: readonly Path[]): Segment | undefined {
  let worst: { segment?: Segment; avoidable: number; wrong: number } = { avoidable: 0, wrong: 0 };
  for (const segment of segmentsOf(truth)) {
    const { start, end, state } = segment;
    let [avoidable, wrong] = [0, 0];
    for (let k = start; k < end; k++) {
      if (path[k] === state) continue;
      wrong++;
      if (rivals.some((rival) => rival[k] === state)) avoidable++;
    }
    const isWorse = (avoidable - worst.avoidable || wrong - worst.wrong) > 0;
    if (2 * wrong > end - start && isWorse) worst = { segment, avoidable, wrong };
  }
  return worst.segment;
}
