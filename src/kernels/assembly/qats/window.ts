// What the QATS kernels share: the data, and the window under examination.
//
// `sums` is the table S of `decoders/cumulative-sums.ts`, position-major, so a probe reads one row. With
// wᵢⱼ(k) = log pᵢⱼ − log pⱼⱼ, a path on left..right that is in state i before k and in j from k on scores
//
//     head(i) + Sᵢ(k) + wᵢⱼ(k) + tail(j) − Sⱼ(k),
//
// where head(i) is the entry into i less Sᵢ(left), and tail(j) = Sⱼ(right + 1).
import { Chain, matrixOf, regimeAt } from '../chain';
import { get, getInt } from '../tables';

/** Two states and no zeros: `sums` holds only S₁ − S₀, which shifts all scores of a window alike. */
export const TWO = 0;
/** Equally likely switches and no zeros: a probe is O(m). */
export const EVEN = 1;
/** Anything else: a probe is O(m²). */
export const DENSE = 2;

/** The linearised data. `chain` holds w in place of the matrices, with −∞ for i = j, and the entry at position 0. */
export class Sums {
  kind: i32 = 0;
  length: i32 = 0;
  sums: usize = 0;
  /** 0 if there are no zeros. */
  earliest: usize = 0;
  /** Per regime, m values: w for staying, which is 0, or −∞ where pᵢᵢ = 0. */
  stays: usize = 0;
  chain: Chain = changetype<Chain>(0);
}

/** Both have one entry more than there are states: −∞, which masks the spare lane of an odd m. */
export const head = memory.data(8 * 257, 16);
export const tail = memory.data(8 * 257, 16);

/** Sᵢ(k). */
// @inline
export function sumAt(data: Sums, kind: i32, k: i32, state: i32): f64 {
  if (kind === TWO) return state ? get(data.sums, k) : 0;
  return get(data.sums, k * data.chain.states + state);
}

/** Whether a segment in `state` from `start` up to `end` meets no zero. */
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
