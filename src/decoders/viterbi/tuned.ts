import { evidenceOf, logForward } from '../../hmm/log-forward-backward.js';
import type { Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Kernels, ViterbiKernel } from '../../kernels/exports.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Decoder, Problem } from '../decoder.js';
import { isEvenAndSticky, layOutLogChain } from '../tuned-input/chain.js';
import { foldedTable } from '../tuned-input/folded.js';

/** The quickest kernel whose conditions the chain meets, and the bytes of its trace for each row. */
function chooseKernel(model: Hmm, kernels: Kernels): [ViterbiKernel, number] {
  const { states, initial, regimes } = model;
  const [{ logMatrix: log }] = regimes;
  if (states === 2 && regimes.length === 1 && !initial.includes(0) && !log.includes(-Infinity)) {
    if (log[0] + log[3] >= log[1] + log[2]) return [kernels.viterbiTwo, 1];
  }
  return states <= 32 && isEvenAndSticky(model)
    ? [kernels.viterbiEven, 16]
    : [kernels.viterbiDense, 2 * states];
}

/** Allocates all that Viterbi needs for a folded `table` of log-scores, and returns the function that runs it. */
export function viterbiOver(
  { model, observations }: Problem,
  table: Float64Array,
  workspace: Workspace,
): () => Path {
  const { length } = observations;
  const [kernel, traceBytes] = chooseKernel(model, workspace.kernels);
  const chain = layOutLogChain(model, workspace);
  const trace = workspace.take(Math.ceil(length / 2) * traceBytes);
  const path = workspace.uint8(length);
  const [tableAddress, pathAddress] = [table.byteOffset, path.byteOffset];
  return () => {
    if (kernel(chain, tableAddress, length, trace, pathAddress)) return path;
    logForward(model, evidenceOf(model, observations)); // throws, naming the first impossible position
    throw new RangeError('The log-probability of every path is below the range of a double.');
  };
}

/** Viterbi on the kernels of `kernels/assembly/viterbi.ts`. */
export const tunedViterbi: Decoder<unknown, () => Path> = {
  prepare: (problem, _options, workspace) =>
    viterbiOver(problem, foldedTable(problem, 'log-densities', workspace), workspace),
  decode: (run) => run(),
};
