// Log-densities that are polynomials in z = y − centre, as `hmm/shortcuts.ts` declares them. They need no table:
// Viterbi works them out from y, and QATS's sums follow from the running sums of z and z².
import { both, get, set } from './tables';

/** Each list has m numbers. */
export class Polynomial {
  /** 1 or 2; or 0 for none, where a kernel reads a table. */
  degree: i32 = 0;
  intercepts: usize = 0;
  slopes: usize = 0;
  curvatures: usize = 0;
  centre: f64 = 0;
}

/** The coefficients in use. At a fixed address they take no register. A 0 follows, for the spare lane of an odd m. */
export const intercepts = memory.data(8 * 256, 16);
export const slopes = memory.data(8 * 256, 16);
export const curvatures = memory.data(8 * 256, 16);
/** The same three for each state in turn, each in both lanes. */
const pairs = memory.data(48 * 256, 16);

export function usePolynomial(polynomial: Polynomial, states: i32): void {
  for (let i = 0; i <= states && polynomial.degree > 0; i++) {
    set(intercepts, i, i < states ? get(polynomial.intercepts, i) : 0);
    set(slopes, i, i < states ? get(polynomial.slopes, i) : 0);
    set(curvatures, i, i < states ? get(polynomial.curvatures, i) : 0);
    v128.store(48 * i, f64x2.splat(get(intercepts, i)), pairs);
    v128.store(48 * i + 16, f64x2.splat(get(slopes, i)), pairs);
    v128.store(48 * i + 32, f64x2.splat(get(curvatures, i)), pairs);
  }
}

/** The log-densities in `state` of a pair of values of z. */
// @inline
export function evaluate(degree: i32, z: v128, state: i32): v128 {
  let factor = v128.load(48 * state + 16, pairs);
  if (degree === 2) factor = f64x2.add(factor, f64x2.mul(z, v128.load(48 * state + 32, pairs)));
  return f64x2.add(f64x2.mul(factor, z), v128.load(48 * state, pairs));
}

/** The same summed: over `counts` values whose sums are `firsts`, and whose squares' sums are `seconds`. */
// @inline
export function sumsOf(degree: i32, counts: v128, firsts: v128, seconds: v128, state: i32): v128 {
  const sums = f64x2.add(
    f64x2.mul(counts, v128.load(48 * state, pairs)),
    f64x2.mul(firsts, v128.load(48 * state + 16, pairs)),
  );
  return degree === 2 ? f64x2.add(sums, f64x2.mul(seconds, v128.load(48 * state + 32, pairs))) : sums;
}

/** Writes the n + 1 running sums of z to `out`. With degree 2 each is followed by that of z². */
export function runningSums(y: usize, length: i32, degree: i32, centre: f64, out: usize): void {
  const end = y + 8 * <usize>length;
  if (degree === 2) {
    let totals = both(0);
    for (v128.store(out, totals); y < end; y += 8) {
      const z = load<f64>(y) - centre;
      totals = f64x2.add(totals, f64x2(z, z * z));
      v128.store((out += 16), totals);
    }
    return;
  }
  // Two at a time, which halves the chain of additions. With an odd n it writes one sum too many.
  let total = 0.0;
  for (store<f64>(out, total); y < end; y += 16, out += 16) {
    const first = load<f64>(y) - centre;
    store<f64>(out, total + first, 8);
    store<f64>(out, (total += first + (load<f64>(y, 8) - centre)), 16);
  }
}
