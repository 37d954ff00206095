import { z } from 'zod';
import { type BuiltInDeparture, needRealValues } from './departure.js';

/**
 * A moving average over the last `width` values, or over as many as there are. The series is cut into blocks of that
 * width, so a window is the end of one block and the start of the next. Unlike a running sum this subtracts nothing,
 * and a wild value leaves no rounding error behind.
 */
export const filter: BuiltInDeparture<{ width: number }> = {
  defaults: { width: 5 },
  options: z.object({ width: z.int().min(1).describe('The number of values that are averaged.') }),
  check: needRealValues,
  cost: 3,
  observations({ observations }, { width }) {
    // Entry i is the sum of a block from its i-th value on.
    const sums = (): Float64Array => new Float64Array(Math.min(width, observations.length) + 1);
    let [earlier, present] = [sums(), sums()];
    for (let start = 0; start < observations.length; start += width) {
      const size = Math.min(width, observations.length - start);
      present[size] = 0;
      for (let i = size - 1; i >= 0; i--) present[i] = present[i + 1] + observations[start + i];
      for (let i = 0, sum = 0; i < size; i++) {
        sum += observations[start + i];
        observations[start + i] = (earlier[i + 1] + sum) / Math.min(width, start + i + 1);
      }
      [earlier, present] = [present, earlier];
    }
    return observations;
  },
};
