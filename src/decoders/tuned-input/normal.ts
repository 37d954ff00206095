import type { NormalEmission } from '../../hmm/emissions/normal.js';
import type { Workspace } from '../../kernels/workspace.js';

/** Lays normal emissions out as `kernels/assembly/prepare.ts` reads them, and returns their address. */
export function layOutNormal({ means, sds, logScales }: NormalEmission, workspace: Workspace): number {
  const table = workspace.float64(6 * means.length);
  for (let i = 0; i < means.length; i++) {
    table[6 * i] = table[6 * i + 1] = means[i];
    table[6 * i + 2] = table[6 * i + 3] = Math.SQRT1_2 / sds[i];
    table[6 * i + 4] = table[6 * i + 5] = logScales[i];
  }
  return table.byteOffset;
}
