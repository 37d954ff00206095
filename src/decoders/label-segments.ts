import type { Path } from '../hmm/path.js';
import type { Problem } from './decoder.js';

/**
 * The path that gives each segment the state under which its observations are likeliest; of equals, the first. Where
 * every state rules out some observation of a segment, only those that rule out the fewest compete.
 * @param changePoints The first position of each segment but the first, in order.
 */
export function labelSegments({ model, observations }: Problem, changePoints: readonly number[]): Path {
  const path = new Uint8Array(observations.length);
  [0, ...changePoints].forEach((start, segment) => {
    const end = changePoints[segment] ?? path.length;
    let best = { state: 0, ruledOut: Infinity, score: -Infinity };
    for (let state = 0; state < model.states; state++) {
      let [ruledOut, score] = [0, 0];
      for (let k = start; k < end; k++) {
        const density = Number.isNaN(observations[k]) ? 0 : model.emission.logDensity(observations[k], state);
        if (density === -Infinity) ruledOut++;
        else score += density;
      }
      if (ruledOut < best.ruledOut || (ruledOut === best.ruledOut && score > best.score)) {
        best = { state, ruledOut, score };
      }
    }
    path.fill(best.state, start, end);
  });
  return path;
}
