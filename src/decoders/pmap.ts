import { z } from 'zod';
import { scaledPosteriors, writeDensities } from '../hmm/forward-backward.js';
import { evidenceOf, logPosteriors } from '../hmm/log-forward-backward.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Kernels, PmapKernel } from '../kernels/exports.js';
import type { Decoder, Method, Problem } from './decoder.js';
import { isEvenAndSticky, layOutPlainChain } from './tuned-input/chain.js';
import { foldedTable } from './tuned-input/folded.js';
import { KernelInput } from './tuned-input/source.js';

interface Prepared extends Problem {
  /** Both n × m. */
  readonly densities: Float64Array;
  readonly posteriors: Float64Array;
  readonly path: Path;
}

/** Writes to `path` the column of the largest entry in each row of an n × m table; of equals, the first. */
function rowMaxima(table: Float64Array, states: number, path: Path): Path {
  for (let k = 0, row = 0; k < path.length; k++, row += states) {
    let best = 0;
    for (let i = 1; i < states; i++) if (table[row + i] > table[row + best]) best = i;
    path[k] = best;
  }
  return path;
}

/** The pointwise maximum a posteriori path of section 1.2: at each position, the likeliest state given all of y. */
const textbookPmap: Decoder<unknown, Prepared> = {
  prepare({ model, observations }, _options, workspace) {
    const cells = observations.length * model.states;
    const densities = workspace.float64(cells);
    writeDensities(model, observations, densities);
    const path = workspace.uint8(observations.length);
    return { model, observations, densities, posteriors: workspace.float64(cells), path };
  },
  decode({ model, observations, densities, posteriors, path }) {
    if (Number.isNaN(scaledPosteriors(model, densities, posteriors))) {
      logPosteriors(model, evidenceOf(model, observations), posteriors);
    }
    return rowMaxima(posteriors, model.states, path);
  },
};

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

interface TunedInput {
  readonly problem: Problem;
  readonly kernel: PmapKernel;
  readonly chain: number;
  readonly table: number;
  readonly stored: Float64Array;
  readonly path: Path;
}

/** PMAP on the kernels of `kernels/assembly/pmap.ts`; in logarithms where scaling would lose a state. */
const tunedPmap: Decoder<unknown, TunedInput> = {
  prepare(problem, _options, workspace) {
    const { model, observations } = problem;
    const table = foldedTable(new KernelInput(problem, workspace), 'densities', workspace);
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

export const pmap: Method = {
  version: 1,
  timingRevision: 2,
  options: z.strictObject({}),
  tuned: tunedPmap,
  textbook: textbookPmap,
  bytes: ({ length, states }) => 16 * (length + 1) * states,
  cost: {
    tuned: ({ length, states }) => length * (2.8 + 1.45 * states),
    textbook: ({ length, states }) => length * (14 + 23 * states + 2 * states * states),
  },
};
