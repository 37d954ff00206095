// Normal noise by the ziggurat of Marsaglia and Tsang (2000), with 256 layers, on xoshiro256++ (Blackman and Vigna).
// One 64-bit draw serves 99% of the values: its low 8 bits pick the layer and its high 53 bits, which do not
// overlap them, give the signed value. The generator's state stays in registers, so all draws are made in one loop.
import { get, set } from './tables';

const LAYERS = 256;
/** Where the tail begins, and the area of each layer under exp(−x²/2). */
const TAIL = 3.6541528853610088;
const AREA = 0.004928673233974655;
const ONE_IN_2_52 = 1.0 / 4503599627370496.0;

/** The half-width of each layer, from the base up, and the density's height there. */
const widths = memory.data(8 * (LAYERS + 1), 16);
const heights = memory.data(8 * (LAYERS + 1), 16);

function buildLayers(): void {
  let width = TAIL;
  for (let layer = 1; layer <= LAYERS; layer++) {
    const height = Math.exp(-0.5 * width * width);
    set(widths, layer, width);
    set(heights, layer, height);
    width = layer < LAYERS - 1 ? Math.sqrt(-2 * Math.log(AREA / width + height)) : 0;
  }
  set(widths, 0, AREA / get(heights, 1));
}

/** The rare cases draw their further uniforms by SplitMix64, from a state of their own. */
let spare: u64 = 0;

/* eslint-disable no-loss-of-precision -- in AssemblyScript these literals are 64-bit integers */
function uniform(): f64 {
  spare += 0x9e3779b97f4a7c15;
  let bits = spare;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return (<f64>(<i64>((bits ^ (bits >> 31)) >> 12)) + 0.5) * ONE_IN_2_52;
}
/* eslint-enable no-loss-of-precision */

/** Settles a point outside its layer's core: a value from the tail, the point itself, or NaN to draw again. */
function settle(x: f64, layer: i32): f64 {
  if (layer === 0) {
    let excess: f64;
    do excess = -Math.log(uniform()) / TAIL;
    while (-2 * Math.log(uniform()) < excess * excess);
    return copysign(TAIL + excess, x);
  }
  const below = get(heights, layer);
  return below + uniform() * (get(heights, layer + 1) - below) < Math.exp(-0.5 * x * x) ? x : NaN;
}

/** out[k] = means[path[k]] + sds[path[k]]·Z for `length` positions. `seed` is 32 random bytes. */
export function drawNormals(
  seed: usize,
  path: usize,
  length: i32,
  means: usize,
  sds: usize,
  out: usize,
): void {
  if (get(widths, 0) === 0) buildLayers();
  let a = load<u64>(seed);
  let b = load<u64>(seed, 8);
  let c = load<u64>(seed, 16);
  let d = load<u64>(seed, 24) | 1;
  spare = a ^ rotl<u64>(c, 32);
  for (let k = 0; k < length;) {
    let x: f64;
    let layer: i32;
    // The inner loop holds no call, so nothing is spilled from the registers.
    do {
      const bits = rotl<u64>(a + d, 23) + a;
      const shifted = b << 17;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotl<u64>(d, 45);
      layer = (<i32>bits) & (LAYERS - 1);
      x = <f64>((<i64>bits) >> 11) * ONE_IN_2_52 * get(widths, layer);
      if (abs(x) >= get(widths, layer + 1)) break;
      const state = <i32>load<u8>(path + k);
      set(out, k, get(means, state) + get(sds, state) * x);
    } while (++k < length);
    if (k === length) break;
    x = settle(x, layer);
    if (isNaN(x)) continue;
    const state = <i32>load<u8>(path + k);
    set(out, k++, get(means, state) + get(sds, state) * x);
  }
}
