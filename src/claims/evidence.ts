import { fold, leavesOf } from './formula.js';
import type { Arithmetic, Case, Column, Summary } from './types.js';
import { type Cell, valuesOf } from '../report/cell.js';
import { onOneMachine } from '../report/sample.js';
import { combine, valuesOfTerm } from './arithmetic.js';
import { unbounded } from '../statistics/intervals.js';
import { type Estimator, estimatorOf } from './estimators.js';

/** What the stored results say of one case. */
export interface Evidence {
  readonly estimate: Estimator;
  /** How many replicates it rests on. */
  readonly replicates: number;
  /** Whether replicates were left out because one of their rows failed. */
  readonly hasFailures: boolean;
  /** Whether replicates were left out because their times come from other machines. */
  readonly hasOtherMachines: boolean;
}

/** The indices of the replicates that have every column, and of those among them whose times one machine took. */
function usableReplicates(columns: readonly { cell: Cell; values: Float64Array; isTimed: boolean }[]): {
  complete: number;
  usable: number[];
} {
  const machines = columns.find(({ isTimed }) => isTimed)?.cell.machines;
  const length = columns.reduce((least, { values }) => Math.min(least, values.length), Infinity);
  let marks: Float64Array = new Float64Array(length);
  for (const { values } of columns) {
    for (let r = 0; r < length; r++) if (Number.isNaN(values[r])) marks[r] = NaN;
  }
  const complete = marks.reduce((count, mark) => count + Number(mark === 0), 0);
  if (machines) {
    for (const { cell } of columns.filter(({ isTimed }) => isTimed)) {
      for (let r = 0; r < length; r++) if (cell.machines[r] !== machines[r]) marks[r] = NaN;
    }
    marks = onOneMachine(marks, machines).values;
  }
  const usable: number[] = [];
  for (let r = 0; r < length; r++) if (marks[r] === 0) usable.push(r);
  return { complete, usable };
}

/**
 * Estimates a case's statistic. Rows with the same replicate number are taken together: within a setting and across ν
 * they share their data, and otherwise they are independent. Either way each replicate gives one independent value.
 */
export function evidenceFor(
  { statistic }: Case,
  cellOf: (column: Column) => Cell,
  isTime: (measure: string) => boolean,
): Evidence {
  const summaries = leavesOf<Summary<Column>, Arithmetic>(statistic);
  const columns = summaries
    .flatMap(({ of }) => of.flatMap((term) => leavesOf<Column, unknown>(term)))
    .map((column) => {
      const cell = cellOf(column);
      return { column, cell, values: valuesOf(cell, column.measure), isTimed: isTime(column.measure) };
    });
  const { complete, usable } = usableReplicates(columns);
  const count = usable.length;
  const read = (wanted: Column): Float64Array => {
    const values = valuesOf(cellOf(wanted), wanted.measure);
    return count === values.length ? values : Float64Array.from(usable, (r) => values[r]);
  };

  const samples = summaries.map(({ of }) => of.map((term) => valuesOfTerm(term, count, read)));
  // Leaving out a replicate that gave 0/0 could bias the rest, so nothing is estimated then.
  const isUndefined = samples.flat().some((values) => values.includes(NaN));
  const estimators = new Map(
    summaries.map((summary, i) => [
      summary,
      isUndefined || count === 0 ? undefined : estimatorOf(summary, samples[i]),
    ]),
  );
  return {
    // The summaries share the chance of error equally (Bonferroni), so they may depend on each other in any way.
    estimate: (level) =>
      fold(
        statistic,
        (value) => ({ value, low: value, high: value }),
        (summary: Summary<Column>) =>
          estimators.get(summary)?.(1 - (1 - level) / summaries.length) ?? unbounded(NaN),
        (operator: Arithmetic, [left, right]) => combine(operator, left, right),
      ),
    replicates: count,
    hasFailures: columns.some(({ cell }) => cell.failed > 0),
    hasOtherMachines: count < complete,
  };
}
