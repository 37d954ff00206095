// The model of a grid: as the file gives it, and at each point of the grid.
import { dirname, isAbsolute, join } from 'node:path';
import { check } from '../document/check.js';
import type { Mapping, Place } from '../document/keys.js';
import { suggestFile } from '../document/read-file.js';
import { SourceFile } from '../document/source-file.js';
import { InputError } from '../errors.js';
import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import { expectedSegments } from '../hmm/expected-segments.js';
import { type Family, perState } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { createModel, type ModelSpec } from '../hmm/model.js';
import { distribution } from '../hmm/validate.js';
import { stemOf } from '../plugins/file.js';
import { chooseEmission, familyOf, fillInEmission, fillInParameters } from './emissions.js';
import { fillIn, fillInStates, keysUsed, type Scope, withState, withValues } from './formulas.js';
import { type ModelParts, readModelParts } from './model-file.js';
import { type ExperimentInput, type GridInput, modelSchema } from './schema.js';
import { transitionFor } from './transitions.js';
import type { Setting, SettingValues } from './types.js';

/** As much of a model as the file gives, with each `$name` still in it. The grid's values supply the rest. */
export interface Scenario extends ModelParts {
  readonly name: string | null;
  readonly family: Family;
  /** The grid keys that it refers to. */
  readonly uses: readonly string[];
  /** Gives a fault in the model's values the line that it is on, which may be in a model file. */
  located(error: unknown): unknown;
}

async function openModelFile(file: SourceFile, typed: string, place: Place): Promise<SourceFile> {
  const path = isAbsolute(typed) ? typed : join(dirname(file.path), typed.replaceAll('\\', '/'));
  return SourceFile.read(path).catch((error: unknown) => {
    const isUnread = error instanceof InputError && !error.message.startsWith(path);
    throw isUnread ? file.error(place, error.message + suggestFile(path)) : error;
  });
}

function keysUsedIn({ initial, transition, emission }: ModelParts, scope: Scope): string[] {
  return [
    ...keysUsed({ transition }, scope),
    ...keysUsed({ initial }, withState(scope)),
    ...keysUsed(emission.parameters, withState({ ...scope, forPlugin: emission.plugin !== null })),
  ];
}

/**
 * Opens the model of a grid, which is its own `model` and `emission` or else the file's. The family may be a `$name`,
 * so this returns the function that gives the scenario at some values of the grid's own keys.
 */
export async function openScenario(
  file: SourceFile,
  input: ExperimentInput,
  index: number,
): Promise<(scope: Scope) => Promise<Scenario>> {
  const grid: GridInput = input.grid[index];
  const placeOf = (key: 'model' | 'emission'): Place =>
    grid[key] === undefined ? [key] : ['grid', index, key];
  const [model, named] = [grid.model ?? input.model, grid.emission ?? input.emission];
  const isFile = typeof model === 'string';
  const home = isFile ? await openModelFile(file, model, placeOf('model')) : file;
  const place = isFile ? [] : model ? placeOf('model') : ['grid', index];
  const written = isFile
    ? await home.at([], () => check(modelSchema, home.value, 'A model file'))
    : (model ?? {});
  const name = grid.name ?? (isFile ? stemOf(model) : model ? 'model' : null);

  async function read(scope: Scope, around?: string, within?: string): Promise<Scenario> {
    const choice = await file.at([], () =>
      chooseEmission(around ?? DEFAULT_EMISSION, file.folder, placeOf('emission')),
    );
    const parts = await home.at(place, () =>
      readModelParts({ ...written, emission: within }, home.folder, choice),
    );
    // The file's `emission` is a default for a grid's own model. Anywhere else, a difference is a contradiction.
    const isDefault = named === undefined || (grid.model !== undefined && grid.emission === undefined);
    if (!isDefault && parts.emission.name !== choice.name) {
      const message = `emission is ${choice.name} here, but ${parts.emission.name} in the model. Keep one.`;
      throw file.error(placeOf('emission'), message);
    }
    const uses = await home.at(place, () => keysUsedIn(parts, scope));
    return {
      ...parts,
      name,
      family: await familyOf(parts.emission),
      uses: [...uses, ...keysUsed([named, written.emission], { ...scope, forPlugin: true })],
      located: (error) => home.located(place, error),
    };
  }

  const byFamily = new Map<string, Scenario>();
  return async (scope) => {
    const around = await file.at(placeOf('emission'), () => fillInEmission(named, scope));
    const within = await home.at([...place, 'emission'], () => fillInEmission(written.emission, scope));
    const key = JSON.stringify([around, within]);
    const scenario = byFamily.get(key) ?? (await read(scope, around, within));
    byFamily.set(key, scenario);
    return scenario;
  };
}

/** The emission's parameters at a point. Unless the model gives any, state i has mean i, as in the paper. */
function parametersAt(point: SettingValues, { family, emission }: Scenario, scope: Scope): Mapping {
  const given = fillInParameters(emission, scope, point.m);
  const roles = Object.entries(family.roles);
  // A plug-in's parameters of its own say nothing of where the states lie.
  const isPlaced = roles.some(([key, { numbered }]) => (numbered || !emission.plugin) && key in given);
  const levels = isPlaced ? null : Array.from({ length: point.m }, (_, i) => i + 1);
  const entries = roles.map(([key, { gridKey, numbered }]) => [
    key,
    given[key] ?? (gridKey ? point[gridKey] : numbered ? levels : null),
  ]);
  const parameters = perState(
    family,
    Object.fromEntries(entries.filter(([, value]) => value !== null)),
    point.m,
  );
  const missing = family.parameters.filter((key) => parameters[key] === undefined);
  // A plug-in's parameters may be optional: its own `create` decides.
  if (missing.length === 0 || emission.plugin) return parameters;
  throw new ModelError(`${emission.name} emissions need a model with ${missing.join(' and ')}.`, []);
}

/** The checked model at a point of the grid, with its expected number of segments. */
export function modelAt(
  point: SettingValues,
  scenario: Scenario,
  scope: Scope,
): Pick<Setting, 'model' | 's'> {
  const { family } = scenario;
  try {
    const parameters = parametersAt(point, scenario, scope);
    const initial = fillInStates(scenario.initial, scope, point.m, ['initial']) as ModelSpec['initial'];
    const model = {
      ...(initial === undefined ? {} : { initial }),
      emission: { ...scenario.emission, parameters },
    };
    if (scenario.transition === undefined) {
      if (initial !== undefined) distribution(initial, point.m, ['initial']);
      family.create(parameters, point.m);
      return { model, s: point.s };
    }
    const transition = transitionFor(fillIn(scenario.transition, scope, ['transition']), point.n);
    const s = expectedSegments(createModel({ ...parameters, initial, transition }, family), point.n);
    return { model: { ...model, transition }, s: Number(s.toPrecision(12)) };
  } catch (error) {
    const { initial, transition, emission } = scenario;
    throw scenario.located(withValues(error, { ...emission.parameters, initial, transition }, scope));
  }
}
