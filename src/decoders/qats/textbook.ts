import type { Path } from '../../hmm/path.js';
import { cumulativeSums, firstZero, type CumulativeSums } from '../cumulative-sums.js';
import type { Decoder, Problem } from '../decoder.js';
import { mendPath } from '../mend-path.js';
import { LocalScores } from './local-scores.js';
import type { QatsOptions } from './options.js';
import { searchThree, searchTwo, type Split } from './searches.js';

/** A split must beat the constant path by more than rounding could. */
export const LEAST_GAIN = 1e-7;

interface Prepared {
  readonly problem: Problem;
  readonly options: QatsOptions;
  readonly data: CumulativeSums;
  readonly path: Path;
}

/** One turn of the main loop: a window, what the searches found in it, and where it was cut, if at all. */
export interface Stage {
  readonly left: number;
  readonly right: number;
  /** The state before the window. */
  readonly previous: number;
  readonly one: { readonly score: number; readonly state: number };
  readonly two: Split;
  readonly three: Split;
  readonly cuts: readonly number[];
}

/**
 * Algorithm 5, the ternary segmentation. The windows still to examine lie side by side to the right of `left`, so
 * a stack of their right ends stands for the paper's tuple S. Returns whether the path is possible.
 * @param observe Told of each stage, for figures.
 */
export function segment(
  scores: LocalScores,
  options: QatsOptions,
  path: Path,
  observe?: (stage: Stage) => void,
): boolean {
  const pending = [path.length - 1];
  let left = 0;
  let previous = 0;
  let possible = true;
  while (pending.length > 0) {
    const right = pending[pending.length - 1];
    scores.open(left, right, previous);
    const one = scores.one();
    const two = searchTwo(scores, options);
    const three = searchThree(scores, options);
    const split = two.score > three.score ? two : three;
    let cuts = split.score > one.score + LEAST_GAIN ? split.cuts : [];
    // Zeros can leave a window without any possible path of three segments or fewer. It is then halved.
    if (cuts.length === 0 && one.score === -Infinity && left < right) cuts = [(left + right + 1) >> 1];
    if (cuts.length === 0 && left < right) {
      // The searches only penalise a density of zero. A cut before it mends that: no window starts on one.
      const zero = firstZero(scores.data, left, right + 1, one.state);
      if (zero <= right) cuts = [zero];
    }
    observe?.({ left, right, previous, one, two, three, cuts });
    for (let i = cuts.length - 1; i >= 0; i--) pending.push(cuts[i] - 1);
    if (cuts.length > 0) continue;
    path.fill(one.state, left, right + 1);
    possible &&= one.score > -Infinity;
    previous = one.state;
    left = right + 1;
    pending.pop();
  }
  return possible;
}

/** Counting lives in a class of its own, so that the timed runs do none. */
class CountedScores extends LocalScores {
  probes = 0;

  override two(k: number): number {
    this.probes++;
    return super.two(k);
  }

  override three(k1: number, k2: number): number {
    this.probes++;
    return super.three(k1, k2);
  }
}

/**
 * The last scores of each workspace, which live as long as it does. A full garbage collection drops the compiled code
 * of a class or closure without a living instance, and plug-ins cause many. QATS would then be timed while V8 compiles it.
 */
const lastScores = new WeakMap<ArrayBufferLike, LocalScores>();

/** Quick Adaptive Ternary Segmentation as in section 2, at O(m³) a probe. */
export const textbookQats: Decoder<QatsOptions, Prepared> = {
  prepare: (problem, options, workspace) => ({
    problem,
    options,
    data: cumulativeSums(problem, workspace),
    path: workspace.uint8(problem.observations.length),
  }),
  decode({ problem, options, data, path }) {
    const scores = new LocalScores(data);
    lastScores.set(path.buffer, scores);
    return segment(scores, options, path) ? path : mendPath(problem, path);
  },
  countWork({ options, data, path }) {
    const scores = new CountedScores(data);
    segment(scores, options, path);
    return { probes: scores.probes };
  },
};
