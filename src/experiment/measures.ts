// An experiment's `measures`: from the file's words to entries, and from those to functions.
import { checkOptions, withKnownKeys, showValue } from '../document/check.js';
import { messageOf } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { parseNumber } from '../text/parse-number.js';
import type { Mapping, Place } from '../document/keys.js';
import { settingKeys } from './keys.js';
import { standardMeasures } from '../measures/standard.js';
import type { Decoding, Measure } from '../measures/measure.js';
import {
  type Measured,
  type MeasureEntry,
  FIT_TIME,
  measureIdentity,
  measuresOf,
  optionalMeasures,
} from '../measures/table.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { loadMeasure } from '../plugins/measure.js';

interface MeasureInput {
  readonly use: string;
  readonly name?: string;
  readonly [option: string]: unknown;
}

/** Every row has these, so asking for one changes nothing. */
const standardNames = Object.keys(standardMeasures);

/** The names that editors offer. */
export const measureExamples = ['d1', 'dinf', ...Object.keys(optionalMeasures)];

/** The columns that all results have. */
export const reservedColumns: readonly string[] = [
  ...settingKeys,
  ...standardNames,
  ...['setting_id', 'method_id', 'replicate', 'method', 'implementation', 'seed', 'error'],
];

/** The w of a name such as `d1`, `d0.5`, `d_3` or `dinf`. A column spells `d0.5` as `d0_5`. */
function powerOf(name: string): number | undefined {
  const digits = /^d_?(inf|∞|\d{0,3}[._]?\d{1,6})$/i.exec(name)?.[1];
  if (digits === undefined) return undefined;
  return /^(inf|∞)$/i.test(digits) ? Infinity : parseNumber(digits.replace('_', '.'));
}

function columnNamed(typed: string, place: Place): string {
  const name = typed.toLowerCase().replace(/[-. ]/g, '_');
  if (!/^[a-z][a-z0-9_]*$/.test(name)) {
    const rule = 'start with a letter and hold only letters, digits and _';
    throw new ModelError(
      `The measure ${showValue(typed)} needs a name for its column, which must ${rule}.`,
      place,
    );
  }
  if (reservedColumns.includes(name) || powerOf(name) !== undefined || name in Object.prototype) {
    throw new ModelError(
      `The column "${name}" is taken. Give the measure another name: { use: …, name: … }.`,
      place,
    );
  }
  return name;
}

/** A measure's options with their defaults; undefined if it has none. */
function optionsOf(given: Mapping, schema: Measure['options'], place: Place): Mapping | undefined {
  const known = Object.keys(schema?.shape ?? {});
  try {
    const options = withKnownKeys(given, known, '', ['use', 'name', ...known]);
    return schema && checkOptions(schema, options, 'A measure');
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(error.message, [...place, ...error.path]) : error;
  }
}

function resolveMeasure({ use, name, ...given }: MeasureInput, folder: string, place: Place): MeasureEntry {
  const power = powerOf(use);
  const names = [...measureExamples, ...standardNames, FIT_TIME];
  const found =
    power === undefined ? builtInOrPlugin(use, { kind: 'measure', names, folder, place }) : undefined;
  const builtIn = found?.name as keyof typeof optionalMeasures;
  const options = optionsOf(
    given,
    found?.plugin ? undefined : (optionalMeasures[builtIn] as Measure | undefined)?.options,
    place,
  );
  if (found?.plugin)
    return { name: columnNamed(name ?? found.name, place), use: 'plugin', plugin: found.plugin };
  if (options) return { name: columnNamed(name ?? builtIn, place), use: builtIn, options };
  if (name !== undefined) {
    throw new ModelError('Only a plug-in measure takes a name, or one with options.', [...place, 'name']);
  }
  if (found) return { name: builtIn, use: builtIn };
  const column = power === Infinity ? 'dinf' : `d${power}`.replace('.', '_');
  return { name: column, use: 'distance', power: power as number };
}

/** Checks a file's `measures`, with plug-ins relative to `folder`. One that is asked for twice counts once. */
export function resolveMeasures(inputs: readonly MeasureInput[], folder: string): MeasureEntry[] {
  const byName = new Map<string, MeasureEntry>();
  inputs.forEach((input, i) => {
    const entry = resolveMeasure(input, folder, ['measures', i]);
    const twin = byName.get(entry.name);
    if (twin && (entry.use === 'plugin' || measureIdentity(twin) !== measureIdentity(entry))) {
      throw new ModelError(`Two measures are named "${entry.name}". Give one another name.`, ['measures', i]);
    }
    if (!standardNames.includes(entry.name) && (entry.use as string) !== FIT_TIME)
      byName.set(entry.name, entry);
  });
  return [...byName.values()];
}

/** Refuses a measure that has the name of the column for the time of a fit, in an experiment that needs that. */
export function checkFitColumn(experiment: Measured): void {
  if (measuresOf(experiment).filter(({ name }) => name === FIT_TIME).length < 2) return;
  throw new ModelError(
    `The column "${FIT_TIME}" is taken, since a method is fitted. Give the measure another name.`,
    ['measures'],
  );
}

async function loadPlugin(entry: MeasureEntry & { use: 'plugin' }): Promise<(row: Decoding) => number> {
  const measure = await loadMeasure(entry.plugin);
  return ({ path, truth, observations, model }) => {
    try {
      return measure({ path, truth, observations, model });
    } catch (error) {
      throw new Error(`Measure ${entry.name}: ${messageOf(error)}`, { cause: error });
    }
  };
}

/** The function that gives a row's values by column. The files of plug-ins are run. */
export async function loadMeasures(experiment: Measured): Promise<(row: Decoding) => Record<string, number>> {
  const plugins = new Map<string, (row: Decoding) => number>();
  for (const entry of experiment.measures) {
    if (entry.use === 'plugin') plugins.set(entry.name, await loadPlugin(entry));
  }
  const columns = measuresOf(experiment).map(({ name, of }) => ({
    name,
    of: of ?? (plugins.get(name) as (row: Decoding) => number),
  }));
  // Copying an object that has its keys is quicker than adding them, which a replicate of 30 µs would notice.
  const blank = Object.fromEntries(columns.map(({ name }) => [name, NaN]));
  return (row) => {
    const values = { ...blank };
    for (const { name, of } of columns) values[name] = of(row);
    return values;
  };
}
