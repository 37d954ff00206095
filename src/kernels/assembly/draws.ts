// The samplers of `hmm/emissions/`, for a whole path at once. They take the same steps on the same stream, so they give
// the same bits. The stream is Brent's xor4096, whose state is 128 words, a Weyl counter and the latest word's index.
import { get, getInt, set, setInt } from './tables';

/** The kinds of sampler; the third draws symbols. */
const POISSON = 0;
const STUDENT = 1;

const words = memory.data(4 * 128, 16);
let weyl = 0;
let latest = 0;

// @inline
function next(): u32 {
  let far = getInt(words, (latest + 34) & 127);
  let near = getInt(words, (latest = (latest + 1) & 127));
  far ^= far << 13;
  near ^= near << 17;
  const word = far ^ (far >>> 15) ^ near ^ (near >>> 12);
  setInt(words, latest, word);
  weyl += 0x61c88647;
  return word + (weyl ^ (weyl >>> 16));
}

// @inline
function uniform(): f64 {
  let bits: i64;
  do bits = ((<i64>(next() >>> 11)) << 32) | (<i64>next());
  while (bits === 0);
  return <f64>bits * (1.0 / 9007199254740992.0);
}

/** Counts from here on are never accepted at the rates for which the kernel is called. */
const LOG_FACTORIALS = 1024;

/** `own` holds the rate and exp(−rate). */
// @inline
function drawCount(own: usize, logFactorials: usize): f64 {
  const rate = get(own, 0);
  let count = 0.0;
  if (rate < 10) {
    for (let left = uniform(), mass = get(own, 1); left > mass && mass > 0; mass *= rate / ++count)
      left -= mass;
    return count;
  }
  const b = 0.931 + 2.53 * Math.sqrt(rate);
  const a = -0.059 + 0.02483 * b;
  while (true) {
    const u = uniform() - 0.5;
    const v = uniform();
    const edge = 0.5 - abs(u);
    count = floor(((2 * a) / edge + b) * u + rate + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (edge < 0.013 && v > edge) || count >= LOG_FACTORIALS) continue;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (Math.log(height) <= count * Math.log(rate) - rate - get(logFactorials, <i32>count)) return count;
  }
}

/** `own` holds the mean, the scale and the degrees of freedom. */
// @inline
function drawStudent(own: usize): f64 {
  let u: f64;
  let radius: f64;
  do {
    u = 2 * uniform() - 1;
    const v = 2 * uniform() - 1;
    radius = u * u + v * v;
  } while (!(radius < 1 && radius > 0));
  const df = get(own, 2);
  return (
    get(own, 0) + get(own, 1) * (u * Math.sqrt((df * (Math.exp((-2 * Math.log(radius)) / df) - 1)) / radius))
  );
}

/** `own` holds the sum of the probabilities, and then each symbol's. */
// @inline
function drawSymbol(own: usize, symbols: i32): f64 {
  let left = uniform() * get(own, 0);
  let drawn = 0;
  for (let symbol = 1; symbol <= symbols && left >= 0; symbol++) {
    if (get(own, symbol) > 0) drawn = symbol;
    left -= get(own, symbol);
  }
  return drawn;
}

// @specialise kind 0-2
function drawEach(
  kind: i32,
  path: usize,
  length: i32,
  rows: usize,
  width: i32,
  shared: usize,
  out: usize,
): void {
  for (let k = 0; k < length; k++) {
    const own = rows + 8 * width * <i32>load<u8>(path + k);
    set(
      out,
      k,
      kind === POISSON
        ? drawCount(own, shared)
        : kind === STUDENT
          ? drawStudent(own)
          : drawSymbol(own, width - 1),
    );
  }
}

/** Draws an observation for each state of `path`, and moves the `stream` on. `rows` has `width` numbers a state. */
export function drawAll(
  kind: i32,
  stream: usize,
  path: usize,
  length: i32,
  rows: usize,
  width: i32,
  shared: usize,
  out: usize,
): void {
  memory.copy(words, stream, 4 * 128);
  weyl = getInt(stream, 128);
  latest = getInt(stream, 129);
  drawEach(kind, path, length, rows, width, shared, out);
  memory.copy(stream, words, 4 * 128);
  setInt(stream, 128, weyl);
  setInt(stream, 129, latest);
}
