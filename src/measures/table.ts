// Every measure by the name of its column. The schema, the stored columns, labels, claims and the gate derive from this.
import type { PluginFile } from '../plugins/file.js';
import { adjustedRand, covering, f1 } from './change-points.js';
import { distance, hausdorff, segmentError } from './distances.js';
import { logProbability, logProbabilityGap, possible } from './log-probability.js';
import type { Decoding, Loss, Measure } from './measure.js';
import { fitTime, standardMeasures } from './standard.js';

/** Those that an experiment may ask for by name. It may also ask for the distance d_w, with any w. */
export const optionalMeasures = {
  log_probability: logProbability,
  log_probability_gap: logProbabilityGap,
  possible,
  segment_error: segmentError,
  hausdorff,
  f1,
  covering,
  adjusted_rand: adjustedRand,
} satisfies Record<string, Measure>;

/** An entry of an experiment's `measures`. `name` is its column: lower-case letters, digits and `_`. */
export type MeasureEntry = { readonly name: string } & (
  | { readonly use: keyof typeof optionalMeasures; readonly options?: Readonly<Record<string, unknown>> }
  | { readonly use: 'distance'; /** The w of d_w: above 0, and possibly infinite. */ readonly power: number }
  | { readonly use: 'plugin'; readonly plugin: PluginFile }
);

/** What decides the columns of an experiment. */
export interface Measured {
  readonly measures: readonly MeasureEntry[];
  readonly methods?: readonly { readonly fitted?: boolean }[];
}

/** A measure as a column of one experiment. A plug-in's has no `of` until it is loaded. */
export interface MeasuredColumn extends Omit<Measure, 'of' | 'options'> {
  readonly name: string;
  readonly of?: (decoding: Decoding) => number;
}

export const FIT_TIME = 'fit_seconds';

/**
 * Preparing and decoding together, which is summed when rows are read. Claims call it `total_seconds`, unless a
 * plug-in's column has that name. No column can have this one.
 */
export const TOTAL_TIME = 'seconds + prepare_seconds';

export function isTotalTime(name: string): boolean {
  return name === TOTAL_TIME || name === 'total_seconds';
}

function columnOf(
  name: string,
  measure: Measure,
  options: Readonly<Record<string, unknown>> = {},
): MeasuredColumn {
  const shown = Object.entries(options).map(([key, value]) => `, ${key} ${String(value)}`);
  return {
    ...measure,
    name,
    title: measure.title + shown.join(''),
    of: (decoding) => measure.of(decoding, options),
  };
}

function askedColumn(entry: MeasureEntry): MeasuredColumn {
  const { name } = entry;
  if (entry.use === 'plugin') return { name, title: name };
  if (entry.use === 'distance') return columnOf(name, distance(entry.power, name));
  return columnOf(name, optionalMeasures[entry.use], entry.options);
}

/** What tells a column's values from any other's in a `method_id`. */
export function measureIdentity(entry: MeasureEntry): string {
  if (entry.use === 'plugin') return `${entry.name} ${entry.plugin.hash}`;
  return `${entry.name} ${'options' in entry ? JSON.stringify([entry.use, entry.options]) : ''}`;
}

/** The measured columns of an experiment: the standard ones, the time of any fit, then those that it asks for. */
export function measuresOf({ measures, methods }: Measured): MeasuredColumn[] {
  return [
    ...Object.entries(standardMeasures).map(([name, measure]) => columnOf(name, measure)),
    ...(methods?.some(({ fitted }) => fitted) ? [columnOf(FIT_TIME, fitTime)] : []),
    ...measures.map(askedColumn),
  ];
}

/** The names of an experiment's measured columns, in order. */
export function valueColumns(experiment: Measured): string[] {
  return measuresOf(experiment).map(({ name }) => name);
}

/** The names that a claim may use. */
export function measureNames(experiment: Measured): string[] {
  return [...new Set([...valueColumns(experiment), 'total_seconds'])];
}

const columnsByName = new WeakMap<Measured, ReadonlyMap<string, MeasuredColumn>>();

/** What a name means in an experiment. A plug-in may have the name of a built-in measure that is not asked for. */
export function measureNamed(experiment: Measured, name: string): MeasuredColumn {
  const columns =
    columnsByName.get(experiment) ?? new Map(measuresOf(experiment).map((one) => [one.name, one]));
  columnsByName.set(experiment, columns);
  const total = { name, title: 'Time with preparation (s)', kind: 'time' } as const;
  return columns.get(name) ?? (isTotalTime(name) ? total : { name, title: name });
}

/** What the gate judges of a measure; undefined if it has no best value that we know of. */
export function lossOf({ name, better, loss }: MeasuredColumn): Loss | undefined {
  if (loss || !better) return loss;
  return better === 'less'
    ? { name, of: (value) => value }
    : { name: `1 - ${name}`, of: (value) => 1 - value };
}
