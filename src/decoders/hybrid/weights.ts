import { z } from 'zod';
import type { Hmm } from '../../hmm/model.js';

const weight = (fallback: number, of: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).default(fallback).describe(`Weight of ${of}`);

/** C₁ to C₄ of Lember and Koloydenko. Only their proportions matter. */
export const hybridOptions = z
  .strictObject({
    posteriorMarginals: weight(1, 'the log posterior marginals; alone, this is PMAP'),
    joint: weight(1, 'the log joint probability; alone, this is Viterbi'),
    priorMarginals: weight(0, 'the log prior marginals'),
    prior: weight(0, 'the log prior probability of the path'),
  })
  .refine(
    (weights) => Object.values(weights).some((value) => value > 0),
    'At least one weight must be above 0',
  );

export type Weights = z.infer<typeof hybridOptions>;

/** The same proportions, summing to 1, so that no weighted probability underflows. */
export function normalised({ posteriorMarginals, joint, priorMarginals, prior }: Weights): Weights {
  const sum = posteriorMarginals + joint + priorMarginals + prior;
  return {
    posteriorMarginals: posteriorMarginals / sum,
    joint: joint / sum,
    priorMarginals: priorMarginals / sum,
    prior: prior / sum,
  };
}

/** `weight` times a logarithm. A term of weight 0 is left out, even where it is −∞. */
export function weighted(weight: number, logarithm: number): number {
  return weight === 0 ? 0 : weight * logarithm;
}

/** The chain whose log-probabilities are weighted as in the sum: the joint and the prior probability both hold them. */
export function weightedChain(model: Hmm, { joint, prior }: Weights): Hmm {
  const power = joint + prior;
  return {
    ...model,
    initial: model.initial.map((probability) => probability ** power),
    regimes: model.regimes.map(({ start, matrix, logMatrix }) => ({
      start,
      matrix: matrix.map((probability) => probability ** power),
      logMatrix: logMatrix.map((logarithm) => weighted(power, logarithm)),
    })),
  };
}
