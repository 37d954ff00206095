import type { Emission } from './emission.js';

/** The samplers that have a twin in `kernels/assembly/draws.ts`, in its order. */
const KERNELS = ['poisson', 'student-t', 'categorical'] as const;

/** The most numbers that a kernel may be given. */
export const MOST_SAMPLER_NUMBERS = 4096;

/**
 * An emission's `sample`, with a `sampleAll` that draws the very same values in a kernel.
 * @param rowsOf The numbers that the kernel needs for each state, or undefined if it cannot serve.
 * @param shared Those that it needs for all states.
 */
export function samplers(
  sample: Emission['sample'],
  kernel: (typeof KERNELS)[number],
  rowsOf: () => readonly (readonly number[])[] | undefined,
  shared: ArrayLike<number> = [],
): Pick<Emission, 'sample' | 'sampleAll'> {
  return {
    sample,
    sampleAll(this: Emission, path, out, random, workspace) {
      // An emission that is put together from another's members may have a `sample` of its own.
      const rows = this.sample === sample ? rowsOf() : undefined;
      if (!rows || !random.lendState || rows.length * rows[0].length + shared.length > MOST_SAMPLER_NUMBERS)
        return false;
      const [numbers, common] = [workspace.copy(rows.flat()), workspace.copy(shared)];
      random.lendState(workspace.int32(130), ({ byteOffset }) =>
        workspace.kernels.drawAll(
          KERNELS.indexOf(kernel),
          byteOffset,
          path.byteOffset,
          path.length,
          numbers,
          rows[0].length,
          common,
          out.byteOffset,
        ),
      );
      return true;
    },
  };
}
