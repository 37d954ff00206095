import { ModelError } from '../hmm/model-error.js';
import { parseNumber } from '../text/parse-number.js';
import { showValue } from '../document/check.js';
import type { Place } from '../document/keys.js';
import { settingKeys } from './keys.js';
import { builtInOrPlugin } from '../plugins/file.js';
import type { MeasureInput } from './schema.js';
import { type MeasureEntry, namedMeasures } from './types.js';

/** The measures that every row has. Asking for one changes nothing. */
export const standardMeasures = ['seconds', 'prepare_seconds', 'd0', 'd2', 'segments', 'true_segments'];

/** The columns of the results that a plug-in's may not replace. */
export const reservedColumns: readonly string[] = [
  ...settingKeys,
  ...standardMeasures,
  ...namedMeasures,
  ...['setting_id', 'method_id', 'replicate', 'method', 'implementation', 'seed', 'error', 'p11', 'p12'],
];

/** The w of a name such as `d1`, `d0.5`, `d_3` or `dinf`. A column spells `d0.5` as `d0_5`. */
function powerOf(name: string): number | undefined {
  const digits = /^d_?(inf|∞|\d{0,3}[._]?\d{1,6})$/i.exec(name)?.[1];
  if (digits === undefined) return undefined;
  return /^(inf|∞)$/i.test(digits) ? Infinity : parseNumber(digits.replace('_', '.'));
}

function pluginColumn(typed: string, place: Place): string {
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

function resolveMeasure({ use, name }: MeasureInput, folder: string, place: Place): MeasureEntry {
  const power = powerOf(use);
  const names = [...namedMeasures, 'd1', 'dinf', ...standardMeasures];
  const found =
    power === undefined ? builtInOrPlugin(use, { kind: 'measure', names, folder, place }) : undefined;
  if (found?.plugin)
    return { name: pluginColumn(name ?? found.name, place), use: 'plugin', plugin: found.plugin };
  if (name !== undefined) throw new ModelError('Only a plug-in measure takes a name.', [...place, 'name']);
  if (found) return { name: found.name, use: found.name as (typeof namedMeasures)[number] };
  const column = power === Infinity ? 'dinf' : `d${power}`.replace('.', '_');
  return { name: column, use: 'distance', power: power as number };
}

/** Checks a file's `measures`, with plug-ins relative to `folder`. One that is asked for twice counts once. */
export function resolveMeasures(inputs: readonly MeasureInput[], folder: string): MeasureEntry[] {
  const byName = new Map<string, MeasureEntry>();
  inputs.forEach((input, i) => {
    const entry = resolveMeasure(input, folder, ['measures', i]);
    if (entry.use === 'plugin' && byName.has(entry.name)) {
      throw new ModelError(`Two measures are named "${entry.name}". Give one another name.`, ['measures', i]);
    }
    if (!standardMeasures.includes(entry.name)) byName.set(entry.name, entry);
  });
  return [...byName.values()];
}
