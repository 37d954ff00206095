// Rough models, each from one way to deal a series' positions out to the states. None uses randomness.
import type { Feature } from './estimator.js';
import { loosened, normalised, type Fitting, type Guess } from './guess.js';

/** Averages over neighbours part states that single values do not. */
const WINDOWS = [1, 9, 65];
const LLOYD_ROUNDS = 10;

/** What `firstGuesses` takes from the workspace. */
export const firstGuessesBytes = (length: number): number => 41 * length + 2048;

/** The mean of a feature over the `window` positions around each. */
function writeAverages(features: Float64Array, window: number, out: Float64Array): void {
  const { length } = features;
  const half = window >> 1;
  // A fresh sum for each stretch forgets the rounding that a wild value leaves in it.
  for (let start = 0; start < length; start += 8 * window) {
    let from = Math.max(start - half, 0);
    let to = from;
    let sum = 0;
    for (let k = start, end = Math.min(start + 8 * window, length); k < end; k++) {
      while (to <= k + half && to < length) sum += features[to++];
      if (from < k - half) sum -= features[from++];
      out[k] = sum / (to - from);
    }
  }
}

/** Gives each position the number of `cuts` that lie below its value. */
function writeLabels(values: Float64Array, cuts: readonly number[], labels: Uint8Array): void {
  labels.fill(0);
  for (const cut of cuts) for (let k = 0; k < values.length; k++) labels[k] += +(values[k] > cut);
}

/** Lloyd's k-means from centres spread evenly over the range, which finds rare states that ranks would miss. */
function cutsByDistance(sorted: Float64Array, states: number): number[] {
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  const centres = Array.from({ length: states }, (_, i) => low + ((i + 0.5) * (high - low)) / states);
  const cutsNow = (): number[] => centres.slice(1).map((centre, i) => (centres[i] + centre) / 2);
  for (let round = 0; round < LLOYD_ROUNDS; round++) {
    let end = 0;
    [...cutsNow(), Infinity].forEach((cut, i) => {
      const start = end;
      let sum = 0;
      while (sorted[end] <= cut) sum += sorted[end++];
      if (end > start) centres[i] = sum / (end - start);
    });
  }
  return cutsNow();
}

/** Some of the values, spread evenly over the series, in order of size. The least and the largest are among them. */
function sortedSample(values: Float64Array, most: number): Float64Array {
  let low = Infinity;
  let high = -Infinity;
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low) low = values[k];
    if (values[k] > high) high = values[k];
  }
  const sorted = new Float64Array(Math.min(values.length, most));
  for (let i = 0; i < sorted.length; i++) sorted[i] = values[Math.floor((i * values.length) / sorted.length)];
  sorted.sort();
  [sorted[0], sorted[sorted.length - 1]] = [low, high];
  return sorted;
}

/** Pulls the outer twentieths in, so that an outlier does not rule the averages around it. */
function winsorise(values: Float64Array): void {
  const sorted = sortedSample(values, 200);
  const outer = Math.floor(sorted.length / 20);
  const [low, high] = [sorted[outer], sorted[sorted.length - 1 - outer]];
  if (low < high)
    for (let k = 0; k < values.length; k++)
      values[k] = values[k] < low ? low : values[k] > high ? high : values[k];
}

/** Ways to cut values into `states` ranges: by rank, by distance and, for two, with either tail as a state. */
function waysToCut(values: Float64Array, states: number, withTails: boolean): number[][] {
  const sorted = sortedSample(values, 128 * states);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  // A cut goes just below a value, which many may share, unless that is the least.
  const byRank = Array.from({ length: states - 1 }, (_, i) => {
    const value = sorted[Math.floor(((i + 1) * sorted.length) / states)];
    return value - 1e-9 * (value - low);
  });
  const [middle] = byRank;
  const tails = withTails ? [[low + (middle - low) / 4], [high - (high - middle) / 4]] : [];
  const rankOf = (cut: number): number => sorted.findLastIndex((value) => value <= cut) + 1;
  // Two cuts are as good as one if they are near each other, compared with how near they are to an end.
  const isNear = (one: number, other: number): boolean =>
    Math.abs(one - other) <= 0.2 * Math.min(one, sorted.length - one, sorted.length / states);
  const ways = [byRank, cutsByDistance(sorted, states), ...tails];
  const ranks = ways.map((cuts) => cuts.map(rankOf));
  return ways.filter(
    (_, way) =>
      !ranks.slice(0, way).some((earlier) => earlier.every((rank, i) => isNear(rank, ranks[way][i]))),
  );
}

/** Gives the positions of one state the weight 1, adds the moves out of them to `moves`, and returns their number. */
function weigh(labels: Uint8Array, state: number, weights: Float64Array, moves: number[]): number {
  let size = 0;
  let stays = 0;
  weights[weights.length - 1] = 0;
  for (let k = 0, before = 0; k < labels.length; k++) {
    const own = +(labels[k] === state);
    weights[k] = own;
    size += own;
    stays += own & before;
    if (before > own) moves[labels[k]]++;
    before = own;
  }
  moves[state] += stays;
  return size;
}

/** The model that some labels stand for. A state without positions gets the estimate from all of them. */
function guessFrom(values: Float64Array, labels: Uint8Array, states: number, fitting: Fitting): Guess {
  const { workspace, estimator } = fitting;
  const moves = Array.from({ length: states }, () => Array<number>(states).fill(1));
  const emissions = workspace.scoped(() => {
    const [weights, scratch] = [workspace.float64(values.length), workspace.float64(values.length)];
    return moves.map((row, state) => {
      if (weigh(labels, state, weights, row) === 0) weights.fill(1, 0, labels.length);
      return estimator.estimate({ values, weights, scratch, workspace });
    });
  });
  const transition = moves.map((row) => normalised(row));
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
        if (window === WINDOWS[1]) winsorise(features);
        writeAverages(features, window, averages);
        return waysToCut(averages, states, states === 2 && window < 65).map((cuts) => {
          writeLabels(averages, cuts, labels);
          return guessFrom(values, labels, states, fitting);
        });
      });
    });
  });
}
