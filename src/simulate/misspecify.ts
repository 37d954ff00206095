import type { Random } from '../hmm/emission.js';
import { regimeOf, type Hmm } from '../hmm/model.js';

/**
 * The model that a decoder is told under misspecification ν (appendix G): each switching probability is multiplied
 * by its own factor, uniform on [1/ν, ν], and each row is rescaled to sum to 1. A changing chain has the same
 * factors in all its regimes. With ν = 1 this is the model itself.
 */
export function misspecify(model: Hmm, nu: number, random: Random): Hmm {
  if (nu === 1) return model;
  const { states } = model;
  const factors = Array.from({ length: states * states }, (_, cell) =>
    cell % (states + 1) === 0 ? 1 : 1 / nu + (nu - 1 / nu) * random.uniform(),
  );
  const regimes = model.regimes.map(({ start, matrix }) => {
    const perturbed = matrix.map((probability, cell) => probability * factors[cell]);
    for (let i = 0; i < states; i++) {
      const row = perturbed.subarray(i * states, (i + 1) * states);
      const sum = row.reduce((total, entry) => total + entry);
      for (let j = 0; j < states; j++) row[j] /= sum;
    }
    return regimeOf(start, perturbed);
  });
  return { ...model, regimes };
}
