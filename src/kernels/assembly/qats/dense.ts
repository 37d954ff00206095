// The probes of `probes.ts` for any chain, one at a time and at O(m²).
import { get, getInt, high, larger, low, set } from '../tables';
import { DENSE, Sums, bounds, head, isOpen, rowAt, spareRow, switchesAt, tail } from './window';

/** Two segments from `start` up to `end`. Its own vector, which is `before` or `after`, follows it in memory. */
class Line {
  start: i32 = 0;
  end: i32 = 0;
  before: usize = 0;
  after: usize = 0;
}

const outer = memory.data(8 * 257, 16);
const bump = memory.data(16 + 8 * 257, 16);

/** Sets up the line on which k₁, if it is `vertical`, or else k₂ is fixed at `k`. */
export function aimDense(data: Sums, vertical: i32, address: usize, k: i32): void {
  const states = data.chain.states;
  const left = getInt(bounds, 0);
  const end = getInt(bounds, 1);
  const own = address + 16;
  const line = changetype<Line>(address);
  line.start = vertical ? k : left;
  line.end = vertical ? end : k;
  line.before = vertical ? own : head;
  line.after = vertical || k === end ? tail : own;
  if (k === end) return;
  const row = rowAt(data, DENSE, k, spareRow);
  const switches = switchesAt(data, k);
  for (let i = 0; i < states; i++) {
    if (vertical) set(outer, i, isOpen(data, left, k, i) ? get(head, i) + get(row, i) : -Infinity);
    else set(outer, i, isOpen(data, k, end, i) ? get(tail, i) - get(row, i) : -Infinity);
  }
  for (let j = 0; j < states; j++) {
    let best = -Infinity;
    for (let i = 0; i < states; i++) {
      best = larger(best, get(outer, i) + get(switches, vertical ? i * states + j : j * states + i));
    }
    set(own, j, vertical ? best - get(row, j) : best + get(row, j));
  }
  set(own, states, -Infinity);
}

/** A probe along a line; or H³(k, k + 1), which is one on the vertical line through k. */
// @inline
export function probeDense(data: Sums, diagonal: i32, address: usize, k: i32): f64 {
  if (diagonal) aimDense(data, 1, (address = bump), k++);
  const line = changetype<Line>(address);
  const states = data.chain.states;
  const rowBytes = <usize>states * 8;
  const before = line.before;
  const after = line.after;
  const row = rowAt(data, DENSE, k, spareRow);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(at, f64x2.sub(v128.load(after + at), v128.load(row + at)), outer);
  }
  if (data.earliest)
    for (let j = 0; j < states; j++) if (!isOpen(data, k, line.end, j)) set(outer, j, -Infinity);
  let best = f64x2.splat(-Infinity);
  let switches = switchesAt(data, k);
  for (let i = 0; i < states; i++, switches += rowBytes) {
    if (!isOpen(data, line.start, k, i)) continue;
    let onward = f64x2.add(v128.load(switches), v128.load(outer));
    for (let at: usize = 16; at < rowBytes; at += 16) {
      onward = f64x2.pmax(onward, f64x2.add(v128.load(switches + at), v128.load(at, outer)));
    }
    best = f64x2.pmax(best, f64x2.add(onward, f64x2.splat(get(before, i) + get(row, i))));
  }
  return larger(low(best), high(best));
}
