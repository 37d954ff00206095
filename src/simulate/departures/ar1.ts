import { z } from 'zod';
import { type BuiltInDeparture, needNoise } from './departure.js';

/**
 * Correlated noise. With zₖ the noise that was drawn, in units of its state's spread, u₁ = z₁ and
 * uₖ = ρ·uₖ₋₁ + √(1 − ρ²)·zₖ. So u has the variance of z from the start, and the correlation ρʰ at lag h.
 */
export const ar1: BuiltInDeparture<{ rho: number }> = {
  defaults: { rho: 0.5 },
  options: z.object({ rho: z.number().gt(-1).lt(1).describe('The correlation of the noise at neighbours.') }),
  check: needNoise,
  cost: 5,
  observations({ model, path, observations }, { rho }) {
    // Taking the mean out and putting it back would change the last bit.
    if (rho === 0) return observations;
    const { means = [], spreads = means.map(() => 1) } = model.emission;
    const weight = Math.sqrt(1 - rho * rho);
    let noise = NaN;
    for (let k = 0; k < path.length; k++) {
      const drawn = (observations[k] - means[path[k]]) / spreads[path[k]];
      // The series starts afresh after a gap.
      noise = Number.isNaN(noise) ? drawn : rho * noise + weight * drawn;
      observations[k] = means[path[k]] + spreads[path[k]] * noise;
    }
    return observations;
  },
};
