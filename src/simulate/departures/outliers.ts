import { z } from 'zod';
import { type BuiltInDeparture, needNoise } from './departure.js';

/** Wild values. Each position draws one number, so the outliers of a smaller share are among those of a larger. */
export const outliers: BuiltInDeparture<{ share: number; size: number }> = {
  defaults: { share: 0.01, size: 10 },
  options: z.object({
    share: z.number().min(0).max(1).describe('The chance that a position is an outlier.'),
    size: z.number().min(0).describe("The factor on an outlier's noise."),
  }),
  check: needNoise,
  cost: 7,
  observations({ model, path, observations }, { share, size }, random) {
    const { means = [] } = model.emission;
    for (let k = 0; k < path.length; k++) {
      if (random.uniform() < share) observations[k] += (size - 1) * (observations[k] - means[path[k]]);
    }
    return observations;
  },
};
