import { z } from 'zod';
import { logDensities } from '../hmm/log-densities.js';
import { evidenceOf, logForward, logPosteriors, type LogDensitySource } from '../hmm/log-forward-backward.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { pow } from '../kernels/portable-math.js';
import type { Decoder, Method } from './decoder.js';
import { choosePmapKernel, pmap } from './pmap.js';
import { layOutPlainChain } from './tuned-input/chain.js';
import { foldedTable } from './tuned-input/folded.js';
import { KernelInput } from './tuned-input/source.js';
import { viterbi, viterbiOver, viterbiPath, type Trellis } from './viterbi.js';

const weight = (fallback: number, of: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).default(fallback).describe(`Weight of ${of}`);

/** C₁ to C₄ of Lember and Koloydenko. Only their proportions matter. */
const hybridOptions = z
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

type Weights = z.infer<typeof hybridOptions>;

/** The same proportions, summing to 1, so that no weighted probability underflows. */
function normalised({ posteriorMarginals, joint, priorMarginals, prior }: Weights): Weights {
  const sum = posteriorMarginals + joint + priorMarginals + prior;
  return {
    posteriorMarginals: posteriorMarginals / sum,
    joint: joint / sum,
    priorMarginals: priorMarginals / sum,
    prior: prior / sum,
  };
}

/** `weight` times a logarithm. A term of weight 0 is left out, even where it is −∞. */
function weighted(weight: number, logarithm: number): number {
  return weight === 0 ? 0 : weight * logarithm;
}

/** The chain whose log-probabilities are weighted as in the sum: the joint and the prior probability both hold them. */
function weightedChain(model: Hmm, { joint, prior }: Weights): Hmm {
  const power = joint + prior;
  return {
    ...model,
    initial: model.initial.map((probability) => pow(probability, power)),
    regimes: model.regimes.map(({ start, matrix, logMatrix }) => ({
      start,
      matrix: matrix.map((probability) => pow(probability, power)),
      logMatrix: logMatrix.map((logarithm) => weighted(power, logarithm)),
    })),
  };
}

interface HybridInput {
  readonly model: Hmm;
  readonly weights: Weights;
  readonly evidence: LogDensitySource;
  /** n × m. */
  readonly marginals: Float64Array;
  /** Over the weighted chain. */
  readonly trellis: Trellis;
}

/**
 * Each of the four terms is a sum over positions or over moves, so their weighted sum is maximised by Viterbi on
 * weighted scores. The marginals are computed in logarithms: even a tiny one decides where the chain has zeros.
 */
function hybridPath({ model, weights, evidence, marginals, trellis }: HybridInput): Path {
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
const textbookHybrid: Decoder<Weights, HybridInput> = {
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

/**
 * The scaled marginals overstate the tiny ones. A path that meets none below this has its exact score, while every
 * rival's is exact or too high, so it is the best.
 */
const LOG_TRUSTED = Math.log(1e-12);

/** The hybrid on the PMAP and Viterbi kernels; in logarithms where their result cannot be trusted. */
const tunedHybrid: Decoder<Weights, () => Path> = {
  prepare(problem, options, workspace) {
    const { model, observations } = problem;
    const { states } = model;
    const { length } = observations;
    const { kernels } = workspace;
    const weights = normalised(options);
    const weightedModel = weightedChain(model, weights);
    const series = new KernelInput(problem, workspace);
    const logs = foldedTable(series, 'log-densities', workspace);
    const scores = workspace.float64(logs.length);
    // The prior marginals are the posterior ones of a series that says nothing.
    const terms = [
      { weight: weights.posteriorMarginals, input: () => foldedTable(series, 'densities', workspace) },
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
    const bestPath = viterbiOver({ model: weightedModel, observations }, scores.byteOffset, workspace);

    const quickly = (): Path | undefined => {
      kernels.scaleTable(logs.byteOffset, logs.byteLength, weights.joint, scores.byteOffset);
      for (const { weight, densities, marginals } of terms) {
        if (!smooth(chain, densities, length, marginals, true, unused)) return undefined;
        kernels.addLogMarginals(marginals, logs.byteLength, states, weight, scores.byteOffset);
      }
      const path = bestPath();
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

export const hybrid: Method<Weights> = {
  version: 1,
  timingRevision: 2,
  options: hybridOptions,
  tuned: tunedHybrid,
  textbook: textbookHybrid,
  bytes: ({ length, states }, { priorMarginals }) =>
    (length + 1) * ((priorMarginals > 0 ? 49 : 33) * states + 9),
  cost: {
    tuned: ({ length, states }) => length * (4.5 + 6.5 * states),
    textbook: (shape) => 2 * pmap.cost.textbook(shape) + viterbi.cost.textbook(shape),
  },
};
