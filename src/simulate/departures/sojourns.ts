import { z } from 'zod';
import { drawIndex } from '../../hmm/sampling.js';
import { ModelError } from '../../hmm/model-error.js';
import { exp, log } from '../../kernels/portable-math.js';
import type { BuiltInDeparture } from './departure.js';

/** With a large shape the first probabilities are too small for a double, so a factor is kept apart from them. */
const RESCALE = 1e200;

/**
 * The quantile at `uniform` of a sojourn L, where L − 1 is negative binomial; or `limit`, if that comes first. It walks
 * up the distribution function, so all sojourns of a series together take n steps.
 * @param isUnderWay Asks for what is left of a sojourn at a position picked at random: k with chance P(L ≥ k) / mean.
 */
function sojournAt(uniform: number, mean: number, shape: number, limit: number, isUnderWay: boolean): number {
  const failure = (mean - 1) / (mean - 1 + shape);
  let logScale = shape * log(shape / (mean - 1 + shape));
  let scale = exp(logScale);
  // P(L = length) and P(L ≤ length), both over `scale`, and the chance that at most `length` is left.
  let [mass, total, left] = [1, 1, 1 / mean];
  for (let length = 1; length < limit; length++) {
    if ((isUnderWay ? left : total * scale) >= uniform) return length;
    left += (1 - total * scale) / mean;
    mass *= (failure * (length - 1 + shape)) / length;
    total += mass;
    if (total < RESCALE) continue;
    [mass, total] = [mass / RESCALE, total / RESCALE];
    scale = exp((logScale += log(RESCALE)));
  }
  return limit;
}

/**
 * A semi-Markov chain with the model's moves and mean sojourns. The series begins within a sojourn, as a recording
 * does, so on the paper's chain it still has s segments on average.
 */
export const sojourns: BuiltInDeparture<{ shape: number }> = {
  defaults: { shape: 5 },
  options: z.object({
    shape: z.number().min(1e-3).max(1e6).describe('1 is geometric; the larger, the more alike the sojourns.'),
  }),
  check({ model }) {
    if (model.regimes.length === 1) return;
    throw new ModelError('a sojourn has no one mean where the transitions change along the series.', []);
  },
  cost: 12,
  mostSegments: (usual, { shape }) => usual + 8 * Math.sqrt(usual / shape) + 30 / shape,
  path({ model: { states, regimes }, path }, { shape }, random) {
    if (shape === 1) return path;
    for (let start = 0, state = path[0]; start < path.length;) {
      const row = regimes[0].matrix.subarray(state * states, (state + 1) * states);
      const [mean, rest] = [1 / (1 - row[state]), path.length - start];
      const length = row[state] >= 1 ? rest : sojournAt(random.uniform(), mean, shape, rest, start === 0);
      path.fill(state, start, (start += length));
      state = drawIndex(row, random.uniform(), state);
    }
    return path;
  },
};
