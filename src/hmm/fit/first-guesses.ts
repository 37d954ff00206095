// Rough models, each from one way to deal a series' positions out to the states. None uses randomness.
import type { Feature } from './estimator.js';
import { loosened, normalised, type Fitting, type Guess } from './guess.js';

/** Averages over neighbours part states that single values do not. */
const WINDOWS = [1, 9, 65];
const LLOYD_ROUNDS = 4;

/** What `firstGuesses` takes from the workspace. */
export const firstGuessesBytes = (length: number): number => 41 * length + 2048;

/** The mean of a feature over the `window` positions around each. */
function writeAverages(features: Float64Array, window: number, out: Float64Array): void {
  const { length } = features;
  const half = window >> 1;
  for (let k = 0, [from, to, sum] = [0, 0, 0]; k < length; k++) {
    // A fresh start now and then forgets the rounding that a wild value leaves in the sum.
    if (k % (4 * window) === 0 || window === 1)
      [from, to, sum] = [Math.max(k - half, 0), Math.max(k - half, 0), 0];
    while (to <= k + half && to < length) sum += features[to++];
    while (from < k - half) sum -= features[from++];
    out[k] = sum / (to - from);
  }
}

/** Gives each position the number of the ascending `cuts` that lie below its value. */
function writeLabels(values: Float64Array, cuts: readonly number[], labels: Uint8Array): void {
  labels.fill(0);
  for (const cut of cuts) for (let k = 0; k < values.length; k++) labels[k] += Number(values[k] > cut);
}

/** Lloyd's k-means from centres spread evenly over the range, which finds rare states that ranks would miss. */
function cutsByDistance(
  values: Float64Array,
  low: number,
  high: number,
  states: number,
  labels: Uint8Array,
): number[] {
  let centres = Array.from({ length: states }, (_, i) => low + ((i + 0.5) * (high - low)) / states);
  const cuts = (): number[] => centres.slice(1).map((centre, i) => (centres[i] + centre) / 2);
  for (let round = 0; round < LLOYD_ROUNDS; round++) {
    const [sums, sizes] = [new Float64Array(states), new Float64Array(states)];
    writeLabels(values, cuts(), labels);
    for (let k = 0; k < values.length; k++) {
      sums[labels[k]] += values[k];
      sizes[labels[k]]++;
    }
    centres = centres.map((centre, i) => (sizes[i] > 0 ? sums[i] / sizes[i] : centre));
  }
  return cuts();
}

/** Ways to cut values into `states` ranges: by rank, by distance and, for two, with either tail as a state. */
function waysToCut(values: Float64Array, states: number, labels: Uint8Array): number[][] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  const count = Math.min(values.length, 100 * states + 1);
  const sorted = new Float64Array(count)
    .map((_, i) => values[Math.floor((i * values.length) / count)])
    .sort();
  // A cut goes below a value that many share, unless that is the least.
  const byRank = Array.from({ length: states - 1 }, (_, i) => {
    const value = sorted[Math.floor(((i + 1) * count) / states)];
    return value > low ? value - 1e-9 * (value - low) : value;
  });
  const [middle] = byRank;
  const tails = states === 2 ? [[low + (middle - low) / 4], [high - (high - middle) / 4]] : [];
  return [byRank, cutsByDistance(values, low, high, states, labels), ...tails];
}

/** The model that some labels stand for. A state without positions gets the estimate from all of them. */
function guessFrom(values: Float64Array, labels: Uint8Array, states: number, fitting: Fitting): Guess {
  const { workspace, estimator } = fitting;
  const counts = new Float64Array(states * states).fill(1);
  for (let k = 1; k < labels.length; k++) counts[labels[k - 1] * states + labels[k]]++;
  const transition = Array.from({ length: states }, (_, i) =>
    normalised([...counts.subarray(i * states, (i + 1) * states)]),
  );
  const emissions = workspace.scoped(() => {
    const data = {
      values,
      weights: workspace.float64(values.length),
      scratch: workspace.float64(values.length),
      workspace,
    };
    const { weights } = data;
    return transition.map((_, state) => {
      weights[weights.length - 1] = 0;
      for (let k = 0; k < labels.length; k++) weights[k] = Number(labels[k] === state);
      if (!labels.includes(state)) weights.fill(1, 0, labels.length);
      return estimator.estimate(data);
    });
  });
  return loosened({ transition, emissions }, fitting);
}

/** Cuts by each of the family's features, as it is and averaged over neighbours. `observed` has no gaps. */
export function firstGuesses(observed: Float64Array, states: number, fitting: Fitting): Guess[] {
  const { workspace, estimator } = fitting;
  const { length } = observed;
  return workspace.scoped(() => {
    const values = workspace.float64(length + (length % 2)).fill(NaN, length);
    const [features, averages] = [workspace.float64(length), workspace.float64(length)];
    const labels = workspace.uint8(length).fill(0);
    values.set(observed);
    if (states === 1) return [guessFrom(values, labels, 1, fitting)];
    const windows = WINDOWS.filter((window) => window === 1 || length >= 4 * window * states);
    return (estimator.features ?? [(value) => value]).flatMap((feature: Feature) => {
      for (let k = 0; k < length; k++)
        features[k] = feature(observed[k], observed[k > 0 ? k - 1 : Math.min(1, length - 1)]);
      return windows.flatMap((window) => {
        writeAverages(features, window, averages);
        return waysToCut(averages, states, labels).map((cuts) => {
          writeLabels(averages, cuts, labels);
          return guessFrom(values, labels, states, fitting);
        });
      });
    });
  });
}
