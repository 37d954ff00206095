// The expectation step of Baum–Welch, for `hmm/fit/expectation.ts`.
//
// A series of n values is folded into ⌈n/2⌉ pairs: pair r holds positions r and n − 1 − r, and the middle of an odd n
// has a gap beside it. Several series follow one another. A table has a column of such pairs for each state, and
// `stride` bytes from one column to the next. Lane 0 runs forwards while lane 1 runs backwards, both by
//
//     share(i) = arriving(i)·density(i),   next arriving(j) = Σᵢ share(i)·weight(i, j) / Σᵢ share(i).
//
// On the way in to the middle `arriving` is stored. There the lanes swap, and on the way out each meets what the other
// stored. With Z = Σⱼ share(j)·stored(j), the posterior of state j is share(j)·stored(j) / Z, and that of the move
// from i to j is  last share(i)·weight(i, j)·density(j)·stored(j) / (Z·Σᵢ last share(i)).
import { both, bothInt, get, getInt, high, low, set, swap } from './tables';
import { exponentiate, FLOOR } from './vector-math';

/** Both as in `hmm/forward-backward.ts`, which explains the floor. */
const TRUSTED = 1e-70;
const NEGLIGIBLE = 1e-20;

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
export function relateDensities(values: usize, bytes: usize, table: usize, stride: usize, states: i32): f64 {
  const end = table + stride * <usize>states;
  let total = both(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const observed = f64x2.eq(v128.load(values + at), v128.load(values + at));
    let largest = v128.load(table + at);
    for (let column = table + stride; column < end; column += stride) {
      largest = f64x2.pmax(largest, v128.load(column + at));
    }
    total = f64x2.add(total, v128.and(largest, observed));
    let column = table;
    do v128.store(column + at, v128.and(f64x2.sub(v128.load(column + at), largest), observed));
    while ((column += stride) < end);
  }
  const sum = low(total) + high(total);
  if (isFinite(sum)) for (; table < end; table += stride) exponentiate(table, table + bytes);
  return sum;
}

export class Smoothing {
  states: i32 = 0;
  series: i32 = 0;
  /** The length of each series. */
  lengths: usize = 0;
  values: usize = 0;
  densities: usize = 0;
  /** Receives the posteriors, with 0 at every gap. */
  posteriors: usize = 0;
  stride: usize = 0;
  /** m pairs: the initial probability, and 1. */
  initial: usize = 0;
  /** m × m pairs for the way in, at (to, from): p(from → to) and p(to → from). Then the same, swapped, for the way out. */
  weights: usize = 0;
  /** Laid out as the weights of the way out. The posteriors of the moves are added, each over its weight. */
  moves: usize = 0;
  /** m pairs. The posteriors of each series' first position are added to lane 0. */
  starts: usize = 0;
  /** Room for 4·m pairs. */
  scratch: usize = 0;
}

/** The product of the sums that each lane has divided by, as a mantissa from [1, 2) and an exponent. */
const product = memory.data(32, 16);

// @inline
function multiplyBy(sum: v128, mantissaBits: v128, one: v128): void {
  const bits = f64x2.mul(v128.load(product), sum);
  v128.store(product, v128.or(v128.and(bits, mantissaBits), one));
  v128.store(product, i64x2.add(v128.load(product, 16), i64x2.shr_s(i64x2.sub(bits, one), 52)), 16);
}

/** Keeps the forward lane's product with that lane as the two swap. */
function turnProduct(): void {
  v128.store(product, swap(v128.load(product)));
  v128.store(product, swap(v128.load(product, 16)), 16);
}

/** Smooths all series. Returns the log-likelihood of the relative densities, or NaN if the floor may have mattered. */
export function smooth(job: Smoothing): f64 {
  const rowBytes = <usize>job.states * 16;
  const stride = job.stride;
  const densities = job.densities;
  const stored = job.posteriors;
  const weights = job.weights;
  const turned = weights + rowBytes * <usize>job.states;
  const moves = job.moves;
  const arriving = job.scratch;
  const ahead = arriving + rowBytes;
  let shares = ahead + rowBytes;
  let lastShares = shares + rowBytes;
  const zero = both(0);
  const one = both(1);
  const floor = both(FLOOR);
  const negligible = both(NEGLIGIBLE);
  const mantissaBits = bothInt(((<i64>1) << 52) - 1);
  let lowest = one;
  v128.store(product, one);
  v128.store(product, zero, 16);

  for (let series = 0, first: usize = 0; series < job.series; series++) {
    const length = getInt(job.lengths, series);
    const middle = first + <usize>(length >> 1) * 16;
    const end = first + <usize>((length + 1) >> 1) * 16;
    let perSum = zero;
    memory.copy(arriving, job.initial, rowBytes);
    for (let row = first; row < middle; row += 16) {
      let sum = zero;
      let at: usize = 0;
      let cell = row;
      do {
        const arrived = v128.load(arriving + at);
        const share = f64x2.pmax(f64x2.mul(arrived, v128.load(densities + cell)), floor);
        v128.store(stored + cell, arrived);
        v128.store(shares + at, share);
        sum = f64x2.add(sum, share);
        cell += stride;
      } while ((at += 16) < rowBytes);
      perSum = f64x2.div(one, sum);
      multiplyBy(sum, mantissaBits, one);
      let to: usize = 0;
      let weight = weights;
      do {
        let total = f64x2.mul(v128.load(shares), v128.load(weight));
        for (let from: usize = 16; from < rowBytes; from += 16) {
          total = f64x2.add(total, f64x2.mul(v128.load(shares + from), v128.load(weight + from)));
        }
        v128.store(arriving + to, f64x2.mul(total, perSum));
        weight += rowBytes;
      } while ((to += 16) < rowBytes);
    }

    for (let at: usize = 0, cell = middle; at < rowBytes; at += 16, cell += stride) {
      if (length & 1) {
        v128.store(stored + cell, v128.load(arriving + at));
        v128.store(densities + cell, v128.load64_splat(densities + cell));
      }
      v128.store(arriving + at, swap(v128.load(arriving + at)));
      v128.store(lastShares + at, length > 1 ? swap(v128.load(shares + at)) : zero);
    }
    // The moves into the middle are made again on the way out. For an even n they are one, which is counted here.
    perSum = f64x2(0, length & 1 ? 0 : low(perSum));
    turnProduct();

    for (let row = end - 16, left = (length + 1) >> 1; left > 0; left--, row -= 16) {
      let sum = zero;
      let overlap = zero;
      let at: usize = 0;
      let cell = row;
      do {
        const density = v128.load(densities + cell);
        const met = v128.load(stored + cell);
        const share = f64x2.pmax(f64x2.mul(v128.load(arriving + at), density), floor);
        const posterior = f64x2.mul(share, met);
        v128.store(shares + at, share);
        v128.store(ahead + at, f64x2.mul(density, met));
        v128.store(stored + cell, posterior);
        sum = f64x2.add(sum, share);
        overlap = f64x2.add(overlap, posterior);
        cell += stride;
      } while ((at += 16) < rowBytes);
      const perLastSum = perSum;
      perSum = f64x2.div(one, sum);
      const perOverlap = f64x2.div(one, overlap);
      const perMove = f64x2.mul(perOverlap, perLastSum);
      const observed = f64x2.eq(v128.load(job.values + row), v128.load(job.values + row));
      lowest = f64x2.pmin(lowest, overlap);
      multiplyBy(sum, mantissaBits, one);
      let to: usize = 0;
      let pair: usize = 0;
      cell = row;
      do {
        const posterior = f64x2.mul(v128.load(stored + cell), perOverlap);
        const counted = v128.and(posterior, f64x2.lt(negligible, posterior));
        if (left === 1) v128.store(job.starts + to, f64x2.add(v128.load(job.starts + to), counted));
        v128.store(stored + cell, v128.and(counted, observed));
        // The floor keeps the products below from subnormal numbers, which are slow.
        const onward = f64x2.pmax(f64x2.mul(v128.load(ahead + to), perMove), floor);
        let total = zero;
        let from: usize = 0;
        do {
          total = f64x2.add(total, f64x2.mul(v128.load(shares + from), v128.load(turned + pair)));
          const move = f64x2.mul(v128.load(lastShares + from), onward);
          v128.store(moves + pair, f64x2.add(v128.load(moves + pair), move));
          pair += 16;
        } while ((from += 16) < rowBytes);
        v128.store(arriving + to, f64x2.mul(total, perSum));
        cell += stride;
      } while ((to += 16) < rowBytes);
      const spare = lastShares;
      lastShares = shares;
      shares = spare;
    }
    turnProduct();
    first = end;
  }
  const isTrusted = low(lowest) > TRUSTED && high(lowest) > TRUSTED;
  return isTrusted ? Math.log(get(product, 0)) + <f64>load<i64>(product, 16) * Math.LN2 : NaN;
}
