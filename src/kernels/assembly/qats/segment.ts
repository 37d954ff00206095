// The ternary segmentation (algorithms 2 to 5), with the rules of `decoders/qats/`, where the reasons are given.
import { ROUNDER, both, get, getInt, larger, low, readThrough, set, setInt, swap } from '../tables';
import { aimPair, beginProbes, pairBytes } from './probes';
import { BATCH_BYTES, Batch, Options, countProbes, joined, keepScores, probeAny, search } from './search';
import {
  Sums,
  TWO,
  bounds,
  entryInto,
  firstZero,
  head,
  isOpen,
  kindOf,
  otherSpareRow,
  rowAt,
  spareRow,
  tail,
} from './window';

const LEAST_GAIN = 1e-7;

/** The batch that holds a search. Search 0 is that of H², and the others belong to the seeds. */
// @inline
function batchOf(data: Sums, options: Options, index: i32): Batch {
  return changetype<Batch>(options.scratch + <usize>(index >> 2) * (BATCH_BYTES + 2 * pairBytes(data)));
}

// @inline
function scoreOf(batch: Batch, index: i32): f64 {
  return get(changetype<usize>(batch), index & 3);
}

// @inline
function k1Of(batch: Batch, index: i32): i32 {
  return getInt(changetype<usize>(batch) + offsetof<Batch>('k1'), index & 3);
}

// @inline
function k2Of(batch: Batch, index: i32): i32 {
  return getInt(changetype<usize>(batch) + offsetof<Batch>('k2'), index & 3);
}

/** The whole parts of four numbers from 0 on. */
// @inline
function wholeParts(low: v128, high: v128): v128 {
  const rounder = f64x2.splat(ROUNDER);
  return joined(f64x2.add(f64x2.floor(low), rounder), f64x2.add(f64x2.floor(high), rounder));
}

/** Puts the climbs on their seeds, and each k₁ on the default probe. H² is a line of H³ whose k₂ is the window's end. */
// @inline
function sow(batch: Batch, options: Options, index: i32, seeds: i32, left: i32, right: i32): void {
  const indices = i32x4.add(i32x4.splat(index), i32x4(0, 1, 2, 3));
  const reals = f64x2.convert_low_i32x4_s(indices);
  const width = f64x2.splat(<f64>(right - left - 1));
  const parts = f64x2.splat(<f64>(options.seeds + 1));
  const offsets = wholeParts(
    f64x2.div(f64x2.mul(reals, width), parts),
    f64x2.div(f64x2.mul(f64x2.add(reals, f64x2.splat(2)), width), parts),
  );
  let k2 = i32x4.min_s(i32x4.add(i32x4.splat(left + 2), offsets), i32x4.splat(right + 1));
  if (index === 0) k2 = i32x4.replace_lane(k2, 0, right + 1);
  const last = i32x4.sub(k2, i32x4.splat(1));
  const step = f64x2.splat(options.step);
  const first = f64x2.splat(<f64>(left + 1));
  const weights = f64x2.splat(1 + options.step);
  batch.k1 = wholeParts(
    f64x2.div(f64x2.add(first, f64x2.mul(step, f64x2.convert_low_i32x4_s(last))), weights),
    f64x2.div(f64x2.add(first, f64x2.mul(step, f64x2.convert_low_i32x4_s(swap(last)))), weights),
  );
  batch.k2 = k2;
  batch.low = batch.high = f64x2.splat(-Infinity);
  batch.climbing = i32x4.le_s(indices, i32x4.splat(seeds));
}

// @specialise kind 0-4, vertical 0-1
function aim(data: Sums, kind: i32, vertical: i32, lines: usize, mask: i32, at: v128, right: i32): void {
  aimPair(
    data,
    kind,
    vertical,
    lines,
    mask,
    at,
    i64x2.extend_low_i32x4_s(i32x4.gt_s(at, i32x4.splat(right))),
  );
}

/** One turn of a batch's climbs (algorithm 3). Those that do not both move and rise end. */
// @inline
function climb(
  data: Sums,
  kind: i32,
  options: Options,
  batch: Batch,
  turn: i32,
  left: i32,
  right: i32,
): void {
  const horizontal = turn & 1;
  const lanes = batch.climbing;
  const oldK1 = batch.k1;
  const oldK2 = batch.k2;
  const oldLow = batch.low;
  const oldHigh = batch.high;
  const lines = changetype<usize>(batch) + BATCH_BYTES;
  const mask = i32x4.bitmask(lanes);
  const fixed = horizontal ? oldK2 : oldK1;
  if (mask & 3) aim(data, kind, 1 - horizontal, lines, mask, fixed, right);
  if (mask >> 2) aim(data, kind, 1 - horizontal, lines + pairBytes(data), mask >> 2, swap(fixed), right);
  const one = i32x4.splat(1);
  const first = i32x4.splat(left + 1);
  const last = i32x4.splat(right);
  let k1 = oldK1;
  let k2 = oldK2;
  const found = search(
    data,
    kind,
    false,
    options,
    batch,
    lanes,
    horizontal ? first : i32x4.add(k1, one),
    horizontal ? k1 : k2,
    horizontal ? i32x4.sub(k2, one) : last,
  );
  if (horizontal) k1 = v128.bitselect(found, k1, lanes);
  else k2 = v128.bitselect(found, k2, lanes);
  const climbs = v128.andnot(lanes, i32x4.gt_s(k2, last));
  const diagonals = v128.and(climbs, i32x4.eq(i32x4.add(k1, one), k2));
  if (v128.any_true(diagonals)) {
    const bumps = search(data, kind, true, options, batch, diagonals, first, k1, i32x4.sub(last, one));
    k1 = v128.bitselect(bumps, k1, diagonals);
    k2 = v128.bitselect(i32x4.add(bumps, one), k2, diagonals);
  }
  batch.k1 = k1;
  batch.k2 = k2;
  const rose = v128.and(climbs, joined(f64x2.lt(oldLow, batch.low), f64x2.lt(oldHigh, batch.high)));
  batch.climbing = turn === 1 ? rose : v128.andnot(rose, v128.and(i32x4.eq(k1, oldK1), i32x4.eq(k2, oldK2)));
}

/** Of two climbs that stand on one point, the later would only follow, so it ends. Returns whether any goes on. */
// @inline
function endFollowers(data: Sums, options: Options, seeds: i32): bool {
  const none = both(-Infinity);
  let any = false;
  for (let index = 0; index <= seeds; index += 4) {
    const leaders = batchOf(data, options, index);
    for (let mask = i32x4.bitmask(leaders.climbing); mask; mask &= mask - 1) {
      any = true;
      const k1 = i32x4.splat(k1Of(leaders, ctz(mask)));
      const k2 = i32x4.splat(k2Of(leaders, ctz(mask)));
      for (let later = index; later <= seeds; later += 4) {
        const batch = batchOf(data, options, later);
        const behind = i32x4.gt_s(i32x4(0, 1, 2, 3), i32x4.splat(index + ctz(mask) - later));
        const same = v128.and(i32x4.eq(batch.k1, k1), i32x4.eq(batch.k2, k2));
        const follows = v128.and(v128.and(behind, batch.climbing), same);
        keepScores(batch, follows, none, none);
        batch.climbing = v128.andnot(batch.climbing, follows);
      }
    }
  }
  return any;
}

/** Puts the global maximum of H³ in place of the first seed's climb, by trying every pair. */
function scanThree(data: Sums, kind: i32, batch: Batch, left: i32, right: i32): void {
  const line = changetype<usize>(batch) + BATCH_BYTES;
  for (let k1 = left + 1; k1 < right; k1++) {
    aim(data, kind, 1, line, 1, i32x4.splat(k1), right);
    countProbes(right - k1);
    for (let k2 = k1 + 1; k2 <= right; k2++) {
      const score = low(probeAny(data, kind, 0, line, 1, i32x4.splat(k2)));
      if (score <= scoreOf(batch, 1)) continue;
      batch.low = f64x2.replace_lane(batch.low, 1, score);
      batch.k1 = i32x4.replace_lane(batch.k1, 1, k1);
      batch.k2 = i32x4.replace_lane(batch.k2, 1, k2);
    }
  }
}

/** Searches H² and H³ on a window. Returns the index of the best search of H³. */
function searchWindow(data: Sums, kind: i32, options: Options, left: i32, right: i32): i32 {
  const seeds = right - left > options.minWindow ? options.seeds : 0;
  for (let index = 0; index <= seeds; index += 4)
    sow(batchOf(data, options, index), options, index, seeds, left, right);
  for (let turn = 1; turn < options.maxAlternations; turn++) {
    for (let index = 0; index <= seeds; index += 4) {
      const batch = batchOf(data, options, index);
      if (v128.any_true(batch.climbing)) climb(data, kind, options, batch, turn, left, right);
    }
    if (!endFollowers(data, options, seeds)) break;
  }
  if (seeds === 0) scanThree(data, kind, batchOf(data, options, 0), left, right);
  let best = 1;
  let top = -Infinity;
  for (let index = 1; index <= seeds; index++) {
    const score = scoreOf(batchOf(data, options, index), index);
    best = select(index, best, score > top);
    top = larger(top, score);
  }
  return best;
}

/** The probes of a window this small miss most of its cache lines one by one. Reading them in order is quicker. */
const WARM_BYTES: usize = 32768;

/** Writes the QATS path. `pending` has room for n right ends. Returns whether the path is possible. */
export function qats(data: Sums, options: Options, pending: usize, path: usize): bool {
  const states = data.chain.states;
  const kind = kindOf(data);
  const two = batchOf(data, options, 0);
  beginProbes(data);
  setInt(pending, 0, data.length - 1);
  const rowBytes: usize = 8 * (kind === TWO ? 1 : data.polynomial.degree || states);
  let warmed = 0;
  let possible = true;
  for (let top = 0, left = 0, previous = 0; top >= 0;) {
    const right = getInt(pending, top);
    if (right >= warmed && <usize>(right - left) * rowBytes <= WARM_BYTES) {
      readThrough(data.sums + <usize>max(left, warmed) * rowBytes, data.sums + <usize>right * rowBytes);
      warmed = right + 1;
    }
    setInt(bounds, 0, left);
    setInt(bounds, 1, right + 1);
    let constant = -Infinity;
    let state = 0;
    const first = rowAt(data, kind, left, spareRow);
    const last = rowAt(data, kind, right + 1, otherSpareRow);
    for (let i = 0; i < states; i++) {
      const barred = data.zeros !== 0 && firstZero(data, left, left + 1, i) === left;
      set(head, i, barred ? -Infinity : entryInto(data, left, previous, i) - get(first, i));
      set(tail, i, get(last, i));
      const score = get(head, i) + get(tail, i);
      if (score <= constant || !isOpen(data, left, right + 1, i)) continue;
      constant = score;
      state = i;
    }
    if (left < right) {
      const best = searchWindow(data, kind, options, left, right);
      const three = batchOf(data, options, best);
      const depth = top;
      if (scoreOf(two, 0) > scoreOf(three, best)) {
        if (scoreOf(two, 0) > constant + LEAST_GAIN) setInt(pending, ++top, k1Of(two, 0) - 1);
      } else if (scoreOf(three, best) > constant + LEAST_GAIN) {
        setInt(pending, ++top, k2Of(three, best) - 1);
        setInt(pending, ++top, k1Of(three, best) - 1);
      }
      if (top === depth && constant === -Infinity) setInt(pending, ++top, ((left + right + 1) >> 1) - 1);
      if (top === depth && data.zeros) {
        const zero = firstZero(data, left, right + 1, state);
        if (zero <= right) setInt(pending, ++top, zero - 1);
      }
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
