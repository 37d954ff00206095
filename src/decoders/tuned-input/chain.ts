import type { Hmm, Regime } from '../../hmm/model.js';
import type { Workspace } from '../../kernels/workspace.js';

/** Whether the chain is homogeneous, with one probability for every stay and one, above 0, for every switch. */
export function hasEvenSwitches({ states, regimes }: Hmm): boolean {
  const [{ matrix }] = regimes;
  if (regimes.length > 1 || matrix[1] === 0) return false;
  return matrix.every((entry, cell) => entry === matrix[cell % (states + 1) === 0 ? 0 : 1]);
}

/** Whether, besides, staying is at least as likely as any one switch. The O(m) steps rest on both. */
export function isEvenAndSticky(model: Hmm): boolean {
  const [{ matrix }] = model.regimes;
  return matrix[0] >= matrix[1] && hasEvenSwitches(model);
}

/**
 * Lays a chain out as the kernels' class `Chain`, and returns its address.
 * @param tableOf The m × m table that the kernel wants for a regime.
 */
export function layOutChain(
  { states, regimes }: Hmm,
  initial: ArrayLike<number>,
  tableOf: (regime: Regime, index: number) => ArrayLike<number>,
  workspace: Workspace,
): number {
  const cells = states * states;
  // One spare entry, for the last lane of an odd m.
  const matrices = workspace.float64(regimes.length * cells + 1).fill(0);
  regimes.forEach((regime, index) => matrices.set(tableOf(regime, index), index * cells));
  const starts = workspace.record(regimes.map(({ start }) => start));
  const folded = workspace.take(16 * cells);
  return workspace.record([
    states,
    regimes.length,
    workspace.copy(initial),
    starts,
    matrices.byteOffset,
    folded,
  ]);
}

/** The chain in logarithms, for the kernels that add scores. */
export function layOutLogChain(model: Hmm, workspace: Workspace): number {
  return layOutChain(model, model.initial.map(Math.log), ({ logMatrix }) => logMatrix, workspace);
}

/** The chain in probabilities, for the kernels that multiply them. */
export function layOutPlainChain(model: Hmm, workspace: Workspace): number {
  return layOutChain(model, model.initial, ({ matrix }) => matrix, workspace);
}
