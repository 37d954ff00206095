// exp and log over whole tables, two doubles at a time, good to a few units in the last place. WebAssembly has
// neither, and a call to the scalar ones would cost more than a decoder's whole step.
import { both, bothInt, get, set } from './tables';

/** The least relative density, as in `hmm/forward-backward.ts`. */
export const FLOOR = 1e-100;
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
  // Adding 1.5·2⁵² rounds to a whole number, which then stands in the low bits.
  const rounder = both(6755399441055744.0);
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

/**
 * Replaces each normal, positive x from `start` up to `end` by log(x). With x = 2^e·f and f within √2 of 1,
 * log f = 2·atanh(s) for s = (f − 1)/(f + 1), whose series needs ten terms.
 */
export function takeLogarithms(start: usize, end: usize): void {
  const one = both(1);
  const shift = bothInt(reinterpret<i64>(1.0) - reinterpret<i64>(Math.SQRT1_2));
  const twoTo52 = both(4503599627370496.0);
  const bias = both(4503599627370496.0 + 1023);
  const ln2 = both(Math.LN2);
  for (let at = start; at < end; at += 16) {
    const x = v128.load(at);
    const exponent = i64x2.shr_u(i64x2.add(x, shift), 52);
    const f = i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), one);
    const s = f64x2.div(f64x2.sub(f, one), f64x2.add(f, one));
    const z = f64x2.mul(s, s);
    let series = v128.load64_splat(atanhTerms, 72);
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 64));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 56));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 48));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 40));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 32));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 24));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 16));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms, 8));
    series = f64x2.add(f64x2.mul(series, z), v128.load64_splat(atanhTerms));
    const e = f64x2.sub(v128.or(exponent, twoTo52), bias);
    v128.store(at, f64x2.add(f64x2.mul(e, ln2), f64x2.mul(s, series)));
  }
}

const atanhTerms = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);
