import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';
import type { Random } from '../hmm/emission.js';
import { log } from '../kernels/portable-math.js';

/**
 * The stream of random numbers that belongs to a key, such as a seed, a setting and a replicate. Different keys
 * give independent streams. The key is hashed first: xor4096 absorbs its seed almost linearly, and the keys of
 * neighbouring replicates differ in a single digit.
 */
export function createStream(...key: readonly (string | number)[]): Random {
  let source = seedrandom.xor4096(createHash('sha256').update(JSON.stringify(key)).digest('hex'), {
    state: true,
  });
  return {
    uniform: () => source.double(),
    // Marsaglia's polar method. Whole series of normal noise come from the faster kernel in `generate`.
    normal() {
      for (;;) {
        const u = 2 * source.double() - 1;
        const v = 2 * source.double() - 1;
        const radius = u * u + v * v;
        if (radius < 1 && radius > 0) return u * Math.sqrt((-2 * log(radius)) / radius);
      }
    },
    lendState(state, use) {
      const { X, w, i } = source.state();
      state.set([...X, w, i]);
      use(state);
      source = seedrandom.xor4096('', {
        state: { X: [...state.subarray(0, -2)], w: state[128], i: state[129] },
      });
    },
  };
}

/** A copy of `items` in which every order is equally likely (Fisher–Yates). */
export function shuffle<T>(items: readonly T[], random: Random): T[] {
  const order = [...items];
  for (let last = order.length - 1; last > 0; last--) {
    const other = Math.floor(random.uniform() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}
