// What the hybrid decoder needs between the PMAP and the Viterbi kernels. All tables are folded as in `prepare.ts`.
import { both, get } from './tables';
import { NEGLIGIBLE, takeLogarithms } from './vector-math';

/** out = weight·table, where a weight of 0 also cancels −∞. */
export function scaleTable(table: usize, bytes: usize, weight: f64, out: usize): void {
  const factor = both(weight);
  if (weight === 0) memory.fill(out, 0, bytes);
  else
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(out + at, f64x2.mul(factor, v128.load(table + at)));
}

/** Turns what a PMAP kernel kept into log marginals, at least log NEGLIGIBLE, and adds weight times them to `scores`. */
export function addLogMarginals(
  marginals: usize,
  bytes: usize,
  states: i32,
  weight: f64,
  scores: usize,
): void {
  const rowBytes = <usize>states * 16;
  const factor = both(weight);
  const least = both(NEGLIGIBLE);
  const one = both(1);
  const end = marginals + bytes;
  // In blocks, so that the three passes find their input in the cache.
  for (let block = marginals; block < end; block += 64 * rowBytes) {
    const blockEnd = block + min<usize>(64 * rowBytes, end - block);
    for (let row = block; row < blockEnd; row += rowBytes) {
      let sum = v128.load(row);
      for (let at = row + 16; at < row + rowBytes; at += 16) sum = f64x2.add(sum, v128.load(at));
      const scale = f64x2.div(one, sum);
      for (let at = row; at < row + rowBytes; at += 16)
        v128.store(at, f64x2.pmax(f64x2.mul(v128.load(at), scale), least));
    }
    takeLogarithms(block, blockEnd);
    for (let at = block; at < blockEnd; at += 16, scores += 16) {
      v128.store(scores, f64x2.add(v128.load(scores), f64x2.mul(factor, v128.load(at))));
    }
  }
}

/** The least entry of `table` that `path` passes through. */
export function leastAlong(table: usize, length: i32, states: i32, path: usize): f64 {
  let least = f64x2.splat(Infinity);
  for (let row = 0; row < (length + 1) >> 1; row++, table += 16 * states) {
    const ahead = <i32>load<u8>(path + row);
    const behind = <i32>load<u8>(path + length - 1 - row);
    least = f64x2.pmin(least, f64x2(get(table, 2 * ahead), get(table, 2 * behind + 1)));
  }
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}
