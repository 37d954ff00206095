import { NormalEmission } from '../../hmm/emissions/normal.js';
import type { Workspace } from '../../kernels/workspace.js';
import { cumulativeSums, stayTables, WORST_TERM } from '../cumulative-sums.js';
import type { Problem } from '../decoder.js';
import { hasEvenSwitches, layOutChain } from './chain.js';
import { layOutNormal } from './normal.js';

/** The kinds of probe, as in `kernels/assembly/qats/window.ts`. */
const [TWO, EVEN, DENSE] = [0, 1, 2];

interface Tables {
  readonly kind: number;
  readonly sums: number;
  readonly earliest: number;
}

/** The sums from the SIMD kernels, which serve normal emissions on a homogeneous chain without zeros. */
function normalSums(
  { model, observations }: Problem,
  kind: number,
  workspace: Workspace,
): Tables | undefined {
  const { states, emission, regimes } = model;
  const canStay = model.initial.every((_, i) => regimes[0].matrix[i * (states + 1)] > 0);
  if (!(emission instanceof NormalEmission) || regimes.length > 1 || !canStay) return undefined;
  const { length } = observations;
  const start = workspace.mark();
  // Beyond the n + 1 rows, the spare lane of an odd m reads one entry, which must be finite.
  const table = workspace.float64((length + 2) * (kind === TWO ? 1 : states)).fill(0, -states);
  const end = workspace.mark();
  const [y, normal] = [workspace.addressOf(observations), layOutNormal(emission, workspace)];
  const stays = workspace.copy(stayTables(model)[0]);
  const noZeros =
    kind === TWO
      ? workspace.kernels.sumNormalTwo(y, length, normal, stays, WORST_TERM, table.byteOffset)
      : workspace.kernels.sumNormal(y, length, states, normal, stays, WORST_TERM, table.byteOffset);
  workspace.release(noZeros ? end : start);
  return noZeros ? { kind, sums: table.byteOffset, earliest: 0 } : undefined;
}

function anySums(problem: Problem, kind: number, workspace: Workspace): Tables {
  const { sums, earliest } = cumulativeSums(problem, workspace);
  if (earliest) return { kind: DENSE, sums: sums.byteOffset, earliest: earliest.byteOffset };
  if (kind === TWO) for (let k = 0; 2 * k < sums.length; k++) sums[k] = sums[2 * k + 1] - sums[2 * k];
  return { kind, sums: sums.byteOffset, earliest: 0 };
}

/** Makes the cumulative sums, lays them out with the chain as the kernels' class `Sums`, and returns its address. */
export function layOutSums(problem: Problem, workspace: Workspace): number {
  const { model, observations } = problem;
  const { states, regimes } = model;
  const wanted = states === 2 && regimes.length === 1 ? TWO : hasEvenSwitches(model) ? EVEN : DENSE;
  const { kind, sums, earliest } =
    normalSums(problem, wanted, workspace) ?? anySums(problem, wanted, workspace);
  const stays = stayTables(model);
  const staying = workspace.float64(regimes.length * states);
  const chain = layOutChain(
    model,
    model.initial.map((probability, i) => Math.log(probability) - stays[0][i]),
    ({ logMatrix }, index) => {
      const switches = logMatrix.map((logMove, cell) => logMove - stays[index][cell % states]);
      for (let i = 0; i < states; i++) {
        staying[index * states + i] = switches[i * (states + 1)];
        switches[i * (states + 1)] = -Infinity;
      }
      return switches;
    },
    workspace,
  );
  return workspace.record([kind, observations.length, sums, earliest, staying.byteOffset, chain]);
}
