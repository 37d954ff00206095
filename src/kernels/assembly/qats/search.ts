// Optimistic search (algorithm 1), several at a time. One search is a chain of dependent probes, each a likely cache
// miss followed by an unpredictable branch. The searches of a window are independent, so they take their steps in
// turn and without branches, and the processor overlaps them.
import { larger, probeDiagonal, probeLine } from './probes';
import { Sums } from './window';

/** Probes are placed in fixed point, which is quicker than doubles. SLACK is that of `optimistic-search.ts`. */
const ONE = (<i64>1) << 36;
const SLACK = ONE >> 11;

export class Options {
  seeds: i32 = 0;
  minWindow: i32 = 0;
  maxAlternations: i32 = 0;
  rotate: i32 = 0;
  /** If not 0, the probes are counted. */
  counting: i32 = 0;
  /** Room for the searches. */
  scratch: usize = 0;
  step: f64 = 0;
  probes: f64 = 0;
}

/** One search, and the climb that it is part of. Its own vector of m + 1 numbers follows it in memory. */
export class Search {
  /** The next search of the same batch, or NONE. */
  next: Search = NONE;
  /** The bracket. Once the search is over, `middle` and `score` are its result. */
  left: i32 = 0;
  middle: i32 = 0;
  right: i32 = 0;
  score: f64 = 0;
  slope: f64 = 0;
  origin: i32 = 0;
  /** The arguments of `probeLine`. */
  before: usize = 0;
  after: usize = 0;
  start: i32 = 0;
  end: i32 = 0;
  /** The next search of the batch that is still narrowing. */
  waiting: Search = NONE;
  /** The climb: where it stands, and where it stood before this turn. */
  k1: i32 = 0;
  k2: i32 = 0;
  oldK1: i32 = 0;
  oldK2: i32 = 0;
  oldScore: f64 = 0;
  climbing: bool = false;
}

/** Ends a list of searches. */
export const NONE = changetype<Search>(0);

export const SEARCH_BYTES: usize = 96;

// @inline
function probe(
  data: Sums,
  kind: i32,
  table: usize,
  rowBytes: usize,
  diagonal: bool,
  search: Search,
  k: i32,
): f64 {
  return diagonal
    ? probeDiagonal(data, kind, table, rowBytes, search.start, search.end, k)
    : probeLine(data, kind, table, rowBytes, search.before, search.after, search.start, search.end, k);
}

/** Runs a batch of searches to their ends. Callers pass constants for `kind` and `diagonal` to get their own copy. */
// @inline
export function runBatch(
  data: Sums,
  kind: i32,
  diagonal: bool,
  options: Options,
  counting: bool,
  batch: Search,
): void {
  const minWindow = options.minWindow;
  const rotate = options.rotate;
  const step = <i64>nearest(options.step * <f64>ONE);
  const table = data.sums;
  const rowBytes = <usize>data.chain.states * 8;
  let waiting: Search = NONE;
  for (let search = batch; search !== NONE; search = search.next) {
    const width = search.right - search.left;
    if (width <= minWindow) continue;
    search.score = probe(data, kind, table, rowBytes, diagonal, search, search.middle);
    if (counting) options.probes += rotate ? 3 : 1;
    if (rotate) {
      let rise = 0.0;
      for (let side = -1; side <= 1; side += 2) {
        rise +=
          side * probe(data, kind, table, rowBytes, diagonal, search, side < 0 ? search.left : search.right);
      }
      search.slope = isFinite(rise) ? rise / width : 0;
      search.origin = search.left;
      search.score -= search.slope * (search.middle - search.left);
    }
    search.waiting = waiting;
    waiting = search;
  }
  while (waiting !== NONE) {
    let search = waiting;
    waiting = NONE;
    while (search !== NONE) {
      const left = search.left;
      const middle = search.middle;
      const right = search.right;
      const following = search.waiting;
      const onRight = right - middle > middle - left;
      const far = select(right, left, onRight);
      const at = far + <i32>((step * (middle - far) + (ONE - 1 - SLACK)) >> 36);
      if (at !== far && at !== right) {
        let score = probe(data, kind, table, rowBytes, diagonal, search, at);
        if (counting) options.probes++;
        if (rotate) score -= search.slope * (at - search.origin);
        const better = score > search.score;
        const worse = select(middle, at, better);
        const cutLeft = <i32>better === <i32>onRight;
        const newLeft = select(worse, left, cutLeft);
        const newRight = select(right, worse, cutLeft);
        search.left = newLeft;
        search.right = newRight;
        search.middle = select(at, middle, better);
        search.score = larger(search.score, score);
        search.waiting = waiting;
        waiting = select(search, waiting, newRight - newLeft > minWindow);
      }
      search = following;
    }
  }
  for (let search = batch; search !== NONE; search = search.next) {
    let best = -Infinity;
    let at = search.left;
    for (let k = at, right = search.right; k <= right; k++) {
      const score = probe(data, kind, table, rowBytes, diagonal, search, k);
      at = select(k, at, score > best);
      best = larger(best, score);
    }
    if (counting) options.probes += search.right - search.left + 1;
    search.middle = at;
    search.score = best;
  }
}
