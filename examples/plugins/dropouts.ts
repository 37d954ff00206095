// A departure: now and then the instrument records nothing for a while. NaN is a gap, which carries no evidence.
import type { DeparturePlugin } from 'qats-lab';

export default {
  defaults: { rate: 0.001, length: 50 },

  observations({ observations }, { rate, length }, random) {
    for (let k = 0; k < observations.length; k++) {
      if (random.uniform() < rate) observations.fill(NaN, k, k + length);
    }
    return observations;
  },
} satisfies DeparturePlugin<{ rate: number; length: number }>;
