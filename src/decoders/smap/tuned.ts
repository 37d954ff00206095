import type { Path } from '../../hmm/path.js';
import type { Decoder } from '../decoder.js';
import { layOutLogChain } from '../tuned-input/chain.js';
import { foldedTable } from '../tuned-input/folded.js';
import { failWithoutPath, wantedSegments, type SmapOptions } from './options.js';

/** sMAP on the kernel of `kernels/assembly/smap.ts`. */
export const tunedSmap: Decoder<SmapOptions, () => Path> = {
  prepare(problem, options, workspace) {
    const {
      model,
      observations: { length },
    } = problem;
    const segments = wantedSegments(problem, options);
    const table = foldedTable(problem, 'log-densities', workspace);
    const chain = layOutLogChain(model, workspace);
    const scores = workspace.take(32 * (segments + 1) * model.states);
    const trace = workspace.take(table.length * segments);
    const path = workspace.uint8(length);
    return () =>
      workspace.kernels.smap(chain, table.byteOffset, length, segments, scores, trace, path.byteOffset)
        ? path
        : failWithoutPath(problem, segments);
  },
  decode: (run) => run(),
};
