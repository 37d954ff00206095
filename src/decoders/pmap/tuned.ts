import { evidenceOf, logPosteriors } from '../../hmm/log-forward-backward.js';
import type { Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';
import type { Kernels, PmapKernel } from '../../kernels/exports.js';
import type { Decoder, Problem } from '../decoder.js';
import { isEvenAndSticky, layOutPlainChain } from '../tuned-input/chain.js';
import { foldedTable } from '../tuned-input/folded.js';
import { rowMaxima } from './textbook.js';

/** With no probability below this, the quick kernels neither underflow nor feel the floor on densities. */
const LEAST_PROBABILITY = 1e-30;

export function choosePmapKernel(model: Hmm, kernels: Kernels): PmapKernel {
  const [{ matrix }] = model.regimes;
  const mixes =
    model.regimes.length === 1 &&
    [model.initial, matrix].every((table) => table.every((p) => p >= LEAST_PROBABILITY));
  if (mixes && model.states === 2) return kernels.pmapTwo;
  return mixes && isEvenAndSticky(model) ? kernels.pmapEven : kernels.pmapDense;
}

interface Prepared {
  readonly problem: Problem;
  readonly kernel: PmapKernel;
  readonly chain: number;
  readonly table: number;
  readonly stored: Float64Array;
  readonly path: Path;
}

/** PMAP on the kernels of `kernels/assembly/pmap.ts`; in logarithms where scaling would lose a state. */
export const tunedPmap: Decoder<unknown, Prepared> = {
  prepare(problem, _options, workspace) {
    const { model, observations } = problem;
    const table = foldedTable(problem, 'densities', workspace);
    return {
      problem,
      kernel: choosePmapKernel(model, workspace.kernels),
      chain: layOutPlainChain(model, workspace),
      table: table.byteOffset,
      stored: workspace.float64(table.length),
      path: workspace.uint8(observations.length),
    };
  },
  decode({ problem: { model, observations }, kernel, chain, table, stored, path }) {
    if (kernel(chain, table, path.length, stored.byteOffset, false, path.byteOffset)) return path;
    logPosteriors(model, evidenceOf(model, observations), stored);
    return rowMaxima(stored, model.states, path);
  },
};
