import { isAbsolute, join, dirname } from 'node:path';
import { InputError } from '../errors.js';
import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import type { Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { check } from '../document/check.js';
import type { Place } from '../document/keys.js';
import { SourceFile } from '../document/source-file.js';
import { chooseEmission, familyOf } from './emissions.js';
import { type ModelParts, readModelParts } from './model-file.js';
import { suggestFile } from '../document/read-file.js';
import { stemOf } from '../plugins/file.js';
import { type ExperimentInput, type GridInput, modelSchema } from './schema.js';

/** What all settings of one grid share: as much of a model as the file gives. The grid's values supply the rest. */
export interface Scenario extends ModelParts {
  readonly name: string | null;
  readonly family: Family;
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

/** The scenario of a grid, from its own `model` and `emission` or else from the file's. */
export async function readScenario(
  file: SourceFile,
  input: ExperimentInput,
  index: number,
): Promise<Scenario> {
  const grid: GridInput = input.grid[index];
  const placeOf = (key: 'model' | 'emission'): Place =>
    grid[key] === undefined ? [key] : ['grid', index, key];
  const [model, named] = [grid.model ?? input.model, grid.emission ?? input.emission];
  const choice = await chooseEmission(named ?? DEFAULT_EMISSION, file.folder, placeOf('emission'));

  const isFile = typeof model === 'string';
  const home = isFile ? await openModelFile(file, model, placeOf('model')) : file;
  const place = isFile ? [] : model ? placeOf('model') : ['grid', index];
  const parts = await home.at(place, () =>
    readModelParts(
      isFile ? check(modelSchema, home.value, 'A model file') : (model ?? {}),
      home.folder,
      choice,
    ),
  );

  // The file's `emission` is a default for a grid's own model. Anywhere else, a difference is a contradiction.
  const isDefault = named === undefined || (grid.model !== undefined && grid.emission === undefined);
  if (!isDefault && parts.emission.name !== choice.name) {
    const message = `emission is ${choice.name} here, but ${parts.emission.name} in the model. Keep one.`;
    throw new ModelError(message, placeOf('emission'));
  }
  return {
    ...parts,
    name: grid.name ?? (isFile ? stemOf(model) : model ? 'model' : null),
    family: await familyOf(parts.emission),
    located: (error) => home.located(place, error),
  };
}
