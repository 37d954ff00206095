// A method: at each position, the state that best explains the observations in a window around it.
import { logDensities, type MethodPlugin } from 'qats-lab';

interface Prepared {
  /** (n + 1) × m: row k holds each state's log-density summed over the first k positions. */
  sums: Float64Array;
  path: Uint8Array;
  states: number;
  radius: number;
}

export default {
  defaults: { radius: 10 },

  prepare({ model, observations }, { radius }) {
    const { states } = model;
    const densities = logDensities(model, observations);
    const sums = new Float64Array(densities.length + states);
    // The floor keeps a density of zero from turning every later sum into −∞.
    for (let i = 0; i < densities.length; i++) sums[i + states] = sums[i] + Math.max(densities[i], -1000);
    return { sums, path: new Uint8Array(observations.length), states, radius };
  },

  decode({ sums, path, states, radius }) {
    for (let k = 0; k < path.length; k++) {
      const left = Math.max(k - radius, 0) * states;
      const right = Math.min(k + radius + 1, path.length) * states;
      let best = 0;
      for (let i = 1; i < states; i++) {
        if (sums[right + i] - sums[left + i] > sums[right + best] - sums[left + best]) best = i;
      }
      path[k] = best;
    }
    return path;
  },
} satisfies MethodPlugin<Prepared, { radius: number }>;
