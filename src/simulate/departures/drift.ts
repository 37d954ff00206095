import { z } from 'zod';
import { type BuiltInDeparture, needRealValues } from './departure.js';

/** A wandering baseline: position k, counted from 1, is shifted by the sum of k normal steps. */
export const drift: BuiltInDeparture<{ sd: number }> = {
  defaults: { sd: 0.01 },
  options: z.object({ sd: z.number().min(0).describe('The sd of one step of the random walk.') }),
  check: needRealValues,
  cost: 30,
  observations({ observations }, { sd }, random) {
    let walk = 0;
    for (let k = 0; k < observations.length; k++) {
      walk += random.normal();
      observations[k] += sd * walk;
    }
    return observations;
  },
};
