import { drawIndex } from '../draw-index.js';
import type { EmissionFamily } from '../emission.js';
import { distributions } from '../validate.js';

/** Symbols 1, 2, …, K, where state i emits symbol k with chance `probabilities[i][k − 1]`. */
export const categorical: EmissionFamily = {
  parameters: ['probabilities'],
  create({ probabilities }, states) {
    const first: unknown = Array.isArray(probabilities) ? probabilities[0] : undefined;
    const symbols = Array.isArray(first) ? first.length : 2;
    const table = distributions(probabilities, states, symbols, ['probabilities']);
    const logs = table.map((row) => row.map(Math.log));
    return {
      logDensity: (value, state) =>
        Number.isInteger(value) && value >= 1 && value <= symbols ? logs[state][value - 1] : -Infinity,
      sample: (state, random) => 1 + drawIndex(table[state], random.uniform()),
    };
  },
};
