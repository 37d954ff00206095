// A method for qats-lab, to be named by its path under `methods:`. See docs/plugins.md.
// This one takes the likeliest state at each position, with a bonus for staying in the state before.
import { logDensities } from 'qats-lab';

/** @type {import('qats-lab').MethodPlugin<{ densities: Float64Array, path: Uint8Array, states: number, bonus: number }, { bonus: number }>} */
export default {
  // Every option, with its default.
  defaults: { bonus: 2 },

  // Its time is `prepare_seconds`.
  prepare({ model, observations }, { bonus }) {
    const path = new Uint8Array(observations.length);
    return { densities: logDensities(model, observations), path, states: model.states, bonus };
  },

  // Its time is `seconds`. It returns a state from 0 to m − 1 for each position, or { changePoints }.
  decode({ densities, path, states, bonus }) {
    for (let k = 0; k < path.length; k++) {
      let best = -Infinity;
      for (let i = 0; i < states; i++) {
        const score = densities[k * states + i] + (k > 0 && i === path[k - 1] ? bonus : 0);
        if (score <= best) continue;
        best = score;
        path[k] = i;
      }
    }
    return path;
  },
};
