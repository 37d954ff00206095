// The ternary segmentation (algorithms 2 to 5), with the rules of `decoders/qats/`, where the reasons are given.
import { get, getInt, readThrough, set, setInt } from '../tables';
import { run } from './batches';
import { beginProbes, fixFirst, fixSecond, probeLine } from './probes';
import { NONE, Options, SEARCH_BYTES, Search } from './search';
import { DENSE, EVEN, Sums, TWO, entryInto, head, isOpen, sumAt, tail } from './window';

const LEAST_GAIN = 1e-7;

/** Search 0 is that of H², and the others belong to the seeds. */
// @inline
function searchAt(data: Sums, options: Options, index: i32): Search {
  return changetype<Search>(
    options.scratch + <usize>index * (SEARCH_BYTES + <usize>((data.chain.states + 2) & ~1) * 8),
  );
}

/** Sets the bracket, and puts the search at the front of a batch. A `first` of −1 means the default probe. */
// @inline
function enlist(search: Search, left: i32, right: i32, first: i32, step: f64, batch: Search): Search {
  search.left = left;
  search.right = right;
  search.middle = first >= 0 ? first : <i32>floor((<f64>left + step * <f64>right) / (1 + step));
  search.next = batch;
  return search;
}

/** Aims a search at the change point between `start` and `end`, in the window `left` up to `windowEnd`. */
function aim(data: Sums, search: Search, start: i32, end: i32, left: i32, windowEnd: i32): void {
  const own = changetype<usize>(search) + SEARCH_BYTES;
  const kind = data.kind;
  search.start = start;
  search.end = end;
  search.before = start > left ? own : head;
  search.after = end < windowEnd ? own : tail;
  if (start > left) {
    if (kind === TWO) fixFirst(data, TWO, left, start, own);
    else if (kind === EVEN) fixFirst(data, EVEN, left, start, own);
    else fixFirst(data, DENSE, left, start, own);
  } else if (end < windowEnd) {
    if (kind === TWO) fixSecond(data, TWO, end, windowEnd, own);
    else if (kind === EVEN) fixSecond(data, EVEN, end, windowEnd, own);
    else fixSecond(data, DENSE, end, windowEnd, own);
  }
}

/** Ends the climbs that did not both move and rise. Of two that stand on one point, the later would only follow. */
function endClimbs(data: Sums, options: Options): bool {
  let any = false;
  for (let i = 1; i <= options.seeds; i++) {
    const climb = searchAt(data, options, i);
    if (!climb.climbing) continue;
    let climbing = (climb.k1 !== climb.oldK1 || climb.k2 !== climb.oldK2) && climb.score > climb.oldScore;
    for (let j = 1; j < i && climbing; j++) {
      const other = searchAt(data, options, j);
      if (!other.climbing || other.k1 !== climb.k1 || other.k2 !== climb.k2) continue;
      climbing = false;
      climb.score = -Infinity;
    }
    climb.climbing = climbing;
    any = any || climbing;
  }
  return any;
}

/** Climbs from all seeds side by side, with `batch` in the first turn. Returns the best climb. */
function climbThree(data: Sums, options: Options, left: i32, right: i32, batch: Search): Search {
  const seeds = options.seeds;
  for (let i = 1; i <= seeds; i++) {
    const climb = searchAt(data, options, i);
    climb.k1 = -1;
    climb.k2 = left + 2 + <i32>((<f64>i * <f64>(right - left - 1)) / <f64>(seeds + 1));
    climb.score = -Infinity;
    climb.climbing = true;
  }
  for (let turn = 1; turn < options.maxAlternations; turn++, batch = NONE) {
    const horizontal = turn & 1;
    for (let i = 1; i <= seeds; i++) {
      const climb = searchAt(data, options, i);
      if (!climb.climbing) continue;
      climb.oldK1 = climb.k1;
      climb.oldK2 = climb.k2;
      climb.oldScore = climb.score;
      const start = horizontal ? left : climb.k1;
      const end = horizontal ? climb.k2 : right + 1;
      aim(data, climb, start, end, left, right + 1);
      batch = enlist(climb, start + 1, end - 1, horizontal ? climb.k1 : climb.k2, options.step, batch);
    }
    run(data, false, options, batch);
    batch = NONE;
    for (let i = 1; i <= seeds; i++) {
      const climb = searchAt(data, options, i);
      if (!climb.climbing) continue;
      if (horizontal) climb.k1 = climb.middle;
      else climb.k2 = climb.middle;
      if (climb.k1 + 1 !== climb.k2) continue;
      climb.start = left;
      climb.end = right + 1;
      batch = enlist(climb, left + 1, right - 1, climb.k1, options.step, batch);
    }
    if (batch !== NONE) run(data, true, options, batch);
    for (let climb = batch; climb !== NONE; climb = climb.next) {
      climb.k1 = climb.middle;
      climb.k2 = climb.middle + 1;
    }
    if (!endClimbs(data, options)) break;
  }
  let best = searchAt(data, options, 1);
  for (let i = 2; i <= seeds; i++) {
    const climb = searchAt(data, options, i);
    if (climb.score > best.score) best = climb;
  }
  return best;
}

/** The global maximum of H³, by trying every pair. */
function scanThree(data: Sums, options: Options, left: i32, right: i32): Search {
  const best = searchAt(data, options, 1);
  best.score = -Infinity;
  for (let k1 = left + 1; k1 < right; k1++) {
    aim(data, best, k1, right + 1, left, right + 1);
    if (options.counting) options.probes += right - k1;
    for (let k2 = k1 + 1; k2 <= right; k2++) {
      const score = probeLine(
        data,
        data.kind,
        data.sums,
        <usize>data.chain.states * 8,
        best.before,
        tail,
        k1,
        right + 1,
        k2,
      );
      if (score <= best.score) continue;
      best.score = score;
      best.k1 = k1;
      best.k2 = k2;
    }
  }
  return best;
}

/** The probes of a window this small miss most of its cache lines one by one. Reading them in order is quicker. */
const WARM_BYTES: usize = 32768;

/** Writes the QATS path. `pending` has room for n right ends. Returns whether the path is possible. */
export function qats(data: Sums, options: Options, pending: usize, path: usize): bool {
  const states = data.chain.states;
  const kind = data.kind;
  const two = searchAt(data, options, 0);
  beginProbes(data);
  setInt(pending, 0, data.length - 1);
  const rowBytes: usize = kind === TWO ? 8 : 8 * states;
  let warmed = 0;
  let possible = true;
  for (let top = 0, left = 0, previous = 0; top >= 0;) {
    const right = getInt(pending, top);
    if (right >= warmed && <usize>(right - left) * rowBytes <= WARM_BYTES) {
      readThrough(data.sums + <usize>max(left, warmed) * rowBytes, data.sums + <usize>right * rowBytes);
      warmed = right + 1;
    }
    let constant = -Infinity;
    let state = 0;
    for (let i = 0; i < states; i++) {
      set(head, i, entryInto(data, left, previous, i) - sumAt(data, kind, left, i));
      set(tail, i, sumAt(data, kind, right + 1, i));
      const score = get(head, i) + get(tail, i);
      if (score <= constant || !isOpen(data, left, right + 1, i)) continue;
      constant = score;
      state = i;
    }
    if (left < right) {
      aim(data, two, left, right + 1, left, right + 1);
      enlist(two, left + 1, right, -1, options.step, NONE);
      const narrow = right - left <= options.minWindow;
      if (narrow) run(data, false, options, two);
      const three = narrow
        ? scanThree(data, options, left, right)
        : climbThree(data, options, left, right, two);
      const depth = top;
      if (two.score > three.score) {
        if (two.score > constant + LEAST_GAIN) setInt(pending, ++top, two.middle - 1);
      } else if (three.score > constant + LEAST_GAIN) {
        setInt(pending, ++top, three.k2 - 1);
        setInt(pending, ++top, three.k1 - 1);
      }
      if (top === depth && constant === -Infinity) setInt(pending, ++top, ((left + right + 1) >> 1) - 1);
      if (top > depth) continue;
    }
    memory.fill(path + left, <u8>state, right + 1 - left);
    possible = possible && constant > -Infinity;
    previous = state;
    left = right + 1;
    top--;
  }
  return possible;
}
