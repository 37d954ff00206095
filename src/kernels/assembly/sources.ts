// Where the tables of `prepare.ts` get their rows. In a row both lanes hold the same state at two positions, so the
// largest log-density of a position needs no operation across lanes, and any m runs without padding.
import { ROUNDER, both, gather, high, low, set } from './tables';
import { exponentiate, takeLogarithms } from './vector-math';

/** The kinds of source. */
const NORMAL = 0;
const STUDENT = 1;
export const LOOKUP = 2;

/** Where log-densities come from, as `decoders/tuned-input/source.ts` lays it out. */
export class Source {
  kind: i32 = 0;
  states: i32 = 0;
  /**
   * NORMAL and STUDENT: four pairs a state, the mean, factor, peak and power of its bell.
   * LOOKUP: m finished values for a gap, and then for each point of a grid.
   */
  numbers: usize = 0;
  /** Room for the rows of one block. */
  rows: usize = 0;
  /** LOOKUP: the grid's first point, and its points to the unit. */
  lowest: f64 = 0;
  fineness: f64 = 0;
  /** LOOKUP of densities: off the grid, that of state i is higher by the factor exp(i·growth·distance). */
  growth: f64 = 0;
}

/** The bells in use. At a fixed address they take no register. */
export const bells = memory.data(64 * 256, 16);

export function useSource(source: Source): void {
  if (source.kind !== LOOKUP) memory.copy(bells, source.numbers, 64 * source.states);
}

/** z² for a pair of observations in a state. */
// @inline
export function squareAt(pair: v128, state: i32): v128 {
  const z = f64x2.mul(f64x2.sub(pair, v128.load(64 * state, bells)), v128.load(64 * state + 16, bells));
  return f64x2.mul(z, z);
}

/** The observations of a block: for each lane the address of its first, and the bytes from one to the next. */
export class Block {
  rows: i32 = 0;
  ahead: usize = 0;
  aheadStep: i32 = 0;
  behind: usize = 0;
  behindStep: i32 = 0;
}

/** The arguments of `writeRows`. */
export const block = changetype<Block>(memory.data(offsetof<Block>(), 4));

/** Writes log(1 + z²) for each row and state. */
function writeStudentLogs(states: i32, start: usize): void {
  const one = both(1);
  const end = start + 16 * states * block.rows;
  for (let out = start, ahead = block.ahead, behind = block.behind; out < end; out += 16 * states) {
    const pair = gather(ahead, behind);
    ahead += block.aheadStep;
    behind += block.behindStep;
    // @unroll
    for (let i = 0; i < states; i++) {
      v128.store(out + 16 * i, f64x2.add(one, squareAt(pair, i)));
    }
  }
  takeLogarithms(start, end);
}

/** Writes the pairs of entries of two rows of a lookup table. With `growing`, that of state i times factorⁱ. */
// @inline
function copyRows(first: usize, second: usize, states: i32, growing: bool, factor: v128, out: usize): void {
  let power = factor;
  // @unroll
  for (let i = 0; i < states; i++) {
    const entry = gather(first + 8 * i, second + 8 * i);
    if (growing && i > 1) power = f64x2.mul(power, factor);
    v128.store(out + 16 * i, growing && i > 0 ? f64x2.mul(entry, power) : entry);
  }
}

/**
 * Writes the rows of the `block`: the log-densities, less the largest at their position, and 0 for a gap. Returns
 * false if an observation is impossible in every state.
 */
// @specialise kind 0-2
export function writeRows(source: Source, kind: i32, out: usize): bool {
  const states = source.states;
  const table = source.numbers;
  const end = out + 16 * states * block.rows;
  if (kind === STUDENT) writeStudentLogs(states, out);
  const beforeGrid = both(source.lowest - 1);
  const rounder = both(ROUNDER);
  let lowest = both(0);
  for (let ahead = block.ahead, behind = block.behind; out < end; out += 16 * states) {
    const pair = gather(ahead, behind);
    const observed = f64x2.eq(pair, pair);
    ahead += block.aheadStep;
    behind += block.behindStep;
    if (kind === LOOKUP) {
      const points = v128.and(f64x2.add(f64x2.sub(pair, beforeGrid), rounder), observed);
      const first = table + 8 * states * i32x4.extract_lane(points, 0);
      copyRows(first, table + 8 * states * i32x4.extract_lane(points, 2), states, false, pair, out);
      continue;
    }
    let largest = pair;
    // @unroll
    for (let i = 0; i < states; i++) {
      const fall =
        kind === NORMAL
          ? squareAt(pair, i)
          : f64x2.mul(v128.load(64 * i + 48, bells), v128.load(out + 16 * i));
      const logDensity = f64x2.sub(v128.load(64 * i + 32, bells), fall);
      v128.store(out + 16 * i, logDensity);
      largest = i === 0 ? logDensity : f64x2.pmax(largest, logDensity);
    }
    lowest = f64x2.pmin(lowest, v128.and(largest, observed));
    // @unroll
    for (let i = 0; i < states; i++) {
      v128.store(out + 16 * i, v128.and(f64x2.sub(v128.load(out + 16 * i), largest), observed));
    }
  }
  return low(lowest) > -Infinity && high(lowest) > -Infinity;
}

/** A cell of the grid has 2^STEP_BITS steps. */
const STEP_BITS = 8;
const STEPS = 1 << STEP_BITS;
const stepFactors = memory.data(8 * STEPS, 16);

/**
 * The folded table of densities from a LOOKUP source with a `growth`, for a series without gaps. A value lies some
 * steps into a cell of the grid, and a little beyond: the factor for the steps is looked up, and that for the rest is
 * a short series.
 */
export function foldGrowing(source: Source, y: usize, length: i32, out: usize): void {
  const states = source.states;
  const table = source.numbers + 8 * states;
  const perStep = source.growth / (source.fineness * STEPS);
  for (let step = 0; step < STEPS; step++) set(stepFactors, step, step * perStep);
  exponentiate(stepFactors, stepFactors + 8 * STEPS);
  const lowest = both(source.lowest);
  const fineness = both(source.fineness * STEPS);
  const rounder = both(ROUNDER);
  const linear = both(perStep);
  const square = both((perStep * perStep) / 2);
  const cube = both((perStep * perStep * perStep) / 6);
  const fourth = both((perStep * perStep * perStep * perStep) / 24);
  for (let mirror = y + 8 * (length - 1); y <= mirror; y += 8, mirror -= 8, out += 16 * states) {
    const place = f64x2.mul(f64x2.sub(gather(y, mirror), lowest), fineness);
    const bits = f64x2.add(place, rounder);
    const rest = f64x2.sub(place, f64x2.sub(bits, rounder));
    const one = i32x4.extract_lane(bits, 0);
    const other = i32x4.extract_lane(bits, 2);
    let series = f64x2.add(square, f64x2.mul(rest, f64x2.add(cube, f64x2.mul(rest, fourth))));
    series = f64x2.mul(rest, f64x2.add(linear, f64x2.mul(rest, series)));
    const factor = gather(stepFactors + 8 * (one & (STEPS - 1)), stepFactors + 8 * (other & (STEPS - 1)));
    const first = table + 8 * states * (one >> STEP_BITS);
    const second = table + 8 * states * (other >> STEP_BITS);
    copyRows(first, second, states, true, f64x2.add(factor, f64x2.mul(factor, series)), out);
  }
}
