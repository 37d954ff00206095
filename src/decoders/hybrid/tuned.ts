import { evidenceOf } from '../../hmm/log-forward-backward.js';
import type { Path } from '../../hmm/path.js';
import type { Decoder } from '../decoder.js';
import { choosePmapKernel } from '../pmap/tuned.js';
import { layOutPlainChain } from '../tuned-input/chain.js';
import { foldedTable } from '../tuned-input/folded.js';
import { viterbiOver } from '../viterbi/tuned.js';
import { hybridPath } from './textbook.js';
import { normalised, weightedChain, type Weights } from './weights.js';

/**
 * The scaled marginals overstate the tiny ones. A path that meets none below this has its exact score, while every
 * rival's is exact or too high, so it is the best.
 */
const LOG_TRUSTED = Math.log(1e-12);

/** The hybrid on the PMAP and Viterbi kernels; in logarithms where their result cannot be trusted. */
export const tunedHybrid: Decoder<Weights, () => Path> = {
  prepare(problem, options, workspace) {
    const { model, observations } = problem;
    const { states } = model;
    const { length } = observations;
    const { kernels } = workspace;
    const weights = normalised(options);
    const weightedModel = weightedChain(model, weights);
    const logs = foldedTable(problem, 'log-densities', workspace);
    const scores = workspace.float64(logs.length);
    // The prior marginals are the posterior ones of a series that says nothing.
    const terms = [
      { weight: weights.posteriorMarginals, input: () => foldedTable(problem, 'densities', workspace) },
      { weight: weights.priorMarginals, input: () => workspace.float64(logs.length).fill(1) },
    ]
      .filter(({ weight }) => weight > 0)
      .map(({ weight, input }) => ({
        weight,
        densities: input().byteOffset,
        marginals: workspace.take(logs.byteLength),
      }));
    const smooth = choosePmapKernel(model, kernels);
    const chain = layOutPlainChain(model, workspace);
    const unused = workspace.take(length);
    const viterbi = viterbiOver({ model: weightedModel, observations }, scores, workspace);

    const quickly = (): Path | undefined => {
      kernels.scaleTable(logs.byteOffset, logs.byteLength, weights.joint, scores.byteOffset);
      for (const { weight, densities, marginals } of terms) {
        if (!smooth(chain, densities, length, marginals, true, unused)) return undefined;
        kernels.addLogMarginals(marginals, logs.byteLength, states, weight, scores.byteOffset);
      }
      const path = viterbi();
      const trusted = terms.every(
        ({ marginals }) => kernels.leastAlong(marginals, length, states, path.byteOffset) > LOG_TRUSTED,
      );
      return trusted ? path : undefined;
    };
    const exactly = (): Path => {
      const trellis = {
        model: weightedModel,
        scores,
        origins: new Uint8Array(scores.length),
        path: new Uint8Array(length),
      };
      const evidence = evidenceOf(model, observations);
      return hybridPath({ model, weights, evidence, marginals: new Float64Array(scores.length), trellis });
    };
    return () => quickly() ?? exactly();
  },
  decode: (run) => run(),
};
