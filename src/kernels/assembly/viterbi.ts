// Viterbi. Lane 0 runs the recursion forwards from the first position while lane 1 runs it backwards from the last;
// the best path goes through the best way to join them in the middle, and is traced outwards from there. This fills
// both lanes for any m and halves the chain of dependent steps.
//
// The `input` is y itself where there is a polynomial, and else the folded table of `prepare.ts`. Each kernel keeps,
// per state, the pair of scores of the best half-paths that end in it, relative to the best of the step before. Each
// returns false if no path is possible.
import { Chain, foldMatrices, forgetFolded, matrixOf, regimeAt } from './chain';
import { Polynomial, curvatures, evaluate, intercepts, slopes, usePolynomial } from './polynomial';
import { both, bothInt, gather, get, high, low, set } from './tables';

const scoreTables = memory.data(2 * 16 * 256, 16);

/** The pair of values of z in a row; nothing of use with degree 0. */
// @inline
function valuesAt(degree: i32, y: usize, length: i32, row: i32, centre: v128): v128 {
  if (degree === 0) return centre;
  return f64x2.sub(gather(y + 8 * row, y + 8 * (length - 1 - row)), centre);
}

/** The pair of log-densities in `state`: from z, or with degree 0 from the table's `row`. */
// @inline
function evidence(degree: i32, row: usize, z: v128, state: i32): v128 {
  return degree === 0 ? v128.load(row + 16 * state) : evaluate(degree, z, state);
}

/** Writes the scores of row 0 to `scores` and returns the largest pair. */
export function begin(
  chain: Chain,
  degree: i32,
  centre: f64,
  input: usize,
  length: i32,
  scores: usize,
): v128 {
  const states = chain.states;
  const z = valuesAt(degree, input, length, 0, f64x2.splat(centre));
  let best = f64x2.splat(-Infinity);
  for (let i = 0; i < states; i++) {
    // With an odd n both lanes end on the middle position, which must count once.
    if (length & 1 && degree === 0) store<f64>(input + <usize>((length >> 1) * states + i) * 16, 0, 8);
    const score = f64x2.add(evidence(degree, input, z, i), f64x2(get(chain.initial, i), 0));
    v128.store(scores + 16 * i, score);
    best = f64x2.pmax(best, score);
  }
  return best;
}

/** The states in which the two lanes meet, lane 0's in the low byte; −1 if they cannot. */
function join(chain: Chain, polynomial: Polynomial, input: usize, length: i32, scores: usize): i32 {
  const states = chain.states;
  for (let i = 0; i < states && length & 1 && polynomial.degree > 0; i++) {
    const middle = f64x2.splat(get(input, length >> 1) - polynomial.centre);
    set(scores, 2 * i + 1, get(scores, 2 * i + 1) - low(evaluate(polynomial.degree, middle, i)));
  }
  const matrix = matrixOf(chain, regimeAt(chain, length >> 1));
  let best = -Infinity;
  let meeting = -1;
  for (let i = 0; i < states; i++) {
    for (let j = length & 1 ? i : 0; j < (length & 1 ? i + 1 : states); j++) {
      const move = length & 1 ? 0 : get(matrix, i * states + j);
      const score = get(scores, 2 * i) + move + get(scores, 2 * j + 1);
      if (score > best) {
        best = score;
        meeting = i | (j << 8);
      }
    }
  }
  return meeting;
}

const STRETCH = 16;

/**
 * Writes the path outwards from `row`, a stretch at a time, for as long as the trace has none of the bits that mean a
 * switch. Returns the row reached.
 */
// @inline
function skipStays(
  trace: usize,
  rowBytes: i32,
  switches: v128,
  row: i32,
  ahead: i32,
  behind: i32,
  path: usize,
  length: i32,
): i32 {
  for (; row >= STRETCH; row -= STRETCH) {
    const start = trace + <usize>((row + 1 - STRETCH) * rowBytes);
    let seen = v128.load(start);
    for (let part = 1; part < rowBytes; part++) seen = v128.or(seen, v128.load(start + 16 * part));
    if (v128.any_true(v128.and(seen, switches))) break;
    v128.store(path + row + 1 - STRETCH, i8x16.splat(<i8>ahead));
    v128.store(path + length - 1 - row, i8x16.splat(<i8>behind));
  }
  return row;
}

// @specialise degree 0-2
function forwardTwo(matrix: usize, degree: i32, centre: v128, input: usize, length: i32, trace: usize): void {
  const up = f64x2(get(matrix, 1), get(matrix, 2));
  const down = f64x2(get(matrix, 2), get(matrix, 1));
  const floor = f64x2.sub(up, f64x2.splat(get(matrix, 3)));
  const ceiling = f64x2.sub(f64x2.splat(get(matrix, 0)), down);
  // The difference of two polynomials is one.
  const intercept = degree > 0 ? get(intercepts, 1) - get(intercepts, 0) : 0;
  const slope = both(get(slopes, 1) - get(slopes, 0));
  const curvature = both(get(curvatures, 1) - get(curvatures, 0));
  const drift = both(get(matrix, 3) - get(matrix, 0) + intercept);
  let lead = f64x2.sub(v128.load(scoreTables, 16), v128.load(scoreTables));
  for (let row = 1, table = input + 32; row < (length + 1) >> 1; row++, table += 32) {
    const clamped = v128.shuffle<f32>(f64x2.lt(lead, floor), f64x2.lt(ceiling, lead), 0, 2, 4, 6);
    store<u8>(trace + row, <u8>i32x4.bitmask(clamped));
    const z = valuesAt(degree, input, length, row, centre);
    const ratio =
      degree === 0
        ? f64x2.sub(v128.load(table, 16), v128.load(table))
        : f64x2.mul(z, degree === 1 ? slope : f64x2.add(slope, f64x2.mul(z, curvature)));
    const gain = f64x2.add(ratio, drift);
    lead = f64x2.add(f64x2.pmin(f64x2.pmax(lead, floor), ceiling), gain);
  }
  v128.store(scoreTables, f64x2.pmin(f64x2.neg(lead), f64x2.splat(0)));
  v128.store(scoreTables, f64x2.pmin(lead, f64x2.splat(0)), 16);
}

/**
 * Two states, no zeros, p₀₀p₁₁ ≥ p₀₁p₁₀. Only the lead d of state 1 matters, and a step clamps it: below the range
 * both states come from state 0, above it both from state 1. `trace` takes a byte a row: which lanes were clamped.
 */
export function viterbiTwo(
  chain: Chain,
  polynomial: Polynomial,
  input: usize,
  length: i32,
  trace: usize,
  path: usize,
): bool {
  const degree = polynomial.degree;
  const rows = (length + 1) >> 1;
  usePolynomial(polynomial, 2);
  begin(chain, degree, polynomial.centre, input, length, scoreTables);
  const centre = both(polynomial.centre);
  forwardTwo(chain.matrices, degree, centre, input, length, trace);
  const meeting = join(chain, polynomial, input, length, scoreTables);
  let pair = (meeting & 1) | (meeting >> 7);
  for (let row = rows - 1; row >= 0;) {
    const away = i8x16.splat(<i8>((pair & 3) | ((~pair & 3) << 2)));
    row = skipStays(trace, 1, away, row, pair & 1, (pair >> 1) & 1, path, length);
    for (const stop = max(row - STRETCH, -1); row > stop; row--) {
      store<u8>(path + row, <u8>(pair & 1));
      store<u8>(path + length - 1 - row, <u8>((pair >> 1) & 1));
      const clamped = <i32>load<u8>(trace + row);
      pair = (pair & ~clamped) | (clamped >> 2);
    }
  }
  return meeting >= 0;
}

/** The bytes that hold a bit for each state. */
function wordBytes(states: i32): i32 {
  return states <= 8 ? 1 : states <= 16 ? 2 : 4;
}

/** The bytes to pick from four whole numbers to make them four such words, over and over. */
const order = memory.data(16, 16);

// @specialise degree 0-2
function forwardEven(
  chain: Chain,
  degree: i32,
  centre: v128,
  input: usize,
  length: i32,
  trace: usize,
  best: v128,
): void {
  const states = chain.states;
  const rowBytes = 4 * wordBytes(states);
  const packing = v128.load(order);
  const cost = both(get(chain.matrices, 1) - get(chain.matrices, 0));
  for (let row = 1, table = input; row < (length + 1) >> 1; row++) {
    table += 16 * states;
    const z = valuesAt(degree, input, length, row, centre);
    // A table may hold huge terms, so its scores are kept relative to the best. A polynomial's need that only seldom.
    if (degree > 0 && !(row & 63)) {
      for (let i = 0; i < states; i++)
        v128.store(16 * i, f64x2.sub(v128.load(16 * i, scoreTables), best), scoreTables);
      best = f64x2.sub(best, best);
    }
    const switched = degree > 0 ? f64x2.add(best, cost) : cost;
    let bits = z;
    // The largest scores so far of the even and of the odd states: two short chains in place of a long one.
    let next = z;
    let other = z;
    // @unroll
    for (let i = 0; i < states; i++) {
      const before = v128.load(16 * i, scoreTables);
      const stayed = degree > 0 ? before : f64x2.sub(before, best);
      const flags = v128.shuffle<f32>(f64x2.lt(stayed, switched), f64x2.eq(before, best), 0, 2, 4, 6);
      bits = i === 0 ? i32x4.shr_u(flags, 31) : i32x4.sub(i32x4.add(bits, bits), flags);
      const score = f64x2.add(f64x2.pmax(stayed, switched), evidence(degree, table, z, i));
      v128.store(16 * i, score, scoreTables);
      if (i & 1) other = i === 1 ? score : f64x2.pmax(other, score);
      else next = i === 0 ? score : f64x2.pmax(next, score);
    }
    v128.store((trace += rowBytes), i8x16.swizzle(bits, packing));
    best = f64x2.pmax(next, other);
  }
}

/**
 * Equally likely switches, each at most as likely as staying, m ≤ 32: a state stays, or comes from the best one, so
 * a step is O(m). `trace` takes four words a row: for each lane who switched, then who was best. State 0 has the
 * highest of their m bits.
 */
export function viterbiEven(
  chain: Chain,
  polynomial: Polynomial,
  input: usize,
  length: i32,
  trace: usize,
  path: usize,
): bool {
  const degree = polynomial.degree;
  const last = chain.states - 1;
  const width = wordBytes(chain.states);
  for (let byte = 0; byte < 16; byte++)
    store<u8>(order + byte, 4 * ((byte >> ctz(width)) & 3) + (byte & (width - 1)));
  const rows = (length + 1) >> 1;
  usePolynomial(polynomial, chain.states);
  const best = begin(chain, degree, polynomial.centre, input, length, scoreTables);
  if (low(best) === -Infinity) return false;
  const centre = both(polynomial.centre);
  forwardEven(chain, degree, centre, input, length, trace, best);
  const meeting = join(chain, polynomial, input, length, scoreTables);
  let ahead = meeting & 255;
  let behind = meeting >> 8;
  const switchBits = <i64>((<u64>-1) >> (64 - 16 * width));
  for (let row = rows - 1; row >= 0; row--) {
    const own = i8x16.swizzle(i32x4(1 << (last - ahead), 1 << (last - behind), 0, 0), v128.load(order));
    row = skipStays(trace, 4 * width, own, row, ahead, behind, path, length);
    let words = trace + <usize>(row * width) * 4;
    for (const bits = i64x2.extract_lane(own, 0) & switchBits; ; row--, words -= 4 * width) {
      store<u8>(path + row, <u8>ahead);
      store<u8>(path + length - 1 - row, <u8>behind);
      if (row === 0 || load<i64>(words) & bits) break;
    }
    if ((load<u32>(words) >> (last - ahead)) & 1) ahead = clz(load<i32>(words + 2 * width) << (31 - last));
    if ((load<u32>(words + width) >> (last - behind)) & 1)
      behind = clz(load<i32>(words + 3 * width) << (31 - last));
  }
  return meeting >= 0;
}

/**
 * Any chain, at O(m²) a step. `trace` takes two bytes a row and state: where each lane came from. It needs a table,
 * since here reading y would only move time from the preparation to the decoding.
 */
export function viterbiDense(
  chain: Chain,
  none: Polynomial,
  table: usize,
  length: i32,
  trace: usize,
  path: usize,
): bool {
  const states = chain.states;
  const rowBytes = <usize>states * 16;
  const noScores = both(-Infinity);
  const one = bothInt(1);
  const rows = (length + 1) >> 1;
  let before = scoreTables;
  let after = scoreTables + rowBytes;
  let origins = trace + 2 * states;
  let best = begin(chain, 0, 0, table, length, before);
  let lowest = best;
  forgetFolded();
  for (let row = 1; row < rows;) {
    foldMatrices(chain, 0, row, length - row);
    // The inner loop holds no call. A homogeneous chain never leaves it.
    for (const last = chain.regimes > 1 ? row + 1 : rows; row < last; row++) {
      table += rowBytes;
      let weights = chain.folded;
      let next = noScores;
      for (let to: usize = 0; to < rowBytes; to += 16, weights += rowBytes, origins += 2) {
        let top = f64x2.add(v128.load(before), v128.load(weights));
        let origin = i64x2.splat(0);
        let index = one;
        let from: usize = 16;
        do {
          const candidate = f64x2.add(v128.load(before + from), v128.load(weights + from));
          origin = i32x4.max_u(origin, v128.and(f64x2.lt(top, candidate), index));
          top = f64x2.pmax(top, candidate);
          index = i64x2.add(index, one);
        } while ((from += 16) < rowBytes);
        v128.store8_lane(origins, origin, 0);
        v128.store8_lane(origins, origin, 8, 1);
        const score = f64x2.add(f64x2.sub(top, best), v128.load(table + to));
        v128.store(after + to, score);
        next = f64x2.pmax(next, score);
      }
      best = next;
      lowest = f64x2.pmin(lowest, best);
      const spare = before;
      before = after;
      after = spare;
    }
  }
  const meeting = join(chain, none, table, length, before);
  if (meeting < 0 || low(lowest) === -Infinity || high(lowest) === -Infinity) return false;
  let ahead = meeting & 255;
  let behind = meeting >> 8;
  for (let row = rows - 1, mirror = path + length - rows; row >= 0; row--, mirror++) {
    store<u8>(path + row, <u8>ahead);
    store<u8>(mirror, <u8>behind);
    origins -= 2 * states;
    ahead = load<u8>(origins + 2 * ahead);
    behind = load<u8>(origins + 2 * behind, 1);
  }
  return true;
}
