import type { Emission } from './emission.js';

/**
 * The index that `uniform`, from (0, 1), selects when each has a chance in proportion to its weight.
 * The index `except` is left out. An index of weight zero is never drawn, whatever the rounding.
 */
export function drawIndex(weights: ArrayLike<number>, uniform: number, except = -1): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) if (i !== except) total += weights[i];
  let left = uniform * total;
  let drawn = -1;
  for (let i = 0; i < weights.length && left >= 0; i++) {
    if (i === except || weights[i] === 0) continue;
    drawn = i;
    left -= weights[i];
  }
  return drawn;
}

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
