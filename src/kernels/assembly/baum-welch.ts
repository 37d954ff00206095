// The expectation step of Baum–Welch, for `hmm/fit/expectation.ts`.
//
// A series of n values is folded into ⌈n/2⌉ pairs: pair r holds positions r and n − 1 − r, and the middle of an odd n
// has a gap beside it. Several series follow one another. A table has a column of such pairs for each state, and
// `stride` bytes from one column to the next. Lane 0 runs forwards while lane 1 runs backwards, both by
//
//     share(i) = arriving(i)·density(i),   next arriving(j) = scale·Σᵢ share(i)·weight(i, j),
//
// where the scale is the power of 2 that brings Σᵢ share(i) into [1, 2): a division would hold up every step.
// On the way in to the middle `arriving` is stored. There the lanes swap, and on the way out each meets what the other
// stored. With Z = Σⱼ share(j)·stored(j), the posterior of state j is share(j)·stored(j) / Z, and that of the move
// from i to j is  last scale·last share(i)·weight(i, j)·density(j)·stored(j) / Z.
import { both, getInt, high, low, set, swap } from './tables';
import { exponentiate, FLOOR, NEGLIGIBLE, TRUSTED } from './vector-math';

/** Writes offset + factor·((y − centre)·perUnit)² for each value from `values` up to `end`. */
export function writeParabola(
  values: usize,
  end: usize,
  centre: f64,
  perUnit: f64,
  factor: f64,
  offset: f64,
  out: usize,
): void {
  const centres = f64x2.splat(centre);
  const perUnits = f64x2.splat(perUnit);
  const factors = f64x2.splat(factor);
  const offsets = f64x2.splat(offset);
  for (; values < end; values += 16, out += 16) {
    const z = f64x2.mul(f64x2.sub(v128.load(values), centres), perUnits);
    v128.store(out, f64x2.add(offsets, f64x2.mul(factors, f64x2.mul(z, z))));
  }
}

/** Writes Σw, Σw·d and Σw·d² to `out`, for d = y − centre. A value of weight 0 is left out, whatever it is. */
export function sumMoments(values: usize, end: usize, weights: usize, centre: f64, out: usize): void {
  const centres = f64x2.splat(centre);
  const zero = both(0);
  let size = zero;
  let first = zero;
  let second = zero;
  for (; values < end; values += 16, weights += 16) {
    const weight = v128.load(weights);
    const d = v128.and(f64x2.sub(v128.load(values), centres), f64x2.lt(zero, weight));
    const weighted = f64x2.mul(weight, d);
    size = f64x2.add(size, weight);
    first = f64x2.add(first, weighted);
    second = f64x2.add(second, f64x2.mul(weighted, d));
  }
  set(out, 0, low(size) + high(size));
  set(out, 1, low(first) + high(first));
  set(out, 2, low(second) + high(second));
}

/**
 * Turns `bytes` of each column of log-densities into densities relative to the largest at their position, which are
 * all 1 at a gap. Returns the sum of those largest log-densities.
 */
export function relateDensities(values: usize, bytes: usize, table: usize, stride: i32, states: i32): f64 {
  let total = both(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const observed = f64x2.eq(v128.load(values + at), v128.load(values + at));
    let largest = v128.load(table + at);
    // @unroll
    for (let i = 0; i < states; i++) {
      if (i > 0) largest = f64x2.pmax(largest, v128.load(table + at + i * stride));
    }
    total = f64x2.add(total, v128.and(largest, observed));
    // @unroll
    for (let i = 0; i < states; i++) {
      const cell = table + at + i * stride;
      v128.store(cell, v128.and(f64x2.sub(v128.load(cell), largest), observed));
    }
  }
  const sum = low(total) + high(total);
  if (isFinite(sum)) for (let i = 0; i < states; i++, table += stride) exponentiate(table, table + bytes);
  return sum;
}

export class Smoothing {
  series: i32 = 0;
  /** The length of each series. */
  lengths: usize = 0;
  values: usize = 0;
  densities: usize = 0;
  /** Receives the posteriors, with 0 at every gap. */
  posteriors: usize = 0;
  stride: i32 = 0;
  /** m pairs: the initial probability, and 1. */
  initial: usize = 0;
  /** m × m pairs for the way in, at (to, from): p(from → to) and p(to → from). Then the same, swapped, for the way out. */
  weights: usize = 0;
  /** Laid out as the weights of the way out. The posteriors of the moves are added, each over its weight. */
  moves: usize = 0;
  /** Receives 2·m pairs: the sums of the posteriors at the series' ends, and at all positions that are no gaps. */
  sums: usize = 0;
}

const arriving = memory.data(16 * 256, 16);
const shares = memory.data(16 * 256, 16);
const lastShares = memory.data(16 * 256, 16);
const ahead = memory.data(16 * 256, 16);

/** Σᵢ share(i)·weight(i), for the weights into one state. */
// @inline
function inflow(weights: usize, states: i32): v128 {
  let total = f64x2.splat(0);
  // @unroll
  for (let i = 0; i < states; i++) {
    const part = f64x2.mul(v128.load(16 * i, shares), v128.load(weights + 16 * i));
    total = i === 0 ? part : f64x2.add(total, part);
  }
  return total;
}

// @inline
function addTo(address: usize, pair: v128): void {
  v128.store(address, f64x2.add(v128.load(address), pair));
}

// @inline
function addMoves(moves: usize, onward: v128, states: i32): void {
  // @unroll
  for (let i = 0; i < states; i++) {
    addTo(moves + 16 * i, f64x2.mul(v128.load(16 * i, lastShares), onward));
  }
}

/** Smooths all series. Returns the log-likelihood of the relative densities, or NaN if the floor may have mattered. */
export function smooth(job: Smoothing, states: i32): f64 {
  return smoothAll(job, states, states === 2 || states === 3 ? states : 1);
}

/** @param known The number of states, where a copy is made for it, or else 1. */
// @specialise known 1-3
function smoothAll(job: Smoothing, anyStates: i32, known: i32): f64 {
  const states = known > 1 ? known : anyStates;
  const stride = job.stride;
  const densities = job.densities;
  const stored = job.posteriors;
  const weights = job.weights;
  const turned = weights + 16 * states * states;
  const zero = both(0);
  const one = both(1);
  const floor = both(FLOOR);
  const negligible = both(NEGLIGIBLE);
  const exponentBits = both(Infinity);
  // Taking the bits of 2^e from twice those of 1 gives those of 2^−e.
  const twiceOne = i64x2.add(one, one);
  let lowest = one;
  // The likelihood is what is left at each series' end, times 2 for each time that the forward lane was halved.
  let logLeft = 0.0;
  let halvings = zero;

  for (let series = 0, first: usize = 0; series < job.series; series++) {
    const length = getInt(job.lengths, series);
    const middle = first + <usize>(length >> 1) * 16;
    const end = first + <usize>((length + 1) >> 1) * 16;
    let scale = zero;
    memory.copy(arriving, job.initial, 16 * states);
    memory.fill(shares, 0, 16 * states);
    for (let row = first; row < middle; row += 16) {
      let sum = zero;
      // @unroll
      for (let i = 0; i < states; i++) {
        const arrived = v128.load(16 * i, arriving);
        const share = f64x2.pmax(f64x2.mul(arrived, v128.load(densities + row + i * stride)), floor);
        v128.store(stored + row + i * stride, arrived);
        v128.store(16 * i, share, shares);
        sum = i === 0 ? share : f64x2.add(sum, share);
      }
      scale = i64x2.sub(twiceOne, v128.and(sum, exponentBits));
      halvings = i64x2.add(halvings, i64x2.shr_s(i64x2.sub(one, scale), 52));
      // @unroll
      for (let j = 0; j < states; j++) {
        v128.store(16 * j, f64x2.mul(inflow(weights + 16 * j * states, states), scale), arriving);
      }
    }

    for (let i = 0; i < states; i++) {
      const cell = middle + i * stride;
      if (length & 1) {
        v128.store(stored + cell, v128.load(16 * i, arriving));
        v128.store(densities + cell, v128.load64_splat(densities + cell));
      }
      v128.store(16 * i, swap(v128.load(16 * i, arriving)), arriving);
      v128.store(16 * i, swap(v128.load(16 * i, shares)), shares);
    }
    // The moves into the middle are made again on the way out. For an even n they are one, which is counted here.
    scale = f64x2(0, length & 1 ? 0 : low(scale));
    halvings = swap(halvings);

    for (let row = end; row > first;) {
      row -= 16;
      let sum = zero;
      let overlap = zero;
      // @unroll
      for (let i = 0; i < states; i++) {
        const density = v128.load(densities + row + i * stride);
        const met = v128.load(stored + row + i * stride);
        const share = f64x2.pmax(f64x2.mul(v128.load(16 * i, arriving), density), floor);
        v128.store(16 * i, v128.load(16 * i, shares), lastShares);
        v128.store(16 * i, share, shares);
        v128.store(16 * i, f64x2.mul(density, met), ahead);
        sum = i === 0 ? share : f64x2.add(sum, share);
        overlap = i === 0 ? f64x2.mul(share, met) : f64x2.add(overlap, f64x2.mul(share, met));
      }
      const lastScale = scale;
      scale = i64x2.sub(twiceOne, v128.and(sum, exponentBits));
      const perOverlap = f64x2.div(one, overlap);
      const perMove = f64x2.mul(perOverlap, lastScale);
      const observed = f64x2.eq(v128.load(job.values + row), v128.load(job.values + row));
      lowest = f64x2.pmin(lowest, overlap);
      halvings = i64x2.add(halvings, i64x2.shr_s(i64x2.sub(one, scale), 52));
      // @unroll
      for (let j = 0; j < states; j++) {
        v128.store(16 * j, f64x2.mul(inflow(turned + 16 * j * states, states), scale), arriving);
        const cell = stored + row + j * stride;
        const posterior = f64x2.mul(f64x2.mul(v128.load(16 * j, shares), v128.load(cell)), perOverlap);
        const counted = v128.and(posterior, f64x2.lt(negligible, posterior));
        if (row === first) addTo(job.sums + 16 * j, counted);
        addTo(job.sums + 16 * (states + j), v128.and(counted, observed));
        v128.store(cell, v128.and(counted, observed));
        // The floor keeps the products from subnormal numbers, which are slow.
        addMoves(
          job.moves + 16 * j * states,
          f64x2.pmax(f64x2.mul(v128.load(16 * j, ahead), perMove), floor),
          states,
        );
      }
    }
    halvings = swap(halvings);
    let left = 0.0;
    for (let i = 0; i < states; i++) left += high(v128.load(16 * i, shares));
    logLeft += Math.log(left * high(scale));
    first = end;
  }
  const isTrusted = low(lowest) > TRUSTED && high(lowest) > TRUSTED;
  return isTrusted ? logLeft + <f64>i64x2.extract_lane(halvings, 0) * Math.LN2 : NaN;
}
