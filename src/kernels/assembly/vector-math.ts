// exp and log over whole tables, two doubles at a time, good to a few units in the last place. WebAssembly has
// neither, and a call to the scalar ones would cost more than a decoder's whole step.
import { ROUNDER, both, bothInt, get, set } from './tables';

/** The least relative density, and what follows from it, as in `hmm/forward-backward.ts`, which explains all three. */
export const FLOOR = 1e-100;
export const TRUSTED = 1e-70;
export const NEGLIGIBLE = 1e-20;
const LOG_FLOOR = -230.25850929940458;

const STEPS = 1024;
/** 2^(j / STEPS), with j taken off the bits where `exponentiate` adds it back along with the exponent. */
const powers = memory.data(8 * STEPS, 16);

/**
 * Replaces each x ≤ 0 from `start` up to `end` by exp(x), at least FLOOR. With x = (k / STEPS)·ln 2 + r, the
 * factor 2^(k / STEPS) comes from the table and the exponent bits, and |r| < 0.00034 needs four terms.
 */
export function exponentiate(start: usize, end: usize): void {
  if (get(powers, 0) === 0) {
    for (let j = 0; j < STEPS; j++) {
      set(powers, j, reinterpret<f64>(reinterpret<i64>(Math.pow(2, <f64>j / STEPS)) - ((<i64>j) << 42)));
    }
  }
  const least = both(LOG_FLOOR);
  const perStep = both(STEPS / Math.LN2);
  const rounder = both(ROUNDER);
  const stepHigh = both(0.6931471803691238 / STEPS);
  const stepLow = both(1.9082149292705877e-10 / STEPS);
  const half = both(0.5);
  const sixth = both(1.0 / 6);
  for (let at = start; at < end; at += 16) {
    const x = f64x2.pmax(v128.load(at), least);
    const bits = f64x2.add(f64x2.mul(x, perStep), rounder);
    const k = f64x2.sub(bits, rounder);
    const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, stepHigh)), f64x2.mul(k, stepLow));
    let power = v128.load64_zero(powers + ((i32x4.extract_lane(bits, 0) & (STEPS - 1)) << 3));
    power = v128.load64_lane(powers + ((i32x4.extract_lane(bits, 2) & (STEPS - 1)) << 3), power, 1);
    power = i64x2.add(power, i64x2.shl(bits, 42));
    const excess = f64x2.add(r, f64x2.mul(f64x2.mul(r, r), f64x2.add(half, f64x2.mul(r, sixth))));
    v128.store(at, f64x2.add(power, f64x2.mul(power, excess)));
  }
}

const ANCHORS = 512;
/** The bits of a double below those that tell the anchors apart. */
const ANCHOR_SHIFT = 43;
/** 1/c and log c, for anchors c from 0.75 up to 1.5 whose bits are evenly spaced. One of them is 1. */
const anchors = memory.data(16 * ANCHORS, 16);

/**
 * Replaces each normal, positive x from `start` up to `end` by log(x). With x = 2^e·c·(1 + r) for the nearest anchor
 * c, |r| < 0.001 needs five terms.
 */
export function takeLogarithms(start: usize, end: usize): void {
  const first = reinterpret<i64>(0.75);
  if (get(anchors, 0) === 0) {
    for (let j = 0; j < ANCHORS; j++) {
      const anchor = reinterpret<f64>(first + ((<i64>j) << ANCHOR_SHIFT));
      v128.store(16 * j, f64x2(1 / anchor, Math.log(anchor)), anchors);
    }
  }
  const shift = bothInt(reinterpret<i64>(1.0) - first + ((<i64>1) << (ANCHOR_SHIFT - 1)));
  const mask = bothInt((<i64>(ANCHORS - 1)) << ANCHOR_SHIFT);
  const lowest = both(0.75);
  const one = both(1);
  const twoTo52 = both(4503599627370496.0);
  const bias = both(4503599627370496.0 + 1023);
  for (let at = start; at < end; at += 16) {
    const x = v128.load(at);
    const shifted = i64x2.add(x, shift);
    const exponent = i64x2.shr_u(shifted, 52);
    const index = v128.and(shifted, mask);
    const offsets = i64x2.shr_u(index, ANCHOR_SHIFT - 4);
    const ahead = v128.load(i32x4.extract_lane(offsets, 0), anchors);
    const behind = v128.load(i32x4.extract_lane(offsets, 2), anchors);
    const excess = f64x2.sub(i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), one), i64x2.add(index, lowest));
    const r = f64x2.mul(excess, v128.shuffle<f64>(ahead, behind, 0, 2));
    const square = f64x2.mul(r, r);
    const near = f64x2.add(v128.load(terms), f64x2.mul(r, v128.load(terms, 16)));
    const far = f64x2.add(v128.load(terms, 32), f64x2.mul(r, v128.load(terms, 48)));
    const series = f64x2.add(r, f64x2.mul(square, f64x2.add(near, f64x2.mul(square, far))));
    const twos = f64x2.mul(f64x2.sub(v128.or(exponent, twoTo52), bias), v128.load(terms, 64));
    v128.store(at, f64x2.add(f64x2.add(twos, v128.shuffle<f64>(ahead, behind, 1, 3)), series));
  }
}

/** The coefficients of r² to r⁵, and log 2, each in both lanes. */
const terms = memory.data<f64>(
  [-0.5, -0.5, 1.0 / 3, 1.0 / 3, -0.25, -0.25, 0.2, 0.2, Math.LN2, Math.LN2],
  16,
);
