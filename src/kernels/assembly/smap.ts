// The most likely path with a given number of segments, on the folded table and from both ends like `viterbi.ts`.
// `scores` holds two tables, before and after a step, of a pair for each number of switches c and each state j:
//
//     after(c, j) = max(before(c, j) + log pⱼⱼ, max over i ≠ j of before(c − 1, i) + log pᵢⱼ) + g(j).
//
// Each has a row of −∞ for c = −1 in front. `trace` takes two bytes for each row, c and j: where each lane came from.
import { Chain, foldMatrices, forgetFolded, matrixOf, regimeAt } from './chain';
import { both, bothInt, get } from './tables';
import { begin } from './viterbi';

/** One step for all c and j. Returns the best pair of scores. */
function step(
  chain: Chain,
  segments: i32,
  before: usize,
  after: usize,
  densities: usize,
  shift: v128,
  origins: usize,
): v128 {
  const rowBytes = <usize>chain.states * 16;
  const one = bothInt(1);
  const zero = both(0);
  let best = both(-Infinity);
  for (let c = 0; c < segments; c++, before += rowBytes, after += rowBytes) {
    let weights = chain.folded;
    let own = zero;
    for (let to: usize = 0; to < rowBytes; to += 16, weights += rowBytes, origins += 2) {
      let top = f64x2.add(v128.load(before + to), v128.load(weights + to));
      let origin = own;
      let index = zero;
      for (let from: usize = 0; from < rowBytes; from += 16, index = i64x2.add(index, one)) {
        if (from === to) continue;
        const candidate = f64x2.add(v128.load(before - rowBytes + from), v128.load(weights + from));
        origin = v128.bitselect(index, origin, f64x2.lt(top, candidate));
        top = f64x2.pmax(top, candidate);
      }
      v128.store8_lane(origins, origin, 0);
      v128.store8_lane(origins, origin, 8, 1);
      const score = f64x2.add(f64x2.sub(top, shift), v128.load(densities + to));
      v128.store(after + to, score);
      best = f64x2.pmax(best, score);
      own = i64x2.add(own, one);
    }
  }
  return best;
}

/** Follows one lane from the middle outwards. `direction` is that of its positions as the rows fall. */
function traceLane(
  trace: usize,
  states: i32,
  segments: i32,
  rows: i32,
  switches: i32,
  state: i32,
  out: usize,
  direction: i32,
): void {
  for (let row = rows - 1; row >= 0; row--, out += direction) {
    store<u8>(out, <u8>state);
    const origin = <i32>load<u8>(trace + ((<usize>row * segments + switches) * states + state) * 2);
    if (row > 0 && origin !== state) switches--;
    state = origin;
  }
}

/** Returns false if no possible path has that many segments. */
export function smap(
  chain: Chain,
  table: usize,
  length: i32,
  segments: i32,
  scores: usize,
  trace: usize,
  path: usize,
): bool {
  const states = chain.states;
  const rowBytes = <usize>states * 16;
  const tableBytes = rowBytes * <usize>(segments + 1);
  const rows = (length + 1) >> 1;
  for (let at: usize = 0; at < 2 * tableBytes; at += 8) store<f64>(scores + at, -Infinity);
  let before = scores + rowBytes;
  let after = before + tableBytes;
  let best = begin(chain, 0, 0, table, length, before);
  forgetFolded();
  for (let row = 1; row < rows; row++) {
    if (!i64x2.all_true(f64x2.gt(best, f64x2.splat(-Infinity)))) return false;
    if (row === 1 || chain.regimes > 1) foldMatrices(chain, 0, row, length - row);
    const origins = trace + <usize>row * segments * states * 2;
    best = step(chain, segments, before, after, table + <usize>row * rowBytes, best, origins);
    const spare = before;
    before = after;
    after = spare;
  }
  const matrix = matrixOf(chain, regimeAt(chain, length >> 1));
  let top = -Infinity;
  let early = 0;
  let ahead = 0;
  let behind = 0;
  for (let c = 0; c < segments; c++) {
    for (let i = 0; i < states; i++) {
      for (let j = 0; j < states; j++) {
        const rest = segments - 1 - c - <i32>(i !== j);
        // With an odd n the lanes share the middle position, so they meet in one state and without a move.
        const move = length & 1 ? (i === j ? 0 : -Infinity) : get(matrix, i * states + j);
        const score = get(before, 2 * (c * states + i)) + move + get(before, 2 * (rest * states + j) + 1);
        if (score <= top) continue;
        top = score;
        early = c;
        ahead = i;
        behind = j;
      }
    }
  }
  if (top === -Infinity) return false;
  const late = segments - 1 - early - <i32>(ahead !== behind);
  traceLane(trace, states, segments, rows, early, ahead, path + rows - 1, -1);
  traceLane(trace + 1, states, segments, rows, late, behind, path + length - rows, 1);
  return true;
}
