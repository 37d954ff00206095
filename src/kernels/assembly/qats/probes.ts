// The probes of the QATS searches. While one change point is fixed, the states beyond it are maximised out once
// for the whole search, into two vectors: `before` for the segment that ends at the moving point and `after` for
// the one that begins there. A probe of H², or along a line of H³, is then
//
//     max over i ≠ j of  (before(i) + Sᵢ(k)) + wᵢⱼ + (after(j) − Sⱼ(k)).
import { get, high, low, set, swap } from '../tables';
import { DENSE, EVEN, Sums, TWO, head, isOpen, sumAt, switchesAt, tail } from './window';

const entering = memory.data(8 * 257, 16);
const leaving = memory.data(8 * 257, 16);
const NO_SCORES = memory.data<f64>([-Infinity, -Infinity], 16);
const FLIP_FIRST = memory.data<f64>([-0.0, 0], 16);
/** w₀₁ and w₁₀, and 0 for each state followed by −∞: both set by `beginProbes`. */
const switchCosts = memory.data(16, 16);
const spareLane = memory.data(8 * 257, 16);

export function beginProbes(data: Sums): void {
  const states = data.chain.states;
  set(switchCosts, 0, get(data.chain.matrices, 1));
  set(switchCosts, 1, get(data.chain.matrices, states));
  memory.fill(spareLane, 0, 8 * states);
  set(spareLane, states, -Infinity);
  set(head, states, -Infinity);
  set(tail, states, -Infinity);
}

/** The larger, without a branch. No score is ever NaN. */
// @inline
export function larger(a: f64, b: f64): f64 {
  return low(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)));
}

/** Writes out(j) = max over i ≠ j of scores(i) + w, for a switch at `k` from i to j, or from j to i. */
// @inline
function maximiseOut(data: Sums, kind: i32, scores: usize, k: i32, forwards: bool, out: usize): void {
  const states = data.chain.states;
  const switches = switchesAt(data, k);
  if (kind === TWO) {
    set(out, 0, get(scores, 1) + get(switches, forwards ? 2 : 1));
    set(out, 1, get(scores, 0) + get(switches, forwards ? 1 : 2));
  } else if (kind === EVEN) {
    // The best of the states before j, then of those after it.
    let best = -Infinity;
    for (let j = 0; j < states; j++) {
      set(out, j, best);
      best = larger(best, get(scores, j));
    }
    best = -Infinity;
    for (let j = states - 1; j >= 0; j--) {
      set(out, j, larger(best, get(out, j)) + get(switches, 1));
      best = larger(best, get(scores, j));
    }
  } else {
    for (let j = 0; j < states; j++) {
      let best = -Infinity;
      for (let i = 0; i < states; i++) {
        best = larger(best, get(scores, i) + get(switches, forwards ? i * states + j : j * states + i));
      }
      set(out, j, best);
    }
  }
}

/** `before` for a second segment that begins at the fixed point `k`. */
// @inline
export function fixFirst(data: Sums, kind: i32, left: i32, k: i32, before: usize): void {
  const states = kind === TWO ? 2 : data.chain.states;
  for (let i = 0; i < states; i++) {
    const open = kind !== DENSE || isOpen(data, left, k, i);
    set(entering, i, open ? get(head, i) + sumAt(data, kind, k, i) : -Infinity);
  }
  maximiseOut(data, kind, entering, k, true, before);
  for (let j = 0; j < states; j++) set(before, j, get(before, j) - sumAt(data, kind, k, j));
  set(before, states, -Infinity);
}

/** `after` for a second segment that ends at the fixed point `k`. */
// @inline
export function fixSecond(data: Sums, kind: i32, k: i32, end: i32, after: usize): void {
  const states = kind === TWO ? 2 : data.chain.states;
  for (let i = 0; i < states; i++) {
    const open = kind !== DENSE || isOpen(data, k, end, i);
    set(leaving, i, open ? get(tail, i) - sumAt(data, kind, k, i) : -Infinity);
  }
  maximiseOut(data, kind, leaving, k, false, after);
  for (let j = 0; j < states; j++) set(after, j, get(after, j) + sumAt(data, kind, k, j));
  set(after, states, -Infinity);
}

/** One probe, for two segments that span `start` up to `end`. */
// @inline
export function probeLine(
  data: Sums,
  kind: i32,
  table: usize,
  rowBytes: usize,
  before: usize,
  after: usize,
  start: i32,
  end: i32,
  k: i32,
): f64 {
  if (kind === TWO) {
    const lead = v128.xor(v128.load64_splat(table + <usize>k * 8), v128.load(FLIP_FIRST));
    const fixed = f64x2.add(f64x2.add(v128.load(before), swap(v128.load(after))), v128.load(switchCosts));
    const both = f64x2.add(fixed, lead);
    return low(f64x2.pmax(both, swap(both)));
  }
  const row = table + <usize>k * rowBytes;
  let best = v128.load(NO_SCORES);
  if (kind === EVEN) {
    // Each lane pairs every state with the best of those that it has passed, so never with itself.
    let bestIn = f64x2.add(v128.load(before), v128.load(row));
    let bestOut = f64x2.sub(v128.load(after), v128.load(row));
    for (let at: usize = 16; at < rowBytes; at += 16) {
      const sums = v128.load(row + at);
      const into = f64x2.add(v128.load(before + at), sums);
      const out = f64x2.sub(v128.load(after + at), sums);
      best = f64x2.pmax(best, f64x2.pmax(f64x2.add(into, bestOut), f64x2.add(out, bestIn)));
      bestIn = f64x2.pmax(bestIn, into);
      bestOut = f64x2.pmax(bestOut, out);
    }
    best = f64x2.pmax(best, f64x2.add(bestIn, swap(bestOut)));
    return low(f64x2.pmax(best, swap(best))) + load<f64>(switchCosts);
  }
  const states = data.chain.states;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(at, f64x2.sub(v128.load(after + at), v128.load(row + at)), leaving);
  }
  if (data.earliest)
    for (let j = 0; j < states; j++) if (!isOpen(data, k, end, j)) set(leaving, j, -Infinity);
  let switches = switchesAt(data, k);
  for (let i = 0; i < states; i++, switches += rowBytes) {
    if (!isOpen(data, start, k, i)) continue;
    let onward = f64x2.add(v128.load(switches), v128.load(leaving));
    for (let at: usize = 16; at < rowBytes; at += 16) {
      onward = f64x2.pmax(onward, f64x2.add(v128.load(switches + at), v128.load(at, leaving)));
    }
    best = f64x2.pmax(best, f64x2.add(onward, f64x2.splat(get(before, i) + get(row, i))));
  }
  return larger(low(best), high(best));
}

const through = memory.data(8 * 257, 16);
const passedIn = memory.data(8 * 257, 16);
const passedOut = memory.data(8 * 257, 16);

/** H³(k, k + 1): both change points move, so nothing can be maximised out beforehand. */
// @inline
export function probeDiagonal(
  data: Sums,
  kind: i32,
  table: usize,
  rowBytes: usize,
  left: i32,
  end: i32,
  k: i32,
): f64 {
  if (kind === TWO) {
    const step = get(table, k + 1) - get(table, k);
    const bump = larger(get(head, 0) + get(tail, 0) + step, get(head, 1) + get(tail, 1) - step);
    return bump + get(switchCosts, 0) + get(switchCosts, 1);
  }
  if (kind === DENSE) {
    fixFirst(data, DENSE, left, k, through);
    return probeLine(data, DENSE, table, rowBytes, through, tail, k, end, k + 1);
  }
  // For each middle state, the best other state on either side: in its own lane before it, after it, or in the
  // other lane.
  const row = table + <usize>k * rowBytes;
  const nextRow = row + rowBytes;
  let best = v128.load(NO_SCORES);
  let bestIn = best;
  let bestOut = best;
  let at: usize = 0;
  do {
    v128.store(at, bestIn, passedIn);
    v128.store(at, bestOut, passedOut);
    bestIn = f64x2.pmax(bestIn, f64x2.add(v128.load(at, head), v128.load(row + at)));
    bestOut = f64x2.pmax(bestOut, f64x2.sub(v128.load(at, tail), v128.load(nextRow + at)));
  } while ((at += 16) < rowBytes);
  bestIn = swap(bestIn);
  bestOut = swap(bestOut);
  do {
    at -= 16;
    const sums = v128.load(row + at);
    const nextSums = v128.load(nextRow + at);
    const sides = f64x2.add(
      f64x2.pmax(bestIn, v128.load(at, passedIn)),
      f64x2.pmax(bestOut, v128.load(at, passedOut)),
    );
    best = f64x2.pmax(best, f64x2.add(sides, f64x2.add(f64x2.sub(nextSums, sums), v128.load(at, spareLane))));
    bestIn = f64x2.pmax(bestIn, f64x2.add(v128.load(at, head), sums));
    bestOut = f64x2.pmax(bestOut, f64x2.sub(v128.load(at, tail), nextSums));
  } while (at);
  return low(f64x2.pmax(best, swap(best))) + 2 * load<f64>(switchCosts);
}
