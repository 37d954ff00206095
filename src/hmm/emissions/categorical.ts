import { drawIndex } from '../draw-index.js';
import type { ParameterValues } from '../emission.js';
import { defineFamily } from '../family.js';
import { checkWhole, SLACK, type EstimatorFactory } from '../fit/estimator.js';
import { distributions } from '../validate.js';

const MAX_SYMBOLS = 1000;

/** K, by the first row. */
function symbolsOf({ probabilities }: ParameterValues): number {
  const first: unknown = Array.isArray(probabilities) ? probabilities[0] : undefined;
  return Array.isArray(first) ? first.length : 2;
}

const estimator: EstimatorFactory = (values, start) => {
  const given = start && symbolsOf(start);
  const most = given ?? MAX_SYMBOLS;
  checkWhole(values, 1, most, `categorical symbols are whole numbers from 1 to ${most}`);
  const symbols = given ?? values.reduce((largest, value) => (value > largest ? value : largest), 2);
  const tally = (seen: Float64Array, weightOf: (k: number) => number): number[] => {
    const sums = Array<number>(symbols).fill(0);
    for (let k = 0; k < seen.length; k++) if (seen[k] > 0) sums[seen[k] - 1] += weightOf(k);
    const total = sums.reduce((sum, part) => sum + part);
    return sums.map((sum) => sum / total);
  };
  const overall = tally(values, () => 1);
  const commonest = overall.map((_, i) => i + 1).sort((a, b) => overall[b - 1] - overall[a - 1]);
  return {
    unpack: (spec) => spec.probabilities as number[][],
    pack: (states) => ({ probabilities: states }),
    estimate: (seen, weights) => tally(seen, (k) => weights[k]),
    mean: (state) => state.reduce((sum, probability, i) => sum + (i + 1) * probability, 0),
    loosen: (state) => state.map((probability, i) => (1 - SLACK) * probability + SLACK * overall[i]),
    features: [
      (value) => value,
      ...commonest.slice(0, symbols > 2 ? 3 : 0).map((symbol) => (value: number) => Number(value === symbol)),
    ],
  };
};

/** Symbols 1, 2, …, K, where state i emits symbol k with chance `probabilities[i][k − 1]`. */
export const categorical = defineFamily({
  roles: { probabilities: {} },
  support: { name: 'the symbols 1 to K', whole: true, least: 1, most: symbolsOf },
  create(parameters, states) {
    const symbols = symbolsOf(parameters);
    const table = distributions(parameters.probabilities, states, symbols, ['probabilities']);
    const logs = table.map((row) => row.map(Math.log));
    const logDensity = (value: number, state: number): number =>
      Number.isInteger(value) && value >= 1 && value <= symbols ? logs[state][value - 1] : -Infinity;
    return {
      logDensity,
      shortcuts: { logDensity, whole: true },
      sample: (state, random) => 1 + drawIndex(table[state], random.uniform()),
    };
  },
  estimator,
});
