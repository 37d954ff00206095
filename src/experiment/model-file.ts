import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import { perState, type Family } from '../hmm/family.js';
import { MAX_LENGTH } from '../hmm/limits.js';
import { ModelError } from '../hmm/model-error.js';
import { createModel, type Hmm, type ModelSpec } from '../hmm/model.js';
import { check } from '../document/check.js';
import { isMapping, respellKeys } from '../document/keys.js';
import { SourceFile } from '../document/source-file.js';
import { chooseEmission, familyOf, readParameters, withNumbers } from './emissions.js';
import { type ModelInput, modelSchema } from './schema.js';
import { transitionFor } from './transitions.js';
import type { EmissionChoice, EmissionSpec } from './types.js';

/** A model as a file gives it, with known keys and a known family. Its values are unchecked, and some may be missing. */
export interface ModelParts {
  readonly initial?: ModelSpec['initial'];
  readonly transition?: unknown;
  readonly emission: EmissionSpec;
}

/** A checked model file. It depends on the length of the series where a `from` is a share of it. */
export interface ModelFile {
  readonly states: number;
  readonly emission: EmissionSpec;
  readonly family: Family;
  spec(length: number): ModelSpec;
  create(length: number): Hmm;
}

/**
 * Sorts a model's keys into those of the chain and those of the emission.
 * @param fallback The family, if the model names none.
 */
export async function readModelParts(
  { initial, transition, emission, ...given }: ModelInput,
  folder: string,
  fallback: EmissionChoice = { name: DEFAULT_EMISSION, plugin: null },
): Promise<ModelParts> {
  const choice = emission === undefined ? fallback : await chooseEmission(emission, folder, ['emission']);
  const parameters = await readParameters(given, choice, ['initial', 'transition', 'emission']);
  return {
    initial: withNumbers(initial) as ModelSpec['initial'],
    transition: withNumbers(transition),
    emission: { ...choice, parameters },
  };
}

/** The number of states that a model's own values imply, if they do. */
export function statesOf({ initial, transition, emission }: ModelParts): number | undefined {
  const first: unknown = Array.isArray(transition) ? transition[0] : undefined;
  const matrix = isMapping(first)
    ? respellKeys(first, ['matrix']).matrix
    : Array.isArray(first) && transition;
  return [matrix, initial, ...Object.values(emission.parameters)].find(Array.isArray)?.length;
}

/** Reads a complete model from a YAML or JSON file. A fault is an `InputError` that names its line. */
export async function readModelFile(path: string): Promise<ModelFile> {
  const file = await SourceFile.read(path);
  return file.at([], async () => {
    const parts = await readModelParts(check(modelSchema, file.value, 'A model file'), file.folder);
    if (parts.transition === undefined) throw new ModelError('transition is missing.', []);
    const { initial, emission } = parts;
    const family = await familyOf(emission);
    const parameters = perState(family, emission.parameters, statesOf(parts) ?? 0);
    const spec = (length: number): ModelSpec => ({
      ...(initial === undefined ? {} : { initial }),
      transition: transitionFor(parts.transition, length),
      emission: emission.plugin?.path ?? emission.name,
      ...parameters,
    });
    const create = (length: number): Hmm => {
      try {
        return createModel(spec(length), family);
      } catch (error) {
        throw file.located([], error);
      }
    };
    return { states: create(MAX_LENGTH).states, emission, family, spec, create };
  });
}
