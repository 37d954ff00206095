// The columns of a row, in the order of a part and of `export`.
import type { MethodEntry, Setting } from '../experiment/types.js';
import type { MeasuredColumn } from '../measures/table.js';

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

/** How a measured column is stored. Seven digits are more than a time has, and take half the room. */
export function valueType({ kind }: MeasuredColumn): ColumnType {
  return kind === 'count' ? 'INT32' : kind === 'time' ? 'FLOAT' : 'DOUBLE';
}

/** Rows of one setting and method, on their way from a worker to the store. */
export interface RowBlock {
  /** An index into the experiment's `settings`. */
  readonly setting: number;
  /** An index into the experiment's `methods`. */
  readonly method: number;
  readonly replicates: readonly number[];
  /** By measured column, a value for each of `replicates`. Empty if the rows failed. */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** Why all of these rows failed, or null. */
  readonly error: string | null;
  /** Each row's counts of work, if they were asked for. They are not stored. */
  readonly work?: readonly Readonly<Record<string, number>>[];
}
