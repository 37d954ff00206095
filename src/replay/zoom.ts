import { segmentsOf, type Path } from '../hmm/path.js';
import type { Span } from '../report/figures/series/thin.js';

/** A series this short needs no close-up, and a close-up is no shorter. */
const SHORT = 300;

/** The longest stretch in which one of the paths is wrong, with some context. Without any, the first change point. */
export function zoomFor(truth: Path, paths: readonly Path[]): Span | undefined {
  if (truth.length <= 2 * SHORT) return undefined;
  const change = truth.findIndex((state) => state !== truth[0]);
  let longest = { start: change, end: change };
  for (const path of paths) {
    for (const run of segmentsOf(path.map((state, k) => Number(state !== truth[k])))) {
      if (run.state === 1 && run.end - run.start > longest.end - longest.start) longest = run;
    }
  }
  const length = Math.max(SHORT, 2 * (longest.end - longest.start));
  if (length > truth.length / 2) return undefined;
  const start = Math.max(0, Math.min(truth.length - length, (longest.start + longest.end - length) >> 1));
  return { start, end: start + length };
}
