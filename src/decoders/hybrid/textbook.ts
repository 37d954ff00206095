import { logDensities } from '../../hmm/log-densities.js';
import { logForward, logPosteriors, type Evidence } from '../../hmm/log-forward-backward.js';
import type { Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Decoder } from '../decoder.js';
import { viterbiPath, type Trellis } from '../viterbi/textbook.js';
import { normalised, weighted, weightedChain, type Weights } from './weights.js';

export interface HybridInput {
  readonly model: Hmm;
  readonly weights: Weights;
  readonly evidence: Evidence;
  /** n × m. */
  readonly marginals: Float64Array;
  /** Over the weighted chain. */
  readonly trellis: Trellis;
}

/**
 * Each of the four terms is a sum over positions or over moves, so their weighted sum is maximised by Viterbi on
 * weighted scores. The marginals are computed in logarithms: even a tiny one decides where the chain has zeros.
 */
export function hybridPath({ model, weights, evidence, marginals, trellis }: HybridInput): Path {
  const { scores } = trellis;
  const row = new Float64Array(model.states);
  for (let k = 0; k < evidence.length; k++) {
    evidence.write(k, row);
    for (let i = 0; i < row.length; i++) scores[k * row.length + i] = weighted(weights.joint, row[i]);
  }
  const addMarginals = (weight: number): void => {
    for (let cell = 0; cell < evidence.length * row.length; cell++) scores[cell] += weight * marginals[cell];
  };
  if (weights.posteriorMarginals > 0) {
    logPosteriors(model, evidence, marginals);
    addMarginals(weights.posteriorMarginals);
  }
  if (weights.priorMarginals > 0) {
    logForward(model, { length: evidence.length, write: (_position, out) => out.fill(0)[0] }, marginals);
    addMarginals(weights.priorMarginals);
  }
  return viterbiPath(trellis);
}

/** The risk-based decoders of Lember and Koloydenko (section 1.2), which reach from PMAP to Viterbi. */
export const textbookHybrid: Decoder<Weights, HybridInput> = {
  prepare({ model, observations }, options, workspace) {
    const { states } = model;
    const { length } = observations;
    const weights = normalised(options);
    const table = logDensities(model, observations, workspace.float64(length * states));
    const write = (position: number, out: Float64Array): number => {
      for (let i = 0; i < states; i++) out[i] = table[position * states + i];
      return 0;
    };
    const trellis = {
      model: weightedChain(model, weights),
      scores: workspace.float64(table.length),
      origins: workspace.uint8(table.length),
      path: workspace.uint8(length),
    };
    return {
      model,
      weights,
      evidence: { length, write },
      marginals: workspace.float64(table.length),
      trellis,
    };
  },
  decode: hybridPath,
};
