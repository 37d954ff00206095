// The estimators of the two discrete families.
import { InputError } from '../../errors.js';
import { weightedSum, type EstimatorFactory } from './estimator.js';

const MAX_SYMBOLS = 1000;
/** How much of a first guess is given over to what has not been seen in its state. */
const SLACK = 0.02;

function checkWhole(values: Float64Array, least: number, most: number, what: string): void {
  const fits = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  const bad = values.find((value) => !Number.isNaN(value) && !fits(value));
  if (bad !== undefined) throw new InputError(`The series holds ${bad}, but ${what}.`);
}

export const poissonEstimator: EstimatorFactory = (values) => {
  checkWhole(values, 0, Infinity, 'Poisson counts are whole numbers from 0');
  const overall = values.reduce((sum, value) => sum + (value || 0), 0) / values.length;
  return {
    unpack: (spec) => (spec.rates as number[]).map((rate) => [rate]),
    pack: (states) => ({ rates: states.map(([rate]) => rate) }),
    estimate: (counts, weights) => [weightedSum(counts, weights, (value) => value)],
    mean: ([rate]) => rate,
    loosen: ([rate]) => [rate || SLACK * Math.min(overall, 1)],
    features: [Math.sqrt],
  };
};

export const categoricalEstimator: EstimatorFactory = (values, start) => {
  const given = (start?.probabilities as number[][] | undefined)?.[0].length;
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
