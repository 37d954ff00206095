import { expectedSegments } from '../hmm/expected-segments.js';
import { ModelError } from '../hmm/model-error.js';
import { createModel } from '../hmm/model.js';
import { distribution } from '../hmm/validate.js';
import { generatorVersion } from '../simulate/generate.js';
import { matchName, suggestName } from '../text/nearest.js';
import { showValue } from '../document/check.js';
import type { SourceFile } from '../document/source-file.js';
import { emissionIdentity } from './emissions.js';
import { expandGrid, parametersAt, type Point } from './grid.js';
import { hashOf } from '../document/hash.js';
import { describeSetting, settingKeys } from './keys.js';
import { MAX_SETTINGS } from './limits.js';
import { readScenario, type Scenario } from './scenario.js';
import type { ExperimentInput, GridInput, MethodInput } from './schema.js';
import { transitionFor } from './transitions.js';
import type { Setting } from './types.js';

/** A method's name, and the largest sizes that it runs on. */
export interface Reach {
  readonly name: string;
  readonly upTo: MethodInput['upTo'];
}

/** The checked model at a point, with its expected number of segments. */
function modelAt(point: Point, scenario: Scenario): { model: Setting['model']; s: number } {
  const { initial, family } = scenario;
  const parameters = parametersAt(point, scenario);
  const model = {
    ...(initial === undefined ? {} : { initial }),
    emission: { ...scenario.emission, parameters },
  };
  try {
    const missing = family.parameters.filter((key) => parameters[key] === undefined);
    // A plug-in's parameters may be optional: its own `create` decides.
    if (missing.length > 0 && !scenario.emission.plugin) {
      throw new ModelError(
        `${scenario.emission.name} emissions need a model with ${missing.join(' and ')}.`,
        [],
      );
    }
    if (point.p === null) {
      const transition = transitionFor(scenario.transition, point.n);
      const s = expectedSegments(createModel({ ...parameters, initial, transition }, family), point.n);
      return { model: { ...model, transition }, s };
    }
    if (initial !== undefined) distribution(initial, point.m, ['initial']);
    family.create(parameters, point.m);
    return { model, s: 1 + point.p * (point.n - 1) };
  } catch (error) {
    throw scenario.located(error);
  }
}

/** The settings of a point: one for each ν, all with the same data. */
function settingsAt(
  point: Point,
  scenario: Scenario,
  nus: readonly number[],
  seed: number,
): Omit<Setting, 'methods'>[] {
  const { model, s } = modelAt(point, scenario);
  const { n, m, p } = point;
  const dataKey = hashOf({ seed, n, m, p, ...model, emission: emissionIdentity(model.emission) });
  const values = {
    scenario: scenario.name,
    ...point,
    s: Number(s.toPrecision(12)),
    emission: model.emission.name,
  };
  // A row repeats these values, so they are part of its key: no stored row can disagree with the file.
  return nus.map((nu) => ({
    id: hashOf({ dataKey, generatorVersion, ...values, nu }),
    dataKey,
    ...values,
    nu,
    own: {},
    model,
  }));
}

function methodsOf(grid: GridInput, reaches: readonly Reach[]): readonly Reach[] {
  const names = reaches.map(({ name }) => name);
  const chosen = grid.methods?.map((typed, i) => {
    const name = matchName(typed, names);
    if (name !== undefined) return name;
    const message = `The file's methods have none named ${showValue(typed)}. ${suggestName(typed, names)}`;
    throw new ModelError(message, ['methods', i]);
  });
  return reaches.filter(({ name }) => chosen?.includes(name) ?? true);
}

function bears({ upTo }: Reach, setting: Omit<Setting, 'methods'>): boolean {
  return (['n', 'm', 's'] as const).every((key) => setting[key] <= (upTo?.[key] ?? Infinity));
}

function compareSettings(a: Setting, b: Setting): number {
  for (const key of settingKeys) {
    const [left, right] = [a[key], b[key]];
    if (left !== right) return left === null || (right !== null && left < right) ? -1 : 1;
  }
  return 0;
}

/** The settings of all grids, sorted. One that lies in two grids counts once, and has the methods of both. */
export async function resolveSettings(
  file: SourceFile,
  input: ExperimentInput,
  reaches: readonly Reach[],
): Promise<Setting[]> {
  const byValues = new Map<string, Setting>();
  let room = MAX_SETTINGS;
  for (const [index, grid] of input.grid.entries()) {
    const scenario = await readScenario(file, input, index);
    await file.at(['grid', index], () => {
      const [chosen, nus] = [methodsOf(grid, reaches), [...new Set(grid.nu)]];
      const points = expandGrid(grid, scenario, room);
      room -= points.length * nus.length;
      for (const setting of points.flatMap((point) => settingsAt(point, scenario, nus, input.seed))) {
        // A computed s does not tell two models apart for a reader.
        const values = JSON.stringify(settingKeys.map((key) => (key === 's' ? null : setting[key])));
        const twin = byValues.get(values);
        if (twin && twin.id !== setting.id) {
          throw new ModelError(
            `Two grids with different models both have ${describeSetting(setting)}. Give each a name.`,
            [],
          );
        }
        const methods = reaches
          .filter(
            (reach) =>
              twin?.methods.includes(reach.name) || (chosen.includes(reach) && bears(reach, setting)),
          )
          .map(({ name }) => name);
        byValues.set(values, { ...setting, methods });
      }
    });
  }
  return [...byValues.values()].filter(({ methods }) => methods.length > 0).sort(compareSettings);
}
