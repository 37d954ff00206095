// The probes of the QATS searches, two at a time. While one change point is fixed, the states beyond it are maximised
// out once for the whole search, into two vectors: `before` for the segment that ends at the moving point and `after`
// for the one that begins there. A probe of H², or along a line of H³, is then
//
//     max over i ≠ j of  (before(i) + Sᵢ(k)) + wᵢⱼ + (after(j) − Sⱼ(k)).
//
// A search in each lane makes a pair of `lines`: for each state, the pair of `before` and then the pair of `after`.
// The points `at` which a pair is probed are the two low whole numbers of a vector.
import { sumsOf, usePolynomial } from '../polynomial';
import { gather, get, low, set, swap } from '../tables';
import { aimDense, probeDense } from './dense';
import { DENSE, EVEN, LINEAR, QUADRATIC, Sums, TWO, head, statesAt, tail } from './window';

/** w₀₁ and w₁₀, each in both lanes; −∞; and 0 for each state followed by −∞. All are set by `beginProbes`. */
const costs = memory.data(32, 16);
const NO_SCORES = memory.data<f64>([-Infinity, -Infinity], 16);
const spareLane = memory.data(8 * 257, 16);

export function beginProbes(data: Sums): void {
  const states = data.chain.states;
  usePolynomial(data.polynomial, states);
  v128.store(costs, f64x2.splat(get(data.chain.matrices, 1)));
  v128.store(costs, f64x2.splat(get(data.chain.matrices, states)), 16);
  memory.fill(spareLane, 0, 8 * states);
  set(spareLane, states, -Infinity);
  set(head, states, -Infinity);
  set(tail, states, -Infinity);
}

/** The room for a pair of lines. */
// @inline
export function pairBytes(data: Sums): i32 {
  return 32 * (data.chain.states + 3);
}

/** Where `sums` holds what belongs to the point in a lane. */
// @inline
function entryAt(data: Sums, kind: i32, k: i32): usize {
  return data.sums + 8 * <usize>(k * (kind === EVEN ? data.chain.states : kind === QUADRATIC ? 2 : 1));
}

/** The pair Sᵢ(k): from the rows `one` and `other` of the table, or from the running sums that they begin with. */
// @inline
function sumsAt(
  kind: i32,
  one: usize,
  other: usize,
  counts: v128,
  firsts: v128,
  seconds: v128,
  state: i32,
): v128 {
  if (kind === EVEN) return gather(one + 8 * state, other + 8 * state);
  return sumsOf(kind === LINEAR ? 1 : 2, counts, firsts, seconds, state);
}

/** a + b, or a − b. */
// @inline
function plus(adding: i32, a: v128, b: v128): v128 {
  return adding ? f64x2.add(a, b) : f64x2.sub(a, b);
}

/**
 * Sets up a pair of lines. The `vertical` ones have k₁ fixed `at` their points, and the others k₂. In the lanes that
 * are `whole`, that k₂ is the window's end, and the line is H².
 */
// @inline
export function aimPair(
  data: Sums,
  kind: i32,
  vertical: i32,
  lines: usize,
  mask: i32,
  at: v128,
  whole: v128,
): void {
  if (kind === DENSE) {
    if (mask & 1) aimDense(data, vertical, lines, i32x4.extract_lane(at, 0));
    if (mask & 2) aimDense(data, vertical, lines + (pairBytes(data) >> 1), i32x4.extract_lane(at, 1));
    return;
  }
  const states = data.chain.states;
  const fixed = vertical ? head : tail;
  const moving = vertical ? tail : head;
  const one = entryAt(data, kind, i32x4.extract_lane(at, 0));
  const other = entryAt(data, kind, i32x4.extract_lane(at, 1));
  const firsts = gather(one, other);
  if (kind === TWO) {
    // The lines hold only what does not move, for the pairs (0, 1) and (1, 0).
    const up = v128.load(costs);
    const down = v128.load(costs, 16);
    const fixed0 = v128.load64_splat(fixed);
    const fixed1 = v128.load64_splat(fixed, 8);
    const middle0 = f64x2.add(plus(vertical, fixed1, firsts), vertical ? down : up);
    const middle1 = plus(1 - vertical, f64x2.add(fixed0, vertical ? up : down), firsts);
    const from0 = f64x2.add(v128.bitselect(fixed0, middle0, whole), v128.load64_splat(moving, 8));
    const from1 = f64x2.add(v128.bitselect(fixed1, middle1, whole), v128.load64_splat(moving));
    v128.store(lines, f64x2.add(vertical ? from0 : from1, up));
    v128.store(lines, f64x2.add(vertical ? from1 : from0, down), 16);
    return;
  }
  const counts = f64x2.convert_low_i32x4_s(at);
  const seconds = kind === QUADRATIC ? gather(one + 8, other + 8) : firsts;
  // Every state switches with the best one, and the best one with the runner-up.
  let best = v128.load(NO_SCORES);
  let second = best;
  for (let i = 0; i < states; i++) {
    const sums = sumsAt(kind, one, other, counts, firsts, seconds, i);
    const scores = plus(vertical, v128.load64_splat(fixed + 8 * i), sums);
    v128.store(lines + 32 * i, sums);
    v128.store(lines + 32 * i, scores, 16);
    second = f64x2.pmax(second, f64x2.pmin(best, scores));
    best = f64x2.pmax(best, scores);
  }
  const cost = v128.load(costs);
  for (let i = 0; i < states; i++, lines += 32) {
    const partner = v128.bitselect(second, best, f64x2.eq(v128.load(lines, 16), best));
    let middle = plus(1 - vertical, f64x2.add(partner, cost), v128.load(lines));
    if (!vertical) middle = v128.bitselect(v128.load64_splat(8 * i, tail), middle, whole);
    v128.store(lines + 16 * (1 - vertical), middle);
    v128.store(lines + 16 * vertical, v128.load64_splat(moving + 8 * i));
  }
}

/** Pairs every state with the best of those before it, so never with itself. */
// @inline
function probeEven(data: Sums, kind: i32, lines: usize, at: v128): v128 {
  const states = data.chain.states;
  const one = entryAt(data, kind, i32x4.extract_lane(at, 0));
  const other = entryAt(data, kind, i32x4.extract_lane(at, 1));
  const counts = f64x2.convert_low_i32x4_s(at);
  const firsts = gather(one, other);
  const seconds = kind === QUADRATIC ? gather(one + 8, other + 8) : firsts;
  let best = counts;
  let bestIn = counts;
  let bestOut = counts;
  // @unroll
  for (let i = 0; i < states; i++) {
    const sums = sumsAt(kind, one, other, counts, firsts, seconds, i);
    const into = f64x2.add(v128.load(lines + 32 * i), sums);
    const out = f64x2.sub(v128.load(lines + 32 * i, 16), sums);
    if (i > 0) {
      const paired = f64x2.pmax(f64x2.add(into, bestOut), f64x2.add(out, bestIn));
      best = i === 1 ? paired : f64x2.pmax(best, paired);
    }
    bestIn = i === 0 ? into : f64x2.pmax(bestIn, into);
    bestOut = i === 0 ? out : f64x2.pmax(bestOut, out);
  }
  return f64x2.add(best, v128.load(costs));
}

/** For each pair of states: the best scores before it on either side, its own, and its score for the middle. */
const passed = memory.data(80 * 128, 16);

/**
 * H³(k, k + 1): both change points move, so nothing can be maximised out beforehand. Few searches come here at once,
 * so the lanes hold states. For each middle state, the best other state on either side is in its own lane before it,
 * after it, or in the other lane.
 */
// @inline
function probeDiagonal(data: Sums, kind: i32, k: i32): f64 {
  const pairs = (data.chain.states + 1) >> 1;
  const degree = kind === EVEN ? 0 : kind - DENSE;
  const entry = entryAt(data, kind, k);
  const next = entryAt(data, kind, k + 1);
  const count = f64x2.splat(<f64>k);
  const nextCount = f64x2.splat(<f64>(k + 1));
  let best = v128.load(NO_SCORES);
  let bestIn = best;
  let bestOut = best;
  // @unroll
  for (let pair = 0; pair < pairs; pair++) {
    const sums = statesAt(degree, entry, count, pair);
    const nextSums = statesAt(degree, next, nextCount, pair);
    const into = f64x2.add(v128.load(16 * pair, head), sums);
    const out = f64x2.sub(v128.load(16 * pair, tail), nextSums);
    v128.store(80 * pair, bestIn, passed);
    v128.store(80 * pair + 16, bestOut, passed);
    v128.store(80 * pair + 32, into, passed);
    v128.store(80 * pair + 48, out, passed);
    v128.store(80 * pair + 64, f64x2.add(f64x2.sub(nextSums, sums), v128.load(16 * pair, spareLane)), passed);
    bestIn = f64x2.pmax(bestIn, into);
    bestOut = f64x2.pmax(bestOut, out);
  }
  bestIn = swap(bestIn);
  bestOut = swap(bestOut);
  const last = passed + 80 * (pairs - 1);
  // @unroll
  for (let pair = 0; pair < pairs; pair++) {
    const own = last - 80 * pair;
    const sides = f64x2.add(f64x2.pmax(bestIn, v128.load(own)), f64x2.pmax(bestOut, v128.load(own, 16)));
    best = f64x2.pmax(best, f64x2.add(sides, v128.load(own, 64)));
    bestIn = f64x2.pmax(bestIn, v128.load(own, 32));
    bestOut = f64x2.pmax(bestOut, v128.load(own, 48));
  }
  return low(f64x2.pmax(best, swap(best))) + 2 * load<f64>(costs);
}

/** The probes that are made one at a time. */
// @specialise kind 1-4
function probeOne(data: Sums, kind: i32, diagonal: i32, line: usize, k: i32): f64 {
  return kind === DENSE ? probeDense(data, diagonal, line, k) : probeDiagonal(data, kind, k);
}

/** Probes a pair of lines, or the diagonal. Only the lanes in `mask` need a result. */
// @inline
export function probePair(data: Sums, kind: i32, diagonal: i32, lines: usize, mask: i32, at: v128): v128 {
  const one = i32x4.extract_lane(at, 0);
  const other = i32x4.extract_lane(at, 1);
  if (kind === TWO) {
    const sums = gather(entryAt(data, TWO, one), entryAt(data, TWO, other));
    if (!diagonal)
      return f64x2.pmax(f64x2.sub(v128.load(lines), sums), f64x2.add(v128.load(lines, 16), sums));
    const step = f64x2.sub(gather(entryAt(data, TWO, one + 1), entryAt(data, TWO, other + 1)), sums);
    const around0 = f64x2.splat(get(head, 0) + get(tail, 0));
    const around1 = f64x2.splat(get(head, 1) + get(tail, 1));
    const bump = f64x2.pmax(f64x2.add(around0, step), f64x2.sub(around1, step));
    return f64x2.add(f64x2.add(bump, v128.load(costs)), v128.load(costs, 16));
  }
  if (!(mask & 3)) return v128.load(NO_SCORES);
  if (kind !== DENSE && !diagonal) return probeEven(data, kind, lines, at);
  return f64x2(
    mask & 1 ? probeOne(data, kind, diagonal, lines, one) : 0,
    mask & 2 ? probeOne(data, kind, diagonal, lines + (pairBytes(data) >> 1), other) : 0,
  );
}
