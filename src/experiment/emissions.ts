import { InputError } from '../errors.js';
import type { EmissionFamily } from '../hmm/emission.js';
import { emissionFamilies } from '../hmm/emissions/index.js';
import { ModelError } from '../hmm/model-error.js';
import { unknownKey } from '../document/check.js';
import { isMapping, type Mapping, type Place, respellKeys } from '../document/keys.js';
import { asNumber } from '../document/fields.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { loadEmissionPlugin } from '../plugins/load.js';
import type { EmissionChoice, EmissionSpec } from './types.js';

/** Other names for the built-in families. */
const synonyms: readonly (readonly [RegExp, string])[] = [
  [/^gauss(ian)?$/i, 'normal'],
  [/^(t|student)$/i, 'student-t'],
];

/** The parameters of which one value may stand for all states. */
const spreads = ['sds', 'scales', 'df'];

/** The family behind a choice. A plug-in's file is run. */
export async function familyOf({ name, plugin }: EmissionChoice): Promise<EmissionFamily> {
  return plugin ? loadEmissionPlugin(plugin) : emissionFamilies[name];
}

/** The family that the text at `place` names, with paths relative to `folder`. */
export async function chooseEmission(typed: string, folder: string, place: Place): Promise<EmissionChoice> {
  const name = synonyms.find(([pattern]) => pattern.test(typed))?.[1] ?? typed;
  const choice = builtInOrPlugin(name, {
    kind: 'emission',
    names: Object.keys(emissionFamilies),
    folder,
    place,
  });
  await familyOf(choice).catch((error: unknown) => {
    throw error instanceof InputError ? new ModelError(error.message, place) : error;
  });
  return choice;
}

/** What tells a family from any other in an id: a plug-in's code, wherever it lies, or a built-in one's name. */
export function emissionIdentity({ name, plugin, parameters }: EmissionSpec): unknown {
  return { family: plugin?.hash ?? name, parameters };
}

/** A value with each text in it that spells a number, such as `1/3`, read as one. */
export function withNumbers(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withNumbers);
  if (!isMapping(value)) return asNumber(value);
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, withNumbers(entry)]));
}

/**
 * The parameters of a family as a file gives them, of which some may be missing. Any other key is refused.
 * @param otherKeys The keys that may stand beside them, for the suggestion.
 */
export async function readParameters(
  given: Mapping,
  choice: EmissionChoice,
  otherKeys: readonly string[],
): Promise<Mapping> {
  const known = (await familyOf(choice)).parameters;
  const parameters = respellKeys(given, known);
  const stray = Object.keys(parameters).find((key) => !known.includes(key));
  if (stray === undefined) return withNumbers(parameters) as Mapping;
  const owner = Object.keys(emissionFamilies).find((name) =>
    emissionFamilies[name].parameters.includes(stray),
  );
  const message = owner
    ? `${choice.name} emissions take ${known.join(', ')}. "${stray}" belongs to "emission: ${owner}".`
    : unknownKey(stray, [...otherKeys, ...known]);
  throw new ModelError(message, [stray]);
}

/** The parameters with a single `sds`, `scales` or `df` written out for each state. */
export function perState(parameters: Mapping, states: number): Mapping {
  return Object.fromEntries(
    Object.entries(parameters).map(([key, value]) => [
      key,
      spreads.includes(key) && typeof value === 'number' ? Array<number>(states).fill(value) : value,
    ]),
  );
}
