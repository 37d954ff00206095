// The decoders' inputs for normal emissions. Both lanes hold the same state at two different positions, so the
// largest log-density of a position needs no operation across lanes, and any m runs without padding.
//
// `normal` holds three pairs a state: the mean, 1/(σ√2), and log(1/(σ√(2π))), each in both lanes.
import { both, get, high, low, swap } from './tables';
import { exponentiate } from './vector-math';

/** Writes a pair of log-densities for each state from `out` up to `end`, and returns the largest in each lane. */
// @inline
function writeRow(values: v128, normal: usize, out: usize, end: usize, largest: v128): v128 {
  do {
    const z = f64x2.mul(f64x2.sub(values, v128.load(normal)), v128.load(normal, 16));
    const logDensity = f64x2.sub(v128.load(normal, 32), f64x2.mul(z, z));
    v128.store(out, logDensity);
    largest = f64x2.pmax(largest, logDensity);
    normal += 48;
  } while ((out += 16) < end);
  return largest;
}

/** Whether both lanes of `lowest` are finite, so that no position had density zero in some state. */
function allFinite(lowest: v128): bool {
  return low(lowest) > -Infinity && high(lowest) > -Infinity;
}

/**
 * The folded table of Viterbi and PMAP: row r holds, for each state, the pair of log-densities at positions r and
 * n − 1 − r, each less the largest at its position. With `plain`, their exponentials. Returns false if an
 * observation is impossible in every state.
 */
export function foldNormal(y: usize, length: i32, states: i32, normal: usize, plain: bool, out: usize): bool {
  const none = both(-Infinity);
  const rowBytes = <usize>states * 16;
  const rows = (length + 1) >> 1;
  let lowest = f64x2.splat(0);
  // In blocks, so that `exponentiate` finds its input in the cache.
  for (let block = 0; block < rows; block += 64) {
    const start = out;
    for (let row = block, last = min(block + 64, rows); row < last; row++) {
      const values = f64x2(get(y, row), get(y, length - 1 - row));
      const observed = f64x2.eq(values, values);
      const end = out + rowBytes;
      const largest = writeRow(values, normal, out, end, none);
      lowest = f64x2.pmin(lowest, v128.and(largest, observed));
      do v128.store(out, v128.and(f64x2.sub(v128.load(out), largest), observed));
      while ((out += 16) < end);
    }
    if (plain) exponentiate(start, out);
  }
  return allFinite(lowest);
}

const rowScratch = memory.data(16 * 256, 16);
const totals = memory.data(16 * 256, 16);

/**
 * The (n + 1) × m table of `decoders/cumulative-sums.ts` for a homogeneous chain, two rows a step. `stays` holds
 * log pᵢᵢ. With an odd n it writes one row too many. Returns false if it met a density of zero.
 */
export function sumNormal(
  y: usize,
  length: i32,
  states: i32,
  normal: usize,
  stays: usize,
  worst: f64,
  out: usize,
): bool {
  const none = both(-Infinity);
  const least = both(worst);
  const rowBytes = <usize>states * 8;
  let lowest = f64x2.splat(0);
  memory.fill(out, 0, rowBytes);
  memory.fill(totals, 0, 2 * rowBytes);
  for (let k = 0; k < length; k += 2, out += 2 * rowBytes) {
    const values = f64x2(get(y, k), get(y, min(k + 1, length - 1)));
    const observed = f64x2.eq(values, values);
    const largest = writeRow(values, normal, rowScratch, rowScratch + 2 * rowBytes, none);
    const first = out + rowBytes;
    const second = first + rowBytes;
    let at: usize = 0;
    do {
      const logDensity = v128.and(f64x2.sub(v128.load(2 * at, rowScratch), largest), observed);
      lowest = f64x2.add(lowest, f64x2.sub(logDensity, logDensity));
      const terms = f64x2.add(f64x2.pmax(logDensity, least), v128.load64_splat(stays + at));
      const afterFirst = f64x2.add(v128.load(2 * at, totals), terms);
      const afterSecond = f64x2.add(afterFirst, swap(terms));
      v128.store(2 * at, afterSecond, totals);
      v128.store64_lane(first + at, afterFirst, 0);
      v128.store64_lane(second + at, afterSecond, 0);
    } while ((at += 8) < rowBytes);
  }
  return allFinite(lowest);
}

/** As `sumNormal` for two states, but only the one column S₁ − S₀, of n + 1 entries and perhaps one more. */
export function sumNormalTwo(
  y: usize,
  length: i32,
  normal: usize,
  stays: usize,
  worst: f64,
  out: usize,
): bool {
  const least = both(worst);
  const most = both(-worst);
  const offset = f64x2.sub(v128.load(normal, 80), v128.load(normal, 32));
  const drift = both(get(stays, 1) - get(stays, 0));
  let lowest = f64x2.splat(0);
  let total = 0.0;
  store<f64>(out, 0);
  for (let k = 0; k < length; k += 2, out += 16) {
    const values = f64x2(get(y, k), get(y, min(k + 1, length - 1)));
    const z0 = f64x2.mul(f64x2.sub(values, v128.load(normal)), v128.load(normal, 16));
    const z1 = f64x2.mul(f64x2.sub(values, v128.load(normal, 48)), v128.load(normal, 64));
    const lead = v128.and(
      f64x2.add(f64x2.sub(f64x2.mul(z0, z0), f64x2.mul(z1, z1)), offset),
      f64x2.eq(values, values),
    );
    lowest = f64x2.add(lowest, f64x2.sub(lead, lead));
    const terms = f64x2.add(f64x2.pmin(f64x2.pmax(lead, least), most), drift);
    store<f64>(out, (total += low(terms)), 8);
    store<f64>(out, (total += high(terms)), 16);
  }
  return allFinite(lowest);
}
