// The columns of a row, in the order of a part and of `export`.
import { valueAt } from '../experiment/keys.js';
import type { Experiment, GridKey, MethodEntry, Setting } from '../experiment/types.js';
import type { MeasuredColumn } from '../measures/table.js';

/** Raise it when a reader of the version before would misread a part. */
export const FORMAT_VERSION = 1;

export type ColumnType = 'STRING' | 'INT32' | 'FLOAT' | 'DOUBLE';

/** A column that says whose row this is. It has one value for all rows of a setting and method. */
export interface LabelColumn {
  readonly name: string;
  readonly type: ColumnType;
  of(cell: {
    readonly setting: Setting;
    readonly method: MethodEntry;
    readonly methodId: string;
  }): string | number | null;
}

const keyTypes = { count: 'INT32', number: 'DOUBLE', text: 'STRING' } as const;

function keyColumn({ name, kind }: GridKey): LabelColumn {
  const of: LabelColumn['of'] = ({ setting }) => {
    const value = valueAt(setting, name);
    return value === null || (kind !== 'text' && typeof value === 'number') ? value : String(value);
  };
  return { name, type: keyTypes[kind], of };
}

/** The setting's values, the user's own keys among them, and then the method and the ids. */
export function labelColumns({ keys, seed }: Pick<Experiment, 'keys' | 'seed'>): LabelColumn[] {
  return [
    ...keys.map(keyColumn),
    { name: 'method', type: 'STRING', of: ({ method }) => method.name },
    { name: 'implementation', type: 'STRING', of: ({ method }) => method.implementation },
    { name: 'seed', type: 'DOUBLE', of: () => seed },
    { name: 'setting_id', type: 'STRING', of: ({ setting }) => setting.id },
    { name: 'method_id', type: 'STRING', of: ({ methodId }) => methodId },
  ];
}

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
