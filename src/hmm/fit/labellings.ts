// Rough ways to deal a series' positions out to the states, as first guesses. None uses randomness.

const WINDOWS = [1, 9, 65];
const LLOYD_ROUNDS = 20;

function runningMean(values: Float64Array, window: number): Float64Array {
  const half = window >> 1;
  return values.map((_, k) => {
    const near = values.subarray(Math.max(0, k - half), k + half + 1);
    let sum = 0;
    for (const value of near) sum += value;
    return sum / near.length;
  });
}

/** Equally many positions a state, by rank. */
function byRank(values: Float64Array, states: number): Uint8Array {
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b] || a - b);
  const labels = new Uint8Array(values.length);
  order.forEach((k, rank) => (labels[k] = Math.floor((rank * states) / values.length)));
  return labels;
}

/** Lloyd's k-means from centres spread evenly over the range, which finds rare states that ranks would miss. */
function byDistance(values: Float64Array, states: number): Uint8Array {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  let centres = Array.from({ length: states }, (_, i) => low + ((i + 0.5) * (high - low)) / states);
  const labels = new Uint8Array(values.length);
  for (let round = 0; round < LLOYD_ROUNDS; round++) {
    const [sums, sizes] = [new Float64Array(states), new Float64Array(states)];
    for (let k = 0; k < values.length; k++) {
      let state = 0;
      while (state + 1 < states && 2 * values[k] > centres[state] + centres[state + 1]) state++;
      labels[k] = state;
      sums[state] += values[k];
      sizes[state]++;
    }
    centres = centres.map((centre, i) => (sizes[i] > 0 ? sums[i] / sizes[i] : centre));
  }
  return labels;
}

/** Splits by each feature, as it is and averaged over neighbours, which parts states that single values do not. */
export function labellings(
  observed: Float64Array,
  features: readonly ((value: number) => number)[],
  states: number,
): Uint8Array[] {
  const windows = WINDOWS.filter((window) => window === 1 || observed.length >= 4 * window * states);
  return features.flatMap((feature) =>
    windows.flatMap((window) => {
      const averages = runningMean(observed.map(feature), window);
      return [byRank(averages, states), byDistance(averages, states)];
    }),
  );
}
