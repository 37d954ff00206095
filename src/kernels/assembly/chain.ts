// The hidden chain, as `decoders/tuned-input/chain.ts` lays it out: a list of regimes, each with its first position and its
// m × m matrix (row = the state left), as probabilities or as logarithms, whichever the kernel asks for.
import { get, getInt } from './tables';

export class Chain {
  states: i32 = 0;
  regimes: i32 = 0;
  initial: usize = 0;
  starts: usize = 0;
  matrices: usize = 0;
  /** Room for m × m pairs, for `foldMatrices`. */
  folded: usize = 0;
}

/** The regime that governs the move into `position`. */
// @inline
export function regimeAt(chain: Chain, position: i32): i32 {
  let lowest = 0;
  let highest = chain.regimes - 1;
  while (lowest < highest) {
    const middle = (lowest + highest + 1) >> 1;
    if (getInt(chain.starts, middle) <= position) lowest = middle;
    else highest = middle - 1;
  }
  return lowest;
}

// @inline
export function matrixOf(chain: Chain, regime: i32): usize {
  return chain.matrices + <usize>(regime * chain.states * chain.states) * 8;
}

function foldLane(chain: Chain, lane: i32, regime: i32, forwards: bool): void {
  const states = chain.states;
  const matrix = matrixOf(chain, regime);
  for (let to = 0; to < states; to++) {
    for (let from = 0; from < states; from++) {
      const entry = get(matrix, forwards ? from * states + to : to * states + from);
      store<f64>(chain.folded + <usize>((to * states + from) * 16 + lane * 8), entry);
    }
  }
}

/** Which regimes `chain.folded` holds. */
let held: i64 = -1;

/** Says that `chain.folded` holds nothing of use, as at the start of a pass. */
export function forgetFolded(): void {
  held = -1;
}

/**
 * Makes entry (to, from) of `chain.folded` the pair of weights for one step of both lanes, where one lane walks
 * forwards into position `ahead` and the other backwards out of position `behind`.
 */
export function foldMatrices(chain: Chain, forwardLane: i32, ahead: i32, behind: i32): void {
  const forward = regimeAt(chain, ahead);
  const backward = regimeAt(chain, behind);
  const wanted = ((<i64>forward) << 32) | backward;
  if (wanted === held) return;
  held = wanted;
  foldLane(chain, forwardLane, forward, true);
  foldLane(chain, 1 - forwardLane, backward, false);
}
