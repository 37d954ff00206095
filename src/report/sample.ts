import { type Cell, valuesOf } from './cell.js';
import { contrasts, type Quantity } from './quantity.js';

/** A quantity's values in one setting. */
export interface Sample {
  /** Index r is replicate r + 1, and NaN marks one without a value. It may stop short of the replicates asked for. */
  readonly values: Float64Array;
  /** For a time, the index of the one machine that all the values come from; otherwise null. */
  readonly machine: number | null;
}

/** Keeps the values of the machine that gave the most; of two that tie, the one listed first. */
export function onOneMachine(values: Float64Array, machines: Uint16Array): Sample {
  const counts: number[] = [];
  values.forEach((value, r) => {
    if (!Number.isNaN(value)) counts[machines[r]] = (counts[machines[r]] ?? 0) + 1;
  });
  const present = Object.values(counts);
  if (present.length === 0) return { values, machine: null };
  const machine = counts.indexOf(Math.max(...present));
  if (present.length === 1) return { values, machine };
  return { values: values.map((value, r) => (machines[r] === machine ? value : NaN)), machine };
}

/**
 * A quantity by replicate. Times from different machines are neither pooled nor paired.
 * @param other The cell that a contrast compares with.
 */
export function sampleOf(cell: Cell, other: Cell, { measure, contrast }: Quantity, timed: boolean): Sample {
  let values = valuesOf(cell, measure);
  if (contrast) {
    const compare = contrasts[contrast];
    const others = valuesOf(other, measure);
    values = values.subarray(0, others.length).map((own, r) => {
      const isPaired =
        !Number.isNaN(own) && !Number.isNaN(others[r]) && (!timed || cell.machines[r] === other.machines[r]);
      return isPaired ? compare(own, others[r]) : NaN;
    });
  }
  return timed ? onOneMachine(values, cell.machines) : { values, machine: null };
}
