// The `departures` of a grid: as the file gives them, at each point of the grid, and ready to act.
import { basename } from 'node:path';
import { checkOptions, withKnownKeys } from '../document/check.js';
import type { Mapping, Place } from '../document/keys.js';
import type { SourceFile } from '../document/source-file.js';
import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { loadDeparturePlugin } from '../plugins/departure.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { checkedOptions } from '../plugins/options.js';
import type { Departure, SeriesDesign } from '../simulate/departures/departure.js';
import { departures } from '../simulate/departures/table.js';
import type { LoadedDeparture } from '../simulate/generate.js';
import { generatingModel } from './assume.js';
import { familyOf } from './emissions.js';
import { fillIn, keysUsed, type Scope, withValues } from './formulas.js';
import type { ExperimentInput } from './schema.js';
import type { DepartureEntry, Setting } from './types.js';

/** A departure whose code has been found. Its options are unchecked, and may hold a `$name`. */
export interface WrittenDeparture extends DepartureEntry {
  readonly code: Departure;
  readonly place: Place;
}

async function codeOf({ name, plugin }: Pick<DepartureEntry, 'name' | 'plugin'>): Promise<Departure> {
  return plugin ? loadDeparturePlugin(plugin) : departures[name];
}

async function findDeparture(
  { use, ...given }: { use: string },
  folder: string,
): Promise<Omit<WrittenDeparture, 'place'>> {
  const found = builtInOrPlugin(use, {
    kind: 'departure',
    names: Object.keys(departures),
    folder,
    place: ['use'],
  });
  const code = await codeOf(found).catch((error: unknown) => {
    throw error instanceof InputError ? new ModelError(error.message, ['use']) : error;
  });
  const known = Object.keys(found.plugin ? (code.defaults ?? given) : departures[found.name].options.shape);
  return { ...found, options: withKnownKeys(given, known, `${found.name}: `), code };
}

/** The departures of a grid, which are its own or else the file's. The files of plug-ins are run. */
export async function openDepartures(
  file: SourceFile,
  input: ExperimentInput,
  index: number,
): Promise<WrittenDeparture[]> {
  const own = input.grid[index].departures;
  const written: WrittenDeparture[] = [];
  for (const [i, typed] of (own ?? input.departures ?? []).entries()) {
    const place = [...(own ? ['grid', index] : []), 'departures', i];
    const departure = { ...(await file.at(place, () => findDeparture(typed, file.folder))), place };
    const undone = written.find(({ code }) => code.path);
    if (undone && departure.code.path && !departure.plugin) {
      throw file.error(
        place,
        `${departure.name} makes the path anew, which would undo ${undone.name}. Keep one.`,
      );
    }
    written.push(departure);
  }
  return written;
}

/** The options to fill in. As for methods, a plug-in's option whose default is text takes only keys whose value is text. */
function formulasOf({ plugin, code, options }: WrittenDeparture, scope: Scope): Mapping {
  const staysText = ([key, value]: [string, unknown]): boolean =>
    plugin !== null &&
    typeof code.defaults?.[key] === 'string' &&
    keysUsed(value, { ...scope, forPlugin: true }).some((name) => typeof scope.values[name] !== 'string');
  return Object.fromEntries(Object.entries(options).filter((option) => !staysText(option)));
}

/** The grid keys that some departures refer to. */
export function keysUsedByDepartures(
  file: SourceFile,
  written: readonly WrittenDeparture[],
  scope: Scope,
): string[] {
  return written.flatMap((departure) => {
    try {
      return keysUsed(formulasOf(departure, scope), { ...scope, forPlugin: departure.plugin !== null });
    } catch (error) {
      throw file.located(departure.place, error);
    }
  });
}

function optionsAt(departure: WrittenDeparture, design: SeriesDesign, scope: Scope): Mapping {
  const { name, plugin, code } = departure;
  const filled = fillIn(formulasOf(departure, scope), { ...scope, forPlugin: plugin !== null }) as Mapping;
  try {
    if (plugin) {
      const own = checkedOptions({ ...departure.options, ...filled }, code.defaults, basename(plugin.path));
      return { ...code.defaults, ...own };
    }
    const options = checkOptions(departures[name].options, { ...code.defaults, ...filled }, name);
    departures[name].check?.(design);
    return departures[name].settle?.(options, design) ?? options;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const path = error instanceof ModelError ? error.path : [];
    throw new ModelError(plugin ? error.message : `The departure ${name}: ${error.message}`, path);
  }
}

/** The checked departures at a point of the grid. */
export async function departuresAt(
  file: SourceFile,
  written: readonly WrittenDeparture[],
  setting: Pick<Setting, 'n' | 'm' | 'p' | 'model'>,
  scope: Scope,
): Promise<DepartureEntry[]> {
  if (written.length === 0) return [];
  const design = {
    model: await generatingModel(setting),
    family: await familyOf(setting.model.emission),
    length: setting.n,
  };
  return written.map((departure) => {
    const { name, plugin, options, place } = departure;
    try {
      return { name, plugin, options: optionsAt(departure, design, scope) };
    } catch (error) {
      throw file.located(place, withValues(error, options, scope));
    }
  });
}

/** What tells a departure from any other in an id. A plug-in counts by its code, and by the name that seeds it. */
export function departureIdentity({ name, plugin, options }: DepartureEntry): unknown {
  return { name, code: plugin?.hash, options };
}

/** The departures of a setting, ready to act. */
export async function loadDepartures({ departures: entries = [] }: Setting): Promise<LoadedDeparture[]> {
  return Promise.all(entries.map(async (entry) => ({ ...entry, code: await codeOf(entry) })));
}

/** A number of segments that a setting's true paths all but never pass, given that of its model's own paths. */
export function mostSegments({ departures: entries = [] }: Setting, usual: number): number {
  // Nothing is known of what a plug-in does to the path.
  return entries.reduce(
    (most, { name, plugin, options }) =>
      plugin ? 3 * most : (departures[name].mostSegments?.(most, options) ?? most),
    usual,
  );
}

/** Nanoseconds a position for all departures of a setting. A plug-in is taken to be like the slowest built-in one. */
export function departuresCost({ departures: entries = [] }: Setting): number {
  return entries.reduce((sum, { name, plugin }) => sum + departures[plugin ? 'drift' : name].cost, 0);
}
