import { drawIndex } from '../hmm/sampling.js';
import type { Random } from '../hmm/emission.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { log } from '../kernels/portable-math.js';

/** How many moves in a row stay in a state: a geometric variate, by inversion. */
function drawStays(stay: number, random: Random): number {
  return stay >= 1 ? Infinity : Math.floor(log(random.uniform()) / log(stay));
}

/**
 * Fills `path` with a run of the hidden chain and returns its number of segments. It draws once per sojourn, not
 * once per position. A sojourn has no memory, so one that outlasts its regime is drawn afresh in the next.
 */
export function drawChain({ states, initial, regimes }: Hmm, path: Path, random: Random): number {
  let state = drawIndex(initial, random.uniform());
  path[0] = state;
  let segments = 1;
  let next = 1;
  regimes.forEach(({ matrix }, index) => {
    const end = Math.min(regimes[index + 1]?.start ?? Infinity, path.length);
    while (next < end) {
      const switchAt = Math.min(next + drawStays(matrix[state * states + state], random), end);
      path.fill(state, next, switchAt);
      next = switchAt;
      if (next === end) break;
      state = drawIndex(matrix.subarray(state * states, (state + 1) * states), random.uniform(), state);
      path[next++] = state;
      segments++;
    }
  });
  return segments;
}
