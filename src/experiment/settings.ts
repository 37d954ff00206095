// From the grids of a file to its settings.
import { showValue } from '../document/check.js';
import { hashOf } from '../document/hash.js';
import type { SourceFile } from '../document/source-file.js';
import { ModelError } from '../hmm/model-error.js';
import { generatorVersion } from '../simulate/generate.js';
import { matchName, suggestName } from '../text/nearest.js';
import { departureIdentity, departuresAt, keysUsedByDepartures, openDepartures } from './departures.js';
import { emissionIdentity } from './emissions.js';
import type { Scope } from './formulas.js';
import { combinations, expandGrid } from './grid.js';
import { compareValues, describeSetting, keysOf, settingKeys, valueAt } from './keys.js';
import { keysUsedBy, type WrittenMethod } from './methods.js';
import { type OwnKeys, readOwnKeys, scopeAt, unusedKey } from './own-keys.js';
import { modelAt, openScenario } from './scenario.js';
import { type ExperimentInput, type GridInput, MAX_SETTINGS } from './schema.js';
import type { DepartureEntry, Setting, SettingValues } from './types.js';

/** A setting before it is known which methods run on it. */
type BareSetting = Omit<Setting, 'methods'>;

function settingAt(
  point: SettingValues,
  { model, s }: Pick<Setting, 'model' | 's'>,
  departures: readonly DepartureEntry[],
  seed: number,
): BareSetting {
  const { n, m, p, own } = point;
  // The data follow from the values that were put in, so a p that the model's own matrix uses does not count again.
  const chain = { ...model, p: model.transition ? null : p };
  const drawKey = hashOf({ seed, n, m, ...chain, emission: emissionIdentity(model.emission) });
  const keys =
    departures.length === 0
      ? { dataKey: drawKey }
      : { dataKey: hashOf([drawKey, departures.map(departureIdentity)]), drawKey, departures };
  // A row repeats the setting's values, so they are part of its key: no stored row can disagree with the file.
  const values = { ...point, s, own: Object.keys(own).length > 0 ? own : undefined };
  return { id: hashOf({ dataKey: keys.dataKey, generatorVersion, ...values }), ...keys, ...point, s, model };
}

/** The settings of one grid. Its own keys are the outer loop, since even the family may depend on them. */
async function settingsOfGrid(
  file: SourceFile,
  input: ExperimentInput,
  index: number,
  known: { ownKeys: readonly OwnKeys[]; usedByMethods: readonly string[]; room: number },
): Promise<BareSetting[]> {
  const ownNames = known.ownKeys.flatMap(Object.keys);
  const scenarioAt = await openScenario(file, input, index);
  const written = await openDepartures(file, input, index);
  const settings: BareSetting[] = [];
  for (const own of combinations(known.ownKeys[index], known.room)) {
    const ownScope = { values: { ...blankScope(ownNames).values, ...own } };
    const scenario = await scenarioAt(ownScope);
    const used = [...scenario.uses, ...keysUsedByDepartures(file, written, ownScope), ...known.usedByMethods];
    const unused = Object.keys(own).find((key) => !used.includes(key));
    if (unused !== undefined) throw unusedKey(unused);
    for (const values of expandGrid(input.grid[index], scenario, known.room - settings.length)) {
      const point = { ...values, own };
      const resolved = modelAt(point, scenario, scopeAt(point, ownNames));
      const modelled = { ...point, ...resolved };
      const departures = await departuresAt(file, written, modelled, scopeAt(modelled, ownNames));
      settings.push(settingAt(point, resolved, departures, input.seed));
    }
  }
  return settings;
}

/** Every key that a `$name` may stand for in this file, without a value. */
function blankScope(ownNames: readonly string[]): Scope {
  return { values: Object.fromEntries([...settingKeys, ...ownNames].map((key) => [key, null])) };
}

function methodsOf(grid: GridInput, methods: readonly WrittenMethod[]): readonly WrittenMethod[] {
  const names = methods.map(({ name }) => name);
  const chosen = grid.methods?.map((typed, i) => {
    const name = matchName(typed, names);
    if (name !== undefined) return name;
    const message = `The file's methods have none named ${showValue(typed)}. ${suggestName(typed, names)}`;
    throw new ModelError(message, ['methods', i]);
  });
  return methods.filter(({ name }) => chosen?.includes(name) ?? true);
}

function isWithinReach({ upTo }: WrittenMethod, setting: BareSetting): boolean {
  return (['n', 'm', 's'] as const).every((key) => setting[key] <= (upTo?.[key] ?? Infinity));
}

function sorted(settings: readonly Setting[]): Setting[] {
  const keys = keysOf(settings);
  return settings.toSorted((a, b) =>
    keys.reduce((order, { name }) => order || compareValues(valueAt(a, name), valueAt(b, name)), 0),
  );
}

/**
 * The settings of all grids, sorted. One that lies in two grids counts once, and has the methods of both.
 * @param columns The columns of the results, whose names no own key may have.
 */
export async function resolveSettings(
  file: SourceFile,
  input: ExperimentInput,
  methods: readonly WrittenMethod[],
  columns: readonly string[],
): Promise<Setting[]> {
  const ownKeys: OwnKeys[] = [];
  for (const [index, grid] of input.grid.entries()) {
    ownKeys.push(await file.at(['grid', index], () => readOwnKeys(grid, columns, ownKeys)));
  }
  const blank = blankScope(ownKeys.flatMap(Object.keys));
  const usedByMethods = methods.flatMap((method, i) => keysUsedBy(method, blank, ['methods', i]));

  const byValues = new Map<string, Setting>();
  let room = MAX_SETTINGS;
  for (const [index, grid] of input.grid.entries()) {
    await file.at(['grid', index], async () => {
      const chosen = methodsOf(grid, methods);
      for (const setting of await settingsOfGrid(file, input, index, { ownKeys, usedByMethods, room })) {
        room--;
        // Settings must differ in a value that the user gave. So s is left out: it follows from p or from the matrix.
        const values = JSON.stringify(
          keysOf([setting]).map(({ name }) => name === 's' || [name, valueAt(setting, name)]),
        );
        const twin = byValues.get(values);
        if (twin && twin.id !== setting.id) {
          const message = `Two grids with different models or departures both have ${describeSetting(setting)}. Give each a name.`;
          throw new ModelError(message, []);
        }
        const runs = (method: WrittenMethod): boolean =>
          twin?.methods.includes(method.name) || (chosen.includes(method) && isWithinReach(method, setting));
        byValues.set(values, { ...setting, methods: methods.filter(runs).map(({ name }) => name) });
      }
    });
  }
  return sorted([...byValues.values()].filter((setting) => setting.methods.length > 0));
}
