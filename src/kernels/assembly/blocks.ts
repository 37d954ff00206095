// Viterbi with switches only at chosen cuts, on the cumulative sums of `qats/window.ts`. Block b runs from cuts[b] up
// to cuts[b + 1]. Row b of `scores` holds u(j): the best score of being in j in block b, less Sⱼ. Staying leaves u as
// it is, so a block costs one row of S however long it is:
//
//     u(j) ← max(u(j), max over i ≠ j of u(i) + Sᵢ(cut) + wᵢⱼ − Sⱼ(cut)).
//
// There are no back-pointers: a state whose u changed has switched, and only then is its origin looked for.
// Rows are padded to an even length with −∞.
import { usePolynomial } from './polynomial';
import {
  DENSE,
  EVEN,
  Sums,
  TWO,
  entryInto,
  isOpen,
  otherSpareRow,
  rowAt,
  spareRow,
  switchesAt,
} from './qats/window';
import { both, get, getInt, larger, set, swap } from './tables';

/** The score of having spent the block from `start` up to `end` in `state`. `sums` is the row S(end). */
// @inline
function reached(data: Sums, row: usize, sums: usize, start: i32, end: i32, state: i32): f64 {
  return isOpen(data, start, end, state) ? get(row, state) + get(sums, state) : -Infinity;
}

/** u(state) after staying through the cut at `end`. */
// @inline
function stayed(data: Sums, row: usize, start: i32, end: i32, state: i32): f64 {
  if (data.earliest === 0) return get(row, state);
  return isOpen(data, start, end, state) ? get(row, state) + entryInto(data, end, state, state) : -Infinity;
}

function forwardTwo(data: Sums, cuts: usize, blocks: i32, row: usize): void {
  const sums = data.sums;
  const costs = f64x2(get(data.chain.matrices, 2), get(data.chain.matrices, 1));
  const signs = f64x2(1, -1);
  let u = v128.load(row);
  for (let block = 1; block < blocks; block++) {
    const lead = f64x2.mul(v128.load64_splat(sums + <usize>getInt(cuts, block) * 8), signs);
    u = f64x2.pmax(u, f64x2.add(swap(u), f64x2.add(costs, lead)));
    v128.store((row += 16), u);
  }
}

/** Switching must cost more than staying, so that the best state never comes from itself. */
function forwardEven(data: Sums, cuts: usize, blocks: i32, row: usize, rowBytes: usize): void {
  const states = data.chain.states;
  const cost = both(get(data.chain.matrices, 1));
  const none = both(-Infinity);
  const lastCost = states & 1 ? f64x2.replace_lane(cost, 1, -Infinity) : cost;
  for (let block = 1; block < blocks; block++, row += rowBytes) {
    const sums = rowAt(data, DENSE, getInt(cuts, block), spareRow);
    let best = none;
    let at: usize = 0;
    do best = f64x2.pmax(best, f64x2.add(v128.load(row + at), v128.load(sums + at)));
    while ((at += 16) < rowBytes);
    best = f64x2.pmax(best, swap(best));
    let switched = f64x2.add(best, lastCost);
    best = f64x2.add(best, cost);
    do {
      at -= 16;
      v128.store(
        row + rowBytes + at,
        f64x2.pmax(v128.load(row + at), f64x2.sub(switched, v128.load(sums + at))),
      );
      switched = best;
    } while (at);
  }
}

const arrivals = memory.data(8 * 256, 16);

function forwardDense(data: Sums, cuts: usize, blocks: i32, row: usize, rowBytes: usize): void {
  const states = data.chain.states;
  for (let block = 1; block < blocks; block++, row += rowBytes) {
    const start = getInt(cuts, block - 1);
    const end = getInt(cuts, block);
    const switches = switchesAt(data, end);
    const sums = rowAt(data, DENSE, end, spareRow);
    for (let i = 0; i < states; i++) set(arrivals, i, reached(data, row, sums, start, end, i));
    for (let j = 0; j < states; j++) {
      let best = -Infinity;
      for (let i = 0; i < states; i++) best = larger(best, get(arrivals, i) + get(switches, i * states + j));
      set(row + rowBytes, j, larger(stayed(data, row, start, end, j), best - get(sums, j)));
    }
  }
}

/** The best state for the block that ends at `end`, given the `next` state, or −1 at the series' end; −1 if none. */
function origin(data: Sums, row: usize, start: i32, end: i32, next: i32): i32 {
  const states = data.chain.states;
  const switches = switchesAt(data, end);
  const sums = rowAt(data, data.kind === TWO ? TWO : DENSE, end, spareRow);
  let best = -Infinity;
  let state = -1;
  for (let i = 0; i < states; i++) {
    const score = reached(data, row, sums, start, end, i) + (next < 0 ? 0 : get(switches, i * states + next));
    if (score <= best) continue;
    best = score;
    state = i;
  }
  return state;
}

/** Writes the best state of each block to `out`. Returns false if no path that switches only at cuts is possible. */
export function blockViterbi(data: Sums, cuts: usize, blocks: i32, scores: usize, out: usize): bool {
  const states = data.chain.states;
  const rowBytes = <usize>((states + 1) & ~1) * 8;
  usePolynomial(data.polynomial, states);
  store<f64>(scores + rowBytes - 8, -Infinity);
  memory.copy(scores, data.chain.initial, 8 * states);
  if (data.kind === TWO) forwardTwo(data, cuts, blocks, scores);
  else if (data.kind === EVEN && get(data.chain.matrices, 1) < -1e-3)
    forwardEven(data, cuts, blocks, scores, rowBytes);
  else forwardDense(data, cuts, blocks, scores, rowBytes);
  let row = scores + <usize>(blocks - 1) * rowBytes;
  let state = origin(data, row, getInt(cuts, blocks - 1), data.length, -1);
  if (state < 0) return false;
  for (let block = blocks - 1; block > 0; block--) {
    store<u8>(out + block, <u8>state);
    const score = get(row, state);
    row -= rowBytes;
    const start = getInt(cuts, block - 1);
    const end = getInt(cuts, block);
    if (score !== stayed(data, row, start, end, state)) state = origin(data, row, start, end, state);
  }
  store<u8>(out, <u8>state);
  return true;
}

/** For each block, by how much its state's sum beats that of the best other state. */
export function blockMargins(data: Sums, cuts: usize, blocks: i32, chosen: usize, margins: usize): void {
  const states = data.chain.states;
  const table = data.sums;
  if (data.kind === TWO) {
    for (let block = 0; block < blocks; block++) {
      const lead = get(table, getInt(cuts, block + 1)) - get(table, getInt(cuts, block));
      set(margins, block, load<u8>(chosen + block) ? lead : -lead);
    }
    return;
  }
  const none = both(-Infinity);
  const two = i64x2.splat(2);
  const count = i64x2.splat(states);
  let end = rowAt(data, DENSE, 0, otherSpareRow);
  for (let block = 0; block < blocks; block++) {
    const start = end;
    end = rowAt(data, DENSE, getInt(cuts, block + 1), block & 1 ? otherSpareRow : spareRow);
    const state = <i32>load<u8>(chosen + block);
    const own = i64x2.splat(state);
    let rival = none;
    for (
      let at: usize = 0, index = i64x2(0, 1);
      at < <usize>states * 8;
      at += 16, index = i64x2.add(index, two)
    ) {
      const other = v128.andnot(i64x2.lt_s(index, count), i64x2.eq(index, own));
      rival = f64x2.pmax(
        rival,
        v128.bitselect(f64x2.sub(v128.load(end + at), v128.load(start + at)), none, other),
      );
    }
    set(
      margins,
      block,
      get(end, state) - get(start, state) - f64x2.extract_lane(f64x2.pmax(rival, swap(rival)), 0),
    );
  }
}
