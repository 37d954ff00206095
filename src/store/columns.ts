// The columns of a row, in the order of a part and of `export`.
import type { Experiment, MethodEntry, Setting } from '../experiment/types.js';

/** Raise it when a reader of the version before would misread a part. */
export const FORMAT_VERSION = 1;

export type ColumnType = 'STRING' | 'INT32' | 'FLOAT' | 'DOUBLE';

/** A column that says whose row this is. It has one value for all rows of a setting and method. */
export interface LabelColumn {
  readonly name: string;
  readonly type: ColumnType;
  of(setting: Setting, method: MethodEntry, seed: number): string | number | null;
}

export const labelColumns: readonly LabelColumn[] = [
  { name: 'scenario', type: 'STRING', of: (setting) => setting.scenario },
  { name: 'emission', type: 'STRING', of: (setting) => setting.emission },
  { name: 'n', type: 'INT32', of: (setting) => setting.n },
  { name: 'm', type: 'INT32', of: (setting) => setting.m },
  { name: 's', type: 'DOUBLE', of: (setting) => setting.s },
  { name: 'p', type: 'DOUBLE', of: (setting) => setting.p },
  { name: 'sigma', type: 'DOUBLE', of: (setting) => setting.sigma },
  { name: 'df', type: 'DOUBLE', of: (setting) => setting.df },
  { name: 'nu', type: 'DOUBLE', of: (setting) => setting.nu },
  { name: 'method', type: 'STRING', of: (_, method) => method.name },
  { name: 'implementation', type: 'STRING', of: (_, method) => method.implementation },
  { name: 'seed', type: 'DOUBLE', of: (_, __, seed) => seed },
  { name: 'setting_id', type: 'STRING', of: (setting) => setting.id },
  { name: 'method_id', type: 'STRING', of: (_, method) => method.id },
];

/** The only values that differ between two runs of a replicate. */
export const timeColumns = ['seconds', 'prepare_seconds'] as const;

/** What every replicate measures. `p11` and `p12` are of the (first) transition matrix that the method was given. */
export const standardColumns = [
  ...timeColumns,
  'd0',
  'd2',
  'segments',
  'true_segments',
  'p11',
  'p12',
] as const;

/** The measured columns of an experiment: the standard ones, then its own measures. */
export function valueColumns({ measures }: Pick<Experiment, 'measures'>): string[] {
  return [...standardColumns, ...measures.map(({ name }) => name)];
}

/** How a measured column is stored. Seven digits are more than a time has, and take half the room. */
export function valueType(column: string): ColumnType {
  if (column === 'segments' || column === 'true_segments') return 'INT32';
  return timeColumns.some((name) => name === column) ? 'FLOAT' : 'DOUBLE';
}

/** Rows of one setting and method, on their way from a worker to the store. */
export interface RowBlock {
  /** An index into the experiment's `settings`. */
  readonly setting: number;
  /** An index into the experiment's `methods`. */
  readonly method: number;
  readonly replicates: readonly number[];
  /** Rows × `valueColumns`, row after row. Empty if the rows failed. */
  readonly values: Float64Array;
  /** Why all of these rows failed, or null. */
  readonly error: string | null;
  /** Each row's counts of work, if they were asked for. They are not stored. */
  readonly work?: readonly Readonly<Record<string, number>>[];
}
