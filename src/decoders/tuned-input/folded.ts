import { writeLogDensities } from '../../hmm/log-densities.js';
import type { Hmm } from '../../hmm/model.js';
import type { Workspace } from '../../kernels/workspace.js';
import { sourceOf, type KernelInput } from './source.js';

function foldValueByValue(model: Hmm, observations: Float64Array, table: Float64Array): void {
  const { states } = model;
  const { length } = observations;
  const row = new Float64Array(states);
  for (let k = 0; k < length; k++) {
    writeLogDensities(model, observations, k, row, 0);
    const mirror = length - 1 - k;
    if (k <= mirror) for (let i = 0; i < states; i++) table[2 * (k * states + i)] = row[i];
    if (k >= mirror) for (let i = 0; i < states; i++) table[2 * (mirror * states + i) + 1] = row[i];
  }
}

/**
 * The input of the kernels that work from both ends at once: row r holds, for each state, the pair of values at
 * positions r and n − 1 − r. They are relative to the largest at their position, or for densities to one near it.
 */
export function foldedTable(
  series: KernelInput,
  of: 'densities' | 'log-densities',
  workspace: Workspace,
): Float64Array {
  const { model, observations, y } = series;
  const { states } = model;
  const { length } = observations;
  const { kernels } = workspace;
  const plain = of === 'densities';
  const table = workspace.float64(2 * Math.ceil(length / 2) * states);
  const mark = workspace.mark();
  const source = sourceOf(series, plain, workspace);
  const done = source && kernels.foldTable(source.address, y, length, plain, table.byteOffset);
  workspace.release(mark);
  if (done) return table; // or else the general path names an impossible position
  foldValueByValue(model, observations, table);
  if (plain) kernels.exponentiate(table.byteOffset, table.byteOffset + table.byteLength);
  return table;
}
