// Compares two paths of one byte a state, 16 positions at a time. Most blocks agree and hold no switch, and cost
// two comparisons.
import { set } from './tables';

/** Writes three sums to `out`: positions that differ, squared differences, and the segments of `path`. */
export function comparePaths(path: usize, truth: usize, length: i32, out: usize): void {
  let misses = 0;
  let squares: i64 = 0;
  let segments = 1;
  let k = 0;
  for (; k + 16 < length; k += 16) {
    const decoded = v128.load(path + k);
    const actual = v128.load(truth + k);
    const distance = i8x16.sub(i8x16.max_u(decoded, actual), i8x16.min_u(decoded, actual));
    const switches = i8x16.ne(decoded, v128.load(path + k, 1));
    if (!v128.any_true(v128.or(distance, switches))) continue;
    segments += popcnt(i8x16.bitmask(switches));
    misses += popcnt(i8x16.bitmask(i8x16.ne(decoded, actual)));
    const first = i16x8.extend_low_i8x16_u(distance);
    const second = i16x8.extend_high_i8x16_u(distance);
    let sums = i32x4.add(i32x4.dot_i16x8_s(first, first), i32x4.dot_i16x8_s(second, second));
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    squares += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  }
  for (; k < length; k++) {
    const distance = <i32>load<u8>(path + k) - <i32>load<u8>(truth + k);
    misses += <i32>(distance !== 0);
    squares += distance * distance;
    if (k + 1 < length && load<u8>(path + k) !== load<u8>(path + k, 1)) segments++;
  }
  set(out, 0, misses);
  set(out, 1, <f64>squares);
  set(out, 2, segments);
}
