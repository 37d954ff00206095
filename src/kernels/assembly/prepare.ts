// The decoders' n × m tables. They are made a block of rows at a time, so that each pass finds its input in the cache.
import { LOOKUP, Source, bells, block, foldGrowing, squareAt, useSource, writeRows } from './sources';
import { both, gather, get, high, low, set, swap } from './tables';
import { exponentiate } from './vector-math';

const BLOCK_ROWS = 32;

/**
 * Writes to `out` the least and the largest value, whether there are gaps, and with `wholes` whether all are whole.
 * Without, it stops at the first gap, after which nothing else matters.
 */
export function survey(y: usize, length: i32, wholes: bool, out: usize): void {
  let least = both(Infinity);
  let most = both(-Infinity);
  let gaps = both(0);
  let fractions = gaps;
  // Four stretches side by side, which may overlap: memory serves several streams quicker than one.
  const stretch = <usize>((length + 3) >> 2) * 8;
  const rest = <usize>length * 8 - stretch;
  const second = min(stretch, rest);
  const third = min(stretch * 2, rest);
  for (let at = y; at < y + stretch; at += 8) {
    const one = gather(at, at + second);
    const other = gather(at + third, at + rest);
    least = f64x2.pmin(f64x2.pmin(least, one), other);
    most = f64x2.pmax(f64x2.pmax(most, one), other);
    gaps = v128.or(gaps, v128.or(f64x2.ne(one, one), f64x2.ne(other, other)));
    if (wholes)
      fractions = v128.or(
        fractions,
        v128.or(f64x2.lt(f64x2.floor(one), one), f64x2.lt(f64x2.floor(other), other)),
      );
    else if (v128.any_true(gaps)) break;
  }
  set(out, 0, min(low(least), high(least)));
  set(out, 1, max(low(most), high(most)));
  set(out, 2, <f64>v128.any_true(gaps));
  set(out, 3, <f64>!v128.any_true(fractions));
}

/**
 * The folded table of Viterbi and PMAP: row r holds, for each state, the pair of log-densities at positions r and
 * n − 1 − r. With `plain`, their exponentials. Returns false if an observation is impossible in every state.
 */
export function foldTable(source: Source, y: usize, length: i32, plain: bool, out: usize): bool {
  if (source.growth !== 0) {
    foldGrowing(source, y, length, out);
    return true;
  }
  const half = (length + 1) >> 1;
  useSource(source);
  block.aheadStep = 8;
  block.behindStep = -8;
  for (let row = 0; row < half; row += BLOCK_ROWS) {
    block.rows = min(BLOCK_ROWS, half - row);
    block.ahead = y + 8 * row;
    block.behind = y + 8 * (length - 1 - row);
    if (!writeRows(source, source.kind, out)) return false;
    const end = out + 16 * block.rows * source.states;
    if (plain && source.kind !== LOOKUP) exponentiate(out, end);
    out = end;
  }
  return true;
}

/** What `sumTable` works on: the members of `CumulativeSums` in `decoders/cumulative-sums.ts`, and its constants. */
export class Summing {
  y: usize = 0;
  length: i32 = 0;
  sums: usize = 0;
  /** 0 if no density of zero is expected. */
  zeros: usize = 0;
  worstTerm: f64 = 0;
  zeroTerm: f64 = 0;
}

const totals = memory.data(16 * 256, 16);

/** Adds the block's rows, which begin at position `k`, to the totals. Returns whether it met a zero that it may not. */
// @specialise marking 0-1
function addRows(source: Source, job: Summing, marking: i32, stays: usize, k: i32): bool {
  const states = source.states;
  const length = <usize>job.length + 1;
  const none = both(-Infinity);
  const worst = both(job.worstTerm);
  const penalty = both(job.zeroTerm);
  let met = both(0);
  let row = source.rows;
  let first = job.sums + <usize>(k + 1) * states * 8;
  let marks = job.zeros + k;
  for (let rows = block.rows; rows > 0; rows--, row += 16 * states, first += 16 * states, marks += 2) {
    const second = first + 8 * states;
    // @unroll
    for (let i = 0; i < states; i++) {
      const logDensity = v128.load(row + 16 * i);
      const zero = f64x2.eq(logDensity, none);
      let terms = f64x2.pmax(logDensity, worst);
      if (marking) {
        terms = v128.bitselect(penalty, terms, zero);
        v128.store8_lane(marks + length * i, zero, 0);
        v128.store8_lane(marks + length * i, zero, 8, 1);
      } else met = v128.or(met, zero);
      terms = f64x2.add(terms, v128.load64_splat(stays + 8 * i));
      const afterFirst = f64x2.add(v128.load(16 * i, totals), terms);
      const afterSecond = f64x2.add(afterFirst, swap(terms));
      v128.store(16 * i, afterSecond, totals);
      v128.store64_lane(first + 8 * i, afterFirst, 0);
      v128.store64_lane(second + 8 * i, afterSecond, 0);
    }
  }
  return v128.any_true(met);
}

/**
 * Carries the cumulative sums on from position `start` up to `end`, in one regime whose log pᵢᵢ are `stays`. It may
 * write one row too many. Returns false if it met a density of zero that it has no `zeros` for.
 */
export function sumTable(source: Source, job: Summing, stays: usize, start: i32, end: i32): bool {
  const states = source.states;
  useSource(source);
  for (let i = 0; i < states; i++) v128.store(16 * i, f64x2.splat(get(job.sums, start * states + i)), totals);
  block.aheadStep = block.behindStep = 16;
  for (let k = start; k < end; k += 2 * block.rows) {
    // An odd position at the end makes a row with itself.
    block.rows = max(min(BLOCK_ROWS, (end - k) >> 1), 1);
    block.ahead = job.y + 8 * k;
    block.behind = job.y + 8 * min(k + 1, end - 1);
    if (!writeRows(source, source.kind, source.rows)) return false;
    if (addRows(source, job, <i32>(job.zeros !== 0), stays, k)) return false;
  }
  return true;
}

/** As `sumTable` for a whole series and two NORMAL states, but only the one column S₁ − S₀. */
export function sumNormalTwo(source: Source, job: Summing, stays: usize): bool {
  const y = job.y;
  const length = job.length;
  useSource(source);
  const least = both(job.worstTerm);
  const most = both(-job.worstTerm);
  const offset = f64x2.sub(v128.load(bells, 96), v128.load(bells, 32));
  const drift = both(get(stays, 1) - get(stays, 0));
  let faults = both(0);
  let total = 0.0;
  for (let k = 0, out = job.sums; k < length; k += 2, out += 16) {
    const pair = k + 1 < length ? v128.load(y + 8 * <usize>k) : f64x2.splat(get(y, k));
    const lead = v128.and(
      f64x2.add(f64x2.sub(squareAt(pair, 0), squareAt(pair, 1)), offset),
      f64x2.eq(pair, pair),
    );
    faults = v128.or(faults, f64x2.sub(lead, lead));
    const terms = f64x2.add(f64x2.pmin(f64x2.pmax(lead, least), most), drift);
    store<f64>(out, (total += low(terms)), 8);
    store<f64>(out, (total += high(terms)), 16);
  }
  return !v128.any_true(faults);
}

/** Turns a table of two columns into the one column of their differences. */
export function subtractColumns(table: usize, rows: i32): void {
  for (let k = 0; k < rows; k++) set(table, k, get(table, 2 * k + 1) - get(table, 2 * k));
}
