// A method that returns change points and uses no model: it splits the series wherever the mean changes clearly.
import type { ChangePoints, MethodPlugin } from 'qats-lab';

interface Prepared {
  /** Entry k is the sum of the first k values. */
  sums: Float64Array;
  /** The fall in the sum of squares that a split must pass. */
  threshold: number;
}

export default {
  defaults: { penalty: 3 },

  prepare({ observations: y }, { penalty }) {
    const sums = new Float64Array(y.length + 1);
    let squaredSteps = 0;
    for (let k = 0; k < y.length; k++) {
      sums[k + 1] = sums[k] + y[k];
      if (k > 0) squaredSteps += (y[k] - y[k - 1]) ** 2;
    }
    const variance = squaredSteps / (2 * (y.length - 1));
    return { sums, threshold: penalty * variance * Math.log(y.length) };
  },

  decode({ sums, threshold }) {
    const changePoints: number[] = [];
    const pending = [[0, sums.length - 1]];
    for (const [start, end] of pending) {
      const mean = (sums[end] - sums[start]) / (end - start);
      let best = { at: 0, fall: threshold };
      for (let k = start + 1; k < end; k++) {
        const excess = sums[k] - sums[start] - (k - start) * mean;
        const fall = (excess * excess * (end - start)) / ((k - start) * (end - k));
        if (fall > best.fall) best = { at: k, fall };
      }
      if (best.at === 0) continue;
      changePoints.push(best.at);
      pending.push([start, best.at], [best.at, end]);
    }
    return { changePoints };
  },
} satisfies MethodPlugin<Prepared, { penalty: number }, ChangePoints>;
