// What the QATS kernels share: the data, and the window under examination.
//
// `sums` is the table S of `decoders/cumulative-sums.ts`, position-major, so a probe reads one row. Where the
// log-densities are polynomials, it holds only the running sums of z, or of z and z², and a row is worked out. With
// wᵢⱼ(k) = log pᵢⱼ − log pⱼⱼ, a path on left..right that is in state i before k and in j from k on scores
//
//     head(i) + Sᵢ(k) + wᵢⱼ(k) + tail(j) − Sⱼ(k),
//
// where head(i) is the entry into i less Sᵢ(left), and tail(j) = Sⱼ(right + 1).
import { Chain, matrixOf, regimeAt } from '../chain';
import { Polynomial, curvatures, intercepts, slopes } from '../polynomial';
import { get, getInt } from '../tables';

/** Two states and no barriers: `sums` holds only S₁ − S₀, which shifts all scores of a window alike. */
export const TWO = 0;
/** Equally likely switches and no barriers: a probe is O(m). */
export const EVEN = 1;
/** Anything else: a probe is O(m²). */
export const DENSE = 2;
/** What EVEN becomes in the searches, with a polynomial of degree 1 or 2. */
export const LINEAR = 3;
export const QUADRATIC = 4;

/** The linearised data. `chain` holds w in place of the matrices, with −∞ for i = j, and the entry at position 0. */
export class Sums {
  kind: i32 = 0;
  length: i32 = 0;
  sums: usize = 0;
  /** Each is 0 if there are no such zeros. */
  earliest: usize = 0;
  zeros: usize = 0;
  /** Per regime, m values: w for staying, which is 0, or −∞ where pᵢᵢ = 0. */
  stays: usize = 0;
  chain: Chain = changetype<Chain>(0);
  polynomial: Polynomial = changetype<Polynomial>(0);
}

/** Both have one entry more than there are states: −∞, which masks the spare lane of an odd m. */
export const head = memory.data(8 * 257, 16);
export const tail = memory.data(8 * 257, 16);

/** The window's first position, and the one after its last. */
export const bounds = memory.data(8, 8);

/** Room for two rows that are worked out. */
export const spareRow = memory.data(8 * 256, 16);
export const otherSpareRow = memory.data(8 * 256, 16);

/** S(k) for a pair of states: from the row at `entry`, or with a polynomial from the running sums there and k. */
// @inline
export function statesAt(degree: i32, entry: usize, count: v128, pair: i32): v128 {
  if (degree === 0) return v128.load(entry + 16 * pair);
  const linear = f64x2.mul(v128.load64_splat(entry), v128.load(16 * pair, slopes));
  const sums = f64x2.add(f64x2.mul(count, v128.load(16 * pair, intercepts)), linear);
  return degree === 1
    ? sums
    : f64x2.add(sums, f64x2.mul(v128.load64_splat(entry, 8), v128.load(16 * pair, curvatures)));
}

/** The address of the row S(k): in the table, or else in `spare`. Its spare lane is finite. */
// @inline
export function rowAt(data: Sums, kind: i32, k: i32, spare: usize): usize {
  if (kind === TWO) {
    v128.store(spare, v128.load64_lane(data.sums + <usize>k * 8, f64x2.splat(0), 1));
    return spare;
  }
  const degree = kind === LINEAR ? 1 : kind === QUADRATIC ? 2 : kind === EVEN ? 0 : data.polynomial.degree;
  if (degree === 0) return data.sums + <usize>(k * data.chain.states) * 8;
  const entry = data.sums + <usize>(k * degree) * 8;
  const count = f64x2.splat(<f64>k);
  let pair = 0;
  do v128.store(spare + 16 * pair, statesAt(degree, entry, count, pair));
  while (2 * ++pair < data.chain.states);
  return spare;
}

/** The kind for which the searches have a copy. */
// @inline
export function kindOf(data: Sums): i32 {
  return data.polynomial.degree > 0 && data.kind === EVEN ? DENSE + data.polynomial.degree : data.kind;
}

/** The first position from `start` up to `end` at which `state` has a penalised zero, or `end`. */
export function firstZero(data: Sums, start: i32, end: i32, state: i32): i32 {
  const marks = data.zeros + <usize>state * (data.length + 1);
  for (; start < end; start += 16) {
    const found = i8x16.bitmask(v128.load(marks + start));
    if (found) return min(start + ctz(found), end);
  }
  return end;
}

/** Whether a segment in `state` from `start` up to `end` meets no barrier. */
// @inline
export function isOpen(data: Sums, start: i32, end: i32, state: i32): bool {
  return data.earliest === 0 || start >= getInt(data.earliest, end * data.chain.states + state);
}

/** The table w for a switch into position `k`. */
// @inline
export function switchesAt(data: Sums, k: i32): usize {
  const chain = data.chain;
  return chain.regimes > 1 ? matrixOf(chain, regimeAt(chain, k)) : chain.matrices;
}

/** What it costs to be in `state` at `k`, after `previous`, beyond what the sums hold. */
// @inline
export function entryInto(data: Sums, k: i32, previous: i32, state: i32): f64 {
  const chain = data.chain;
  if (k === 0) return get(chain.initial, state);
  if (state !== previous) return get(switchesAt(data, k), previous * chain.states + state);
  return get(data.stays, (chain.regimes > 1 ? regimeAt(chain, k) * chain.states : 0) + state);
}
