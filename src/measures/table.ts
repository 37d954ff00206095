// Every measure by the name of its column. The schema, the stored columns, labels, claims and the gate derive from this.
import type { PluginFile } from '../plugins/file.js';
import { distance, hausdorff, segmentError } from './distances.js';
import { logProbability, logProbabilityGap, possible } from './log-probability.js';
import type { Loss, Measure } from './measure.js';
import { standardMeasures } from './standard.js';

/** Those that an experiment may ask for by name. It may also ask for the distance d_w, with any w. */
export const optionalMeasures = {
  log_probability: logProbability,
  log_probability_gap: logProbabilityGap,
  possible,
  segment_error: segmentError,
  hausdorff,
} satisfies Record<string, Measure>;

/** An entry of an experiment's `measures`. `name` is its column: lower-case letters, digits and `_`. */
export type MeasureEntry = { readonly name: string } & (
  | { readonly use: keyof typeof optionalMeasures }
  | { readonly use: 'distance'; /** The w of d_w: above 0, and possibly infinite. */ readonly power: number }
  | { readonly use: 'plugin'; readonly plugin: PluginFile }
);

/** What decides the columns of an experiment. */
export interface Measured {
  readonly measures: readonly MeasureEntry[];
}

/** A measure as a column of one experiment. A plug-in's has no `of` until it is loaded. */
export type MeasuredColumn = Omit<Measure, 'of'> & Partial<Pick<Measure, 'of'>> & { readonly name: string };

/**
 * Preparing and decoding together, which is summed when rows are read. Claims call it `total_seconds`, unless a
 * plug-in's column has that name. No column can have this one.
 */
export const TOTAL_TIME = 'seconds + prepare_seconds';

export function isTotalTime(name: string): boolean {
  return name === TOTAL_TIME || name === 'total_seconds';
}

function columnOf(entry: MeasureEntry): MeasuredColumn {
  const { name } = entry;
  if (entry.use === 'plugin') return { name, title: name };
  return { name, ...(entry.use === 'distance' ? distance(entry.power, name) : optionalMeasures[entry.use]) };
}

/** The measured columns of an experiment: the standard ones, then those that it asks for. */
export function measuresOf({ measures }: Measured): MeasuredColumn[] {
  const standard = Object.entries(standardMeasures).map(([name, measure]) => ({ name, ...measure }));
  return [...standard, ...measures.map(columnOf)];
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
