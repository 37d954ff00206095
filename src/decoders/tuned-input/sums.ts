import type { Hmm } from '../../hmm/model.js';
import type { Polynomial } from '../../hmm/shortcuts.js';
import type { Workspace } from '../../kernels/workspace.js';
import { cumulativeSums, stayTables, WORST_TERM, ZERO_TERM, type Zeros } from '../cumulative-sums.js';
import type { Problem } from '../decoder.js';
import { hasEvenSwitches, layOutChain } from './chain.js';
import { exactPolynomial, layOutPolynomial, sourceOf, KernelInput } from './source.js';

/** The kinds of probe, as in `kernels/assembly/qats/window.ts`. */
const [TWO, EVEN, DENSE] = [0, 1, 2];

/** The addresses of the members of `CumulativeSums`, or with a polynomial of the running sums that stand for them. */
interface Tables {
  readonly sums: number;
  readonly earliest?: number;
  readonly zeros?: number;
  readonly polynomial?: Polynomial;
}

function canAlwaysStay({ initial, regimes }: Hmm): boolean {
  return regimes.every(({ matrix }) => initial.every((_, i) => matrix[i * (initial.length + 1)] > 0));
}

/** The running sums of the sufficient statistics: one or two numbers a position, whatever m is. */
function fromStatistics(series: KernelInput, stays: Float64Array, workspace: Workspace): Tables | undefined {
  const { length } = series.observations;
  const exact = exactPolynomial(series, length);
  if (!exact) return undefined;
  const degree = exact.curvatures ? 2 : 1;
  const sums = workspace.take(8 * degree * (length + 2));
  workspace.kernels.runningSums(series.y, length, degree, exact.centre, sums);
  const intercepts = exact.intercepts.map((intercept, i) => intercept + stays[i] - stays[0]);
  return { sums, polynomial: { ...exact, intercepts } };
}

function fromKernels(
  series: KernelInput,
  kind: number,
  stays: readonly Float64Array[],
  treatment: Zeros,
  workspace: Workspace,
): Tables | undefined {
  const { states, regimes } = series.model;
  const { length } = series.observations;
  const { kernels } = workspace;
  const mark = workspace.mark();
  const source = sourceOf(series, false, workspace);
  if (!source || (source.isNormal && regimes.length > 1 && series.extent.hasGaps)) return undefined;
  const isOneColumn = kind === TWO && source.isNormal;
  // Beyond the n + 1 rows, the spare lane of an odd m reads one entry, which must be finite.
  const table = workspace.float64((length + 2) * (isOneColumn ? 1 : states));
  const sums = table.fill(0, 0, states).fill(0, -states).byteOffset;
  const zeros = source.hasZeros && treatment === 'penalised' ? workspace.take((length + 1) * states) : 0;
  const job = workspace.record([series.y, length, sums, zeros], [WORST_TERM, ZERO_TERM]);
  const done = regimes.every(({ start }, index) => {
    const end = Math.min(regimes[index + 1]?.start ?? length, length);
    const stay = workspace.copy(stays[index]);
    if (isOneColumn) return kernels.sumNormalTwo(source.address, job, stay);
    return start >= end || kernels.sumTable(source.address, job, stay, start, end);
  });
  if (!done) return void workspace.release(mark);
  if (kind === TWO && !isOneColumn) kernels.subtractColumns(sums, length + 1);
  return { sums, zeros };
}

function fromDensities(problem: Problem, kind: number, treatment: Zeros, workspace: Workspace): Tables {
  const { sums, earliest, zeros } = cumulativeSums(problem, workspace, treatment);
  if (kind === TWO && !earliest) workspace.kernels.subtractColumns(sums.byteOffset, sums.length / 2);
  return { sums: sums.byteOffset, earliest: earliest?.byteOffset, zeros: zeros?.byteOffset };
}

/** Makes the cumulative sums, lays them out with the chain as the kernels' class `Sums`, and returns its address. */
export function layOutSums(problem: Problem, treatment: Zeros, workspace: Workspace): number {
  const { model, observations } = problem;
  const { states, regimes } = model;
  const kind = states === 2 && regimes.length === 1 ? TWO : hasEvenSwitches(model) ? EVEN : DENSE;
  const stays = stayTables(model);
  const series = canAlwaysStay(model) && new KernelInput(problem, workspace);
  const { sums, earliest, zeros, polynomial } =
    (series && kind !== TWO && regimes.length === 1 && fromStatistics(series, stays[0], workspace)) ||
    (series && fromKernels(series, kind, stays, treatment, workspace)) ||
    fromDensities(problem, kind, treatment, workspace);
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
  return workspace.record([
    earliest ? DENSE : kind,
    observations.length,
    sums,
    earliest ?? 0,
    zeros ?? 0,
    staying.byteOffset,
    chain,
    layOutPolynomial(polynomial, workspace),
  ]);
}
