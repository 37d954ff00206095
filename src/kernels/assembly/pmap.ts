// The scaled forward–backward recursions on the folded table of densities of `prepare.ts`. Both have the form
//
//     share(i) = arriving(i)·density(i),   next arriving(j) = Σᵢ share(i)·weight(i, j),
//
// so lane 0 runs forwards while lane 1 runs backwards. On the way in to the middle, `arriving` is stored in
// `stored`, a table like the input. There the lanes swap, and on the way out each meets what the other stored:
// the product share·stored is the posterior, up to a factor per position. With `keep` it is left in `stored`.
import { Chain, foldMatrices, forgetFolded } from './chain';
import { both, bothInt, get, high, low, swap } from './tables';
import { FLOOR, TRUSTED } from './vector-math';

/** `pmapTwo` and `pmapEven` rescale only when a sum falls below this, which keeps the division off the critical path. */
const RESCALE_BELOW = 1e-30;

const shares = memory.data(16 * 256, 16);
const arriving = memory.data(16 * 256, 16);

function begin(chain: Chain, out: usize): void {
  for (let i = 0; i < chain.states; i++) v128.store(out + 16 * i, f64x2(get(chain.initial, i), 1));
}

function swapLanes(table: usize, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) v128.store(table + at, swap(v128.load(table + at)));
}

// @inline
function writeStates(path: usize, length: i32, row: i32, states: v128): void {
  v128.store8_lane(path + length - 1 - row, states, 8);
  v128.store8_lane(path + row, states, 0);
}

/** Two states and no probability below 1e-30. The recursion stays in registers, and no state is ever lost. */
export function pmapTwo(
  chain: Chain,
  table: usize,
  length: i32,
  stored: usize,
  keep: bool,
  path: usize,
): bool {
  const stay0 = both(get(chain.matrices, 0));
  const stay1 = both(get(chain.matrices, 3));
  const small = both(RESCALE_BELOW);
  let up = f64x2(get(chain.matrices, 1), get(chain.matrices, 2));
  let down = swap(up);
  let arrived0 = f64x2(get(chain.initial, 0), 1);
  let arrived1 = f64x2(get(chain.initial, 1), 1);
  let at: usize = 0;
  // Two passes through one loop: `stride` is 32 on the way in and −32 on the way out.
  for (let stride = 32; stride >= -32; stride -= 64) {
    for (let left = stride > 0 ? length >> 1 : (length + 1) >> 1; left > 0; left--, at += stride) {
      const share0 = f64x2.mul(arrived0, v128.load(table + at));
      const share1 = f64x2.mul(arrived1, v128.load(table + at, 16));
      if (stride < 0) {
        arrived0 = f64x2.mul(share0, v128.load(stored + at));
        arrived1 = f64x2.mul(share1, v128.load(stored + at, 16));
        writeStates(path, length, left - 1, i64x2.shr_u(f64x2.lt(arrived0, arrived1), 63));
      }
      if (stride > 0 || keep) {
        v128.store(stored + at, arrived0);
        v128.store(stored + at, arrived1, 16);
      }
      arrived0 = f64x2.add(f64x2.mul(share0, stay0), f64x2.mul(share1, down));
      arrived1 = f64x2.add(f64x2.mul(share1, stay1), f64x2.mul(share0, up));
      const sum = f64x2.add(share0, share1);
      if (!i64x2.bitmask(f64x2.lt(sum, small))) continue;
      arrived0 = f64x2.div(arrived0, sum);
      arrived1 = f64x2.div(arrived1, sum);
    }
    if (stride < 0) break;
    if (length & 1) {
      v128.store(stored + at, arrived0);
      v128.store(stored + at, arrived1, 16);
    } else at -= 32;
    arrived0 = swap(arrived0);
    arrived1 = swap(arrived1);
    up = swap(up);
    down = swap(down);
  }
  return true;
}

/**
 * Equally likely switches, each at most as likely as staying, and no probability below 1e-30. Then
 * arriving(j) = extra·share(j) + inflow, with one inflow for all states: a step is O(m), and no state is ever lost.
 */
export function pmapEven(
  chain: Chain,
  table: usize,
  length: i32,
  stored: usize,
  keep: bool,
  path: usize,
): bool {
  return smoothEven(chain, table, length, stored, <i32>keep, path);
}

// @specialise keep 0-1
function smoothEven(chain: Chain, table: usize, length: i32, stored: usize, keep: i32, path: usize): bool {
  const states = chain.states;
  const rowBytes = <usize>states * 16;
  const move = both(get(chain.matrices, 1));
  const stay = f64x2.sub(f64x2.splat(get(chain.matrices, 0)), move);
  const small = both(RESCALE_BELOW);
  const one = bothInt(1);
  const zero = both(0);
  let extra = f64x2.splat(1);
  let inflow = zero;
  begin(chain, shares);
  for (let row = 0; row < (length + 1) >> 1; row++, table += rowBytes, stored += rowBytes) {
    let sum = zero;
    if (row === length >> 1) {
      // The middle of an odd n is stored here and stepped over on the way out.
      for (let at: usize = 0; at < rowBytes; at += 16)
        v128.store(stored + at, f64x2.add(f64x2.mul(v128.load(at, shares), extra), inflow));
      continue;
    }
    // @unroll
    for (let i = 0; i < states; i++) {
      const arrived = f64x2.add(f64x2.mul(v128.load(16 * i, shares), extra), inflow);
      const share = f64x2.mul(arrived, v128.load(table + 16 * i));
      v128.store(stored + 16 * i, arrived);
      v128.store(16 * i, share, shares);
      sum = i === 0 ? share : f64x2.add(sum, share);
    }
    extra = stay;
    inflow = f64x2.mul(move, sum);
    if (i64x2.bitmask(f64x2.lt(sum, small))) {
      extra = f64x2.div(stay, sum);
      inflow = move;
    }
  }
  swapLanes(shares, rowBytes);
  extra = swap(extra);
  inflow = swap(inflow);
  for (let row = (length - 1) >> 1; row >= 0; row--) {
    table -= rowBytes;
    stored -= rowBytes;
    let sum = zero;
    let top = zero;
    let winner = zero;
    let index = one;
    // @unroll
    for (let i = 0; i < states; i++) {
      const arrived = f64x2.add(f64x2.mul(v128.load(16 * i, shares), extra), inflow);
      const share = f64x2.mul(arrived, v128.load(table + 16 * i));
      v128.store(16 * i, share, shares);
      sum = i === 0 ? share : f64x2.add(sum, share);
      const posterior = f64x2.mul(share, v128.load(stored + 16 * i));
      if (keep) v128.store(stored + 16 * i, posterior);
      if (i > 0) {
        winner = i32x4.max_u(winner, v128.and(f64x2.lt(top, posterior), index));
        index = i64x2.add(index, one);
      }
      top = i === 0 ? posterior : f64x2.pmax(top, posterior);
    }
    writeStates(path, length, row, winner);
    extra = stay;
    inflow = f64x2.mul(move, sum);
    if (i64x2.bitmask(f64x2.lt(sum, small))) {
      extra = f64x2.div(stay, sum);
      inflow = move;
    }
  }
  return true;
}

/** arriving = shares × the folded matrix, over `sum`. The division runs beside the products, not before them. */
// @inline
function advance(weights: usize, states: i32, unit: v128, sum: v128): void {
  const scale = f64x2.div(unit, sum);
  for (let to = 0; to < 16 * states; to += 16, weights += 16 * states) {
    let total = unit;
    // @unroll
    for (let from = 0; from < states; from++) {
      const part = f64x2.mul(v128.load(16 * from, shares), v128.load(weights + 16 * from));
      total = from === 0 ? part : f64x2.add(total, part);
    }
    v128.store(to, f64x2.mul(total, scale), arriving);
  }
}

/** Any chain, at O(m²) a step. Returns false if the floor may have changed the result. */
export function pmapDense(
  chain: Chain,
  table: usize,
  length: i32,
  stored: usize,
  keep: bool,
  path: usize,
): bool {
  const rowBytes = <usize>chain.states * 16;
  const changing = chain.regimes > 1;
  const floor = both(FLOOR);
  const one = bothInt(1);
  const zero = both(0);
  const unit = both(1);
  let lowest = unit;
  begin(chain, arriving);
  forgetFolded();
  for (let row = 0; row < (length + 1) >> 1; row++, table += rowBytes, stored += rowBytes) {
    let sum = zero;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const arrived = v128.load(at, arriving);
      const share = f64x2.pmax(f64x2.mul(arrived, v128.load(table + at)), floor);
      v128.store(stored + at, arrived);
      v128.store(at, share, shares);
      sum = f64x2.add(sum, share);
    }
    if (row === length >> 1) continue;
    if (changing || row === 0) foldMatrices(chain, 0, row + 1, length - 1 - row);
    advance(chain.folded, chain.states, unit, sum);
  }
  swapLanes(arriving, rowBytes);
  forgetFolded();
  foldMatrices(chain, 1, 0, 0);
  for (let row = (length - 1) >> 1; row >= 0; row--) {
    table -= rowBytes;
    stored -= rowBytes;
    let sum = zero;
    let top = zero;
    let winner = zero;
    let index = zero;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const unfloored = f64x2.mul(v128.load(at, arriving), v128.load(table + at));
      const share = f64x2.pmax(unfloored, floor);
      v128.store(at, share, shares);
      sum = f64x2.add(sum, share);
      const posterior = f64x2.mul(share, v128.load(stored + at));
      if (keep) v128.store(stored + at, posterior);
      winner = i32x4.max_u(winner, v128.and(f64x2.lt(top, posterior), index));
      top = f64x2.pmax(top, posterior);
      index = i64x2.add(index, one);
    }
    writeStates(path, length, row, winner);
    lowest = f64x2.pmin(lowest, top);
    if (changing) foldMatrices(chain, 1, length - row, row);
    advance(chain.folded, chain.states, unit, sum);
  }
  return low(lowest) > TRUSTED && high(lowest) > TRUSTED;
}
