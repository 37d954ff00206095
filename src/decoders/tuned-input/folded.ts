import { NormalEmission } from '../../hmm/emissions/normal.js';
import { writeLogDensities } from '../../hmm/log-densities.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Problem } from '../decoder.js';
import { layOutNormal } from './normal.js';

/**
 * The input of the Viterbi and PMAP kernels, which work from both ends at once: row r holds, for each state, the
 * pair of values at positions r and n − 1 − r. They are relative to the largest at their position.
 */
export function foldedTable(
  { model, observations }: Problem,
  of: 'densities' | 'log-densities',
  workspace: Workspace,
): Float64Array {
  const { states, emission } = model;
  const { length } = observations;
  const { kernels } = workspace;
  const table = workspace.float64(2 * Math.ceil(length / 2) * states);
  if (emission instanceof NormalEmission) {
    const mark = workspace.mark();
    const [y, normal] = [workspace.addressOf(observations), layOutNormal(emission, workspace)];
    const possible = kernels.foldNormal(y, length, states, normal, of === 'densities', table.byteOffset);
    workspace.release(mark);
    if (possible) return table; // or else the loop below names the position
  }
  const row = new Float64Array(states);
  for (let k = 0; k < length; k++) {
    writeLogDensities(model, observations, k, row, 0);
    const mirror = length - 1 - k;
    if (k <= mirror) for (let i = 0; i < states; i++) table[2 * (k * states + i)] = row[i];
    if (k >= mirror) for (let i = 0; i < states; i++) table[2 * (mirror * states + i) + 1] = row[i];
  }
  if (of === 'densities') kernels.exponentiate(table.byteOffset, table.byteOffset + table.byteLength);
  return table;
}
