import type { LocalScores } from './local-scores.js';
import { optimisticSearch } from './optimistic-search.js';
import type { QatsOptions } from './options.js';

/** A way to cut a window: its change points in order, and its score. */
export interface Split {
  readonly cuts: readonly number[];
  readonly score: number;
}

const NO_SPLIT: Split = { cuts: [], score: -Infinity };

/** Algorithm 2: a local maximum of H². */
export function searchTwo(scores: LocalScores, options: QatsOptions): Split {
  if (scores.right === scores.left) return NO_SPLIT;
  const curve = (scores.searched[0] = (k: number): number => scores.two(k));
  const { at, score } = optimisticSearch(curve, scores.left + 1, scores.right, options);
  return { cuts: [at], score };
}

/** Algorithm 3: from k₂ = `seed`, climbs H³ by horizontal and vertical searches in turn. */
function climbFromSeed(scores: LocalScores, seed: number, options: QatsOptions): Split {
  const { left, right } = scores;
  let k1 = -1; // none yet, so the first search starts from its default probe
  let k2 = seed;
  let score = -Infinity;
  const horizontal = (scores.searched[1] = (k: number): number => scores.three(k, k2));
  const vertical = (scores.searched[2] = (k: number): number => scores.three(k1, k));
  const diagonal = (scores.searched[3] = (k: number): number => scores.three(k, k + 1));
  for (let turn = 1; turn < options.maxAlternations; turn++) {
    const before = { k1, k2, score };
    if (turn % 2 === 1) {
      ({ at: k1, score } = optimisticSearch(
        horizontal,
        left + 1,
        k2 - 1,
        options,
        turn > 1 ? k1 : undefined,
      ));
    } else {
      ({ at: k2, score } = optimisticSearch(vertical, k1 + 1, right, options, k2));
    }
    if (k1 + 1 === k2) {
      ({ at: k1, score } = optimisticSearch(diagonal, left + 1, right - 1, options, k1));
      k2 = k1 + 1;
    }
    const moved = k1 !== before.k1 || k2 !== before.k2;
    if (!moved || score <= before.score) break;
  }
  return { cuts: [k1, k2], score };
}

/** The global maximum of H³, by trying every pair. */
function scanThree(scores: LocalScores): Split {
  let best = NO_SPLIT;
  for (let k1 = scores.left + 1; k1 < scores.right; k1++) {
    for (let k2 = k1 + 1; k2 <= scores.right; k2++) {
      const score = scores.three(k1, k2);
      if (score > best.score) best = { cuts: [k1, k2], score };
    }
  }
  return best;
}

/** Algorithm 4: the best of the climbs from evenly spaced seeds. A narrow window is scanned instead. */
export function searchThree(scores: LocalScores, options: QatsOptions): Split {
  const { left, right } = scores;
  if (right - left <= options.minWindow) return scanThree(scores);
  let best = NO_SPLIT;
  for (let i = 1; i <= options.seeds; i++) {
    const seed = left + 2 + Math.floor((i * (right - left - 1)) / (options.seeds + 1));
    const found = climbFromSeed(scores, seed, options);
    if (found.score > best.score) best = found;
  }
  return best;
}
