// Viterbi on the folded table of `prepare.ts`. Lane 0 runs the recursion forwards from the first position while
// lane 1 runs it backwards from the last; the best path goes through the best way to join them in the middle, and
// is traced outwards from there. This fills both lanes for any m and halves the chain of dependent steps.
//
// Each kernel keeps, per state, the pair of scores of the best half-paths that end in it, relative to the best of
// the step before. Each returns false if no path is possible.
import { Chain, foldMatrices, forgetFolded, matrixOf, regimeAt } from './chain';
import { both, bothInt, get, high, low } from './tables';

const scoreTables = memory.data(2 * 16 * 256, 16);

/** Writes the scores of row 0 to `scores` and returns the largest pair. */
export function begin(chain: Chain, table: usize, length: i32, scores: usize): v128 {
  const states = chain.states;
  let best = f64x2.splat(-Infinity);
  for (let i = 0; i < states; i++) {
    // With an odd n both lanes end on the middle position, which must count once.
    if (length & 1) store<f64>(table + <usize>((length >> 1) * states + i) * 16, 0, 8);
    const score = f64x2.add(v128.load(table + 16 * i), f64x2(get(chain.initial, i), 0));
    v128.store(scores + 16 * i, score);
    best = f64x2.pmax(best, score);
  }
  return best;
}

/** The states in which the two lanes meet, lane 0's in the low byte; −1 if they cannot. */
function join(chain: Chain, length: i32, scores: usize): i32 {
  const states = chain.states;
  const matrix = matrixOf(chain, regimeAt(chain, length >> 1));
  let best = -Infinity;
  let meeting = -1;
  for (let i = 0; i < states; i++) {
    for (let j = 0; j < states; j++) {
      const move = length & 1 ? (i === j ? 0 : -Infinity) : get(matrix, i * states + j);
      const score = get(scores, 2 * i) + move + get(scores, 2 * j + 1);
      if (score > best) {
        best = score;
        meeting = i | (j << 8);
      }
    }
  }
  return meeting;
}

/**
 * Two states, no zeros, p₀₀p₁₁ ≥ p₀₁p₁₀. Only the lead d of state 1 matters, and a step clamps it: below the range
 * both states come from state 0, above it both from state 1. `trace` takes a byte a row: which lanes were clamped.
 */
export function viterbiTwo(chain: Chain, table: usize, length: i32, trace: usize, path: usize): bool {
  const matrix = chain.matrices;
  const up = f64x2(get(matrix, 1), get(matrix, 2));
  const down = f64x2(get(matrix, 2), get(matrix, 1));
  const floor = f64x2.sub(up, f64x2.splat(get(matrix, 3)));
  const ceiling = f64x2.sub(f64x2.splat(get(matrix, 0)), down);
  const drift = both(get(matrix, 3) - get(matrix, 0));
  const rows = (length + 1) >> 1;
  begin(chain, table, length, scoreTables);
  let lead = f64x2.sub(v128.load(scoreTables, 16), v128.load(scoreTables));
  for (let row = 1; row < rows; row++) {
    table += 32;
    const clamped = v128.shuffle<f32>(f64x2.lt(lead, floor), f64x2.lt(ceiling, lead), 0, 2, 4, 6);
    store<u8>(trace + row, <u8>i32x4.bitmask(clamped));
    const evidence = f64x2.add(f64x2.sub(v128.load(table, 16), v128.load(table)), drift);
    lead = f64x2.add(f64x2.pmin(f64x2.pmax(lead, floor), ceiling), evidence);
  }
  v128.store(scoreTables, f64x2.pmin(f64x2.neg(lead), f64x2.splat(0)));
  v128.store(scoreTables, f64x2.pmin(lead, f64x2.splat(0)), 16);
  const meeting = join(chain, length, scoreTables);
  let pair = (meeting & 1) | (meeting >> 7);
  for (let row = rows - 1, mirror = path + length - rows; row >= 0; row--, mirror++) {
    store<u8>(path + row, <u8>(pair & 1));
    store<u8>(mirror, <u8>((pair >> 1) & 1));
    const clamped = <i32>load<u8>(trace + row);
    pair = (pair & ~clamped) | (clamped >> 2);
  }
  return meeting >= 0;
}

/**
 * Equally likely switches, each at most as likely as staying, m ≤ 32: a state stays, or comes from the best one, so
 * a step is O(m). `trace` takes four words a row, a bit a state: for each lane who switched, then who was best.
 */
export function viterbiEven(chain: Chain, table: usize, length: i32, trace: usize, path: usize): bool {
  const rowBytes = <usize>chain.states * 16;
  const cost = both(get(chain.matrices, 1) - get(chain.matrices, 0));
  const none = both(-Infinity);
  const rows = (length + 1) >> 1;
  let best = begin(chain, table, length, scoreTables);
  if (low(best) === -Infinity) return false;
  for (let row = 1; row < rows; row++) {
    table += rowBytes;
    let bits = i32x4.splat(0);
    let next = none;
    let at = rowBytes;
    do {
      at -= 16;
      const before = v128.load(at, scoreTables);
      const behind = f64x2.sub(before, best);
      const flags = v128.shuffle<f32>(f64x2.lt(behind, cost), f64x2.eq(before, best), 0, 2, 4, 6);
      bits = i32x4.sub(i32x4.add(bits, bits), flags);
      const score = f64x2.add(f64x2.pmax(behind, cost), v128.load(table + at));
      v128.store(at, score, scoreTables);
      next = f64x2.pmax(next, score);
    } while (at);
    v128.store(trace + <usize>row * 16, bits);
    best = next;
  }
  const meeting = join(chain, length, scoreTables);
  let ahead = meeting & 255;
  let behind = meeting >> 8;
  for (let row = rows - 1, mirror = path + length - rows; row >= 0; row--, mirror++) {
    store<u8>(path + row, <u8>ahead);
    store<u8>(mirror, <u8>behind);
    const words = trace + <usize>row * 16;
    if ((load<u32>(words) >> ahead) & 1) ahead = ctz(load<i32>(words, 8));
    if ((load<u32>(words, 4) >> behind) & 1) behind = ctz(load<i32>(words, 12));
  }
  return meeting >= 0;
}

/** Any chain, at O(m²) a step. `trace` takes two bytes a row and state: where each lane came from. */
export function viterbiDense(chain: Chain, table: usize, length: i32, trace: usize, path: usize): bool {
  const states = chain.states;
  const rowBytes = <usize>states * 16;
  const none = both(-Infinity);
  const one = bothInt(1);
  const rows = (length + 1) >> 1;
  let before = scoreTables;
  let after = scoreTables + rowBytes;
  let origins = trace + 2 * states;
  let best = begin(chain, table, length, before);
  let lowest = best;
  forgetFolded();
  for (let row = 1; row < rows;) {
    foldMatrices(chain, 0, row, length - row);
    // The inner loop holds no call. A homogeneous chain never leaves it.
    for (const last = chain.regimes > 1 ? row + 1 : rows; row < last; row++) {
      table += rowBytes;
      let weights = chain.folded;
      let next = none;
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
  const meeting = join(chain, length, before);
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
