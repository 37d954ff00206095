import { InputError } from '../../errors.js';
import { drawIndex, samplers } from '../sampling.js';
import type { ParameterValues } from '../emission.js';
import { defineFamily } from '../family.js';
import { SLACK, type EstimatorFactory } from '../fit/estimator.js';
import { distributions } from '../validate.js';

const MAX_SYMBOLS = 1000;

/** K, by the first row. */
function symbolsOf({ probabilities }: ParameterValues): number {
  const first: unknown = Array.isArray(probabilities) ? probabilities[0] : undefined;
  return Array.isArray(first) ? first.length : 2;
}

const estimator: EstimatorFactory = (observed, start) => {
  const largest = observed.reduce((most, value) => (value > most ? value : most));
  const symbols = start ? symbolsOf(start) : Math.min(Math.max(largest, 2), MAX_SYMBOLS);
  if (largest > symbols) {
    throw new InputError(
      `The series holds ${largest}, but categorical symbols are whole numbers from 1 to ${symbols}.`,
    );
  }
  const tally = (values: Float64Array, weights?: Float64Array): number[] => {
    const sums = new Float64Array(symbols + 1);
    // A gap goes to entry 0.
    for (let k = 0; k < values.length; k++) sums[values[k] | 0] += weights ? weights[k] : 1;
    const total = sums.reduce((sum, part) => sum + part);
    return Array.from(sums.subarray(1), (sum) => sum / total);
  };
  const overall = tally(observed);
  const commonest = overall.map((_, i) => i + 1).sort((a, b) => overall[b - 1] - overall[a - 1]);
  return {
    freeParameters: symbols - 1,
    pack: (states) => ({ probabilities: states }),
    estimate: ({ values, weights }) => tally(values, weights),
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
  cost: { sample: 6, density: 20, tunedDensity: 0.4 },
  create(parameters, states) {
    const symbols = symbolsOf(parameters);
    const table = distributions(parameters.probabilities, states, symbols, ['probabilities']);
    const logs = table.map((row) => row.map(Math.log));
    const logDensity = (value: number, state: number): number =>
      Number.isInteger(value) && value >= 1 && value <= symbols ? logs[state][value - 1] : -Infinity;
    return {
      logDensity,
      shortcuts: { logDensity, hasZeros: table.some((row) => row.includes(0)), whole: true },
      ...samplers(
        (state, random) => 1 + drawIndex(table[state], random.uniform()),
        'categorical',
        () => table.map((row) => [row.reduce((sum, part) => sum + part), ...row]),
      ),
    };
  },
  estimator,
});
