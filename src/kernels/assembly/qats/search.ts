// Optimistic search (algorithm 1), four at a time. One search is a chain of dependent probes, each a likely cache miss
// followed by an unpredictable branch. The searches of a window are independent, so they take their steps side by side,
// one in each lane of whole numbers, and without branches. Their scores take two vectors, `low` and `high`.
import { ROUNDER, both, swap } from '../tables';
import { pairBytes, probePair } from './probes';
import { Sums } from './window';

/** As in `decoders/qats/optimistic-search.ts`. */
const SLACK = 1.0 / 2048;

export class Options {
  seeds: i32 = 0;
  minWindow: i32 = 0;
  maxAlternations: i32 = 0;
  rotate: i32 = 0;
  /** Room for the batches. */
  scratch: usize = 0;
  step: f64 = 0;
}

/** Four searches, and the climbs that they are part of. Their two pairs of lines follow it in memory. */
export class Batch {
  /** The scores of the last searches. */
  low: v128 = i32x4.splat(0);
  high: v128 = i32x4.splat(0);
  /** Where the climbs stand, and which go on. */
  k1: v128 = i32x4.splat(0);
  k2: v128 = i32x4.splat(0);
  climbing: v128 = i32x4.splat(0);
}

export const BATCH_BYTES: usize = 80;

/** The probes of the algorithm so far, with those whose result was already known. */
let probes: i64 = 0;

export function countedProbes(): f64 {
  return <f64>probes;
}

export function countProbes(count: i32): void {
  probes += count;
}

/** Four comparisons of scores, as one mask. */
// @inline
export function joined(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}

// @inline
function lowReals(whole: v128): v128 {
  return f64x2.convert_low_i32x4_s(whole);
}

// @inline
function highReals(whole: v128): v128 {
  return f64x2.convert_low_i32x4_s(swap(whole));
}

// @inline
function lowMask(mask: v128): v128 {
  return v128.shuffle<i32>(mask, mask, 0, 0, 1, 1);
}

// @inline
function highMask(mask: v128): v128 {
  return v128.shuffle<i32>(mask, mask, 2, 2, 3, 3);
}

// @inline
export function keepScores(batch: Batch, lanes: v128, low: v128, high: v128): void {
  batch.low = v128.bitselect(low, batch.low, lowMask(lanes));
  batch.high = v128.bitselect(high, batch.high, highMask(lanes));
}

/** step·distance, rounded up. */
// @inline
function stride(step: f64, distance: v128): v128 {
  if (step === 0.5) return i32x4.sub(distance, i32x4.shr_s(distance, 1));
  const factor = f64x2.splat(step);
  const shift = both(0.5 - SLACK);
  const rounder = both(ROUNDER);
  return joined(
    f64x2.add(f64x2.add(f64x2.mul(factor, lowReals(distance)), shift), rounder),
    f64x2.add(f64x2.add(f64x2.mul(factor, highReals(distance)), shift), rounder),
  );
}

/** A probe outside the searches' own loops. */
export function probeAny(data: Sums, kind: i32, diagonal: i32, lines: usize, mask: i32, at: v128): v128 {
  return probePair(data, kind, diagonal, lines, mask, at);
}

/** The slopes of appendix B for a pair of searches. */
function slopesOf(
  data: Sums,
  kind: i32,
  diagonal: i32,
  lines: usize,
  mask: i32,
  first: v128,
  last: v128,
): v128 {
  const rise = f64x2.sub(
    probeAny(data, kind, diagonal, lines, mask, last),
    probeAny(data, kind, diagonal, lines, mask, first),
  );
  return v128.and(
    f64x2.div(rise, lowReals(i32x4.sub(last, first))),
    f64x2.lt(f64x2.abs(rise), f64x2.splat(Infinity)),
  );
}

const slopes = memory.data(32, 16);

/**
 * Searches from `first` to `last` in the chosen `lanes`, beginning at `middle`. Returns the points found, and leaves
 * their scores in the batch. The other lanes may be probed too, so they must hold positions of the series.
 */
// @specialise kind 0-4, diagonal 0-1
export function search(
  data: Sums,
  kind: i32,
  diagonal: i32,
  options: Options,
  batch: Batch,
  lanes: v128,
  first: v128,
  middle: v128,
  last: v128,
): v128 {
  const lines = changetype<usize>(batch) + BATCH_BYTES;
  const highLines = lines + pairBytes(data);
  const step = options.step;
  const narrow = i32x4.splat(options.minWindow);
  const rotate = options.rotate;
  const wide = v128.and(lanes, i32x4.gt_s(i32x4.sub(last, first), narrow));
  let left = first;
  let right = last;
  let mask = i32x4.bitmask(wide);
  let count = rotate ? 2 * popcnt(mask) : 0;
  if (rotate) {
    v128.store(slopes, slopesOf(data, kind, diagonal, lines, mask, first, last));
    v128.store(slopes, slopesOf(data, kind, diagonal, highLines, mask >> 2, swap(first), swap(last)), 16);
  }
  const none = both(-Infinity);
  let low = none;
  let high = none;
  let tied = i32x4.splat(-rotate);
  // The first round probes the middle, and leaves the brackets as they are.
  let at = middle;
  let onRight = tied;
  let active = wide;
  for (let moving = i32x4.splat(0); mask; moving = active) {
    count += popcnt(mask);
    let lowScores = probePair(data, kind, diagonal, lines, mask, at);
    let highScores = probePair(data, kind, diagonal, highLines, mask >> 2, swap(at));
    if (rotate) {
      lowScores = f64x2.sub(lowScores, f64x2.mul(v128.load(slopes), lowReals(i32x4.sub(at, first))));
      highScores = f64x2.sub(highScores, f64x2.mul(v128.load(slopes, 16), highReals(i32x4.sub(at, first))));
    }
    const better = v128.and(joined(f64x2.lt(low, lowScores), f64x2.lt(high, highScores)), active);
    tied = v128.or(tied, v128.and(joined(f64x2.eq(low, lowScores), f64x2.eq(high, highScores)), moving));
    low = v128.bitselect(lowScores, low, lowMask(better));
    high = v128.bitselect(highScores, high, highMask(better));
    const worse = v128.bitselect(middle, at, better);
    const cutsRight = v128.xor(better, onRight);
    left = v128.bitselect(worse, left, v128.andnot(moving, cutsRight));
    right = v128.bitselect(worse, right, v128.and(moving, cutsRight));
    middle = v128.bitselect(at, middle, better);
    onRight = i32x4.gt_s(i32x4.sub(right, middle), i32x4.sub(middle, left));
    const far = v128.bitselect(right, left, onRight);
    at = i32x4.add(far, stride(step, i32x4.sub(middle, far)));
    active = v128.and(active, i32x4.gt_s(i32x4.sub(right, left), narrow));
    if (step !== 0.5) active = v128.andnot(active, v128.or(i32x4.eq(at, far), i32x4.eq(at, right)));
    mask = i32x4.bitmask(active);
  }
  let widths = v128.and(i32x4.sub(right, left), lanes);
  widths = i32x4.add(widths, swap(widths));
  countProbes(
    count + popcnt(i32x4.bitmask(lanes)) + i32x4.extract_lane(widths, 0) + i32x4.extract_lane(widths, 1),
  );

  // The closing scan. Without ties it knows the middle's score, and that an end which has moved is lower.
  // A mask is −1, so subtracting one counts up.
  const knows = v128.andnot(wide, tied);
  const known = v128.or(middle, v128.not(knows));
  middle = v128.bitselect(middle, left, knows);
  low = v128.bitselect(low, none, lowMask(knows));
  high = v128.bitselect(high, none, highMask(knows));
  left = i32x4.sub(left, v128.andnot(knows, i32x4.eq(left, first)));
  right = i32x4.add(right, v128.andnot(knows, i32x4.eq(right, last)));
  for (; ; left = i32x4.sub(left, lanes)) {
    left = i32x4.sub(left, i32x4.eq(left, known));
    active = v128.andnot(lanes, i32x4.gt_s(left, right));
    if (!(mask = i32x4.bitmask(active))) break;
    at = i32x4.min_s(left, right);
    const lowScores = probePair(data, kind, diagonal, lines, mask, at);
    const highScores = probePair(data, kind, diagonal, highLines, mask >> 2, swap(at));
    const equal = v128.and(
      joined(f64x2.eq(low, lowScores), f64x2.eq(high, highScores)),
      i32x4.lt_s(left, middle),
    );
    const better = v128.and(
      v128.or(joined(f64x2.lt(low, lowScores), f64x2.lt(high, highScores)), equal),
      active,
    );
    low = v128.bitselect(lowScores, low, lowMask(better));
    high = v128.bitselect(highScores, high, highMask(better));
    middle = v128.bitselect(left, middle, better);
  }
  keepScores(batch, lanes, low, high);
  return middle;
}
