// Element access for tables that the caller owns. There are no bounds checks beyond WebAssembly's own.

export function get(table: usize, index: i32): f64 {
  return load<f64>(table + ((<usize>index) << 3));
}

export function set(table: usize, index: i32, value: f64): void {
  store<f64>(table + ((<usize>index) << 3), value);
}

export function getInt(table: usize, index: i32): i32 {
  return load<i32>(table + ((<usize>index) << 2));
}

export function setInt(table: usize, index: i32, value: i32): void {
  store<i32>(table + ((<usize>index) << 2), value);
}

export function low(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function high(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function swap(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

/** The pair of the numbers at two addresses. */
// @inline
export function gather(one: usize, other: usize): v128 {
  return v128.load64_lane(other, v128.load64_zero(one), 1);
}

/** The larger, without a branch. No score is ever NaN. */
// @inline
export function larger(a: f64, b: f64): f64 {
  return low(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)));
}

/** Adding this, 1.5·2⁵², rounds to a whole number, which then stands in the low bits. */
export const ROUNDER = 6755399441055744.0;

const pinned = memory.data(8, 8);

/** A constant in both lanes. It passes through memory, or V8 would build it anew at each use inside a loop. */
// @inline
export function both(value: f64): v128 {
  store<f64>(pinned, value);
  return v128.load64_splat(pinned);
}

/** As `both`, for a whole number. */
// @inline
export function bothInt(value: i64): v128 {
  return both(reinterpret<f64>(value));
}

const sink = memory.data(4);

/** Reads one word of each cache line from `start` up to `end`. */
export function readThrough(start: usize, end: usize): void {
  let seen = 0;
  for (let at = start; at < end; at += 64) seen |= load<i32>(at);
  store<i32>(sink, seen);
}
