import { InputError } from '../errors.js';
import { emissionFamilies, familiesWhere, pluginRoles } from '../hmm/emissions/index.js';
import type { Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import { unknownKey } from '../document/check.js';
import { isMapping, type Mapping, type Place, respellKeys } from '../document/keys.js';
import { asNumber } from '../document/fields.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { loadEmissionPlugin } from '../plugins/emission.js';
import { fillIn, fillInStates, type Scope } from './formulas.js';
import type { EmissionChoice, EmissionSpec } from './types.js';

/** The family behind a choice. A plug-in's file is run. */
export async function familyOf({ name, plugin }: EmissionChoice): Promise<Family> {
  return plugin ? loadEmissionPlugin(plugin) : emissionFamilies[name];
}

/** What is known of a family without running a plug-in's file: of a plug-in, the roles of the parameters given. */
export function knownFamily({ name, plugin, parameters }: EmissionSpec): Pick<Family, 'roles' | 'support'> {
  return plugin ? { roles: pluginRoles(Object.keys(parameters)) } : emissionFamilies[name];
}

/**
 * The family that the text at `place` names, with paths relative to `folder`.
 * @param otherNames What else the caller would have taken there, for the suggestion.
 */
export async function chooseEmission(
  typed: string,
  folder: string,
  place: Place,
  otherNames: readonly string[] = [],
): Promise<EmissionChoice> {
  const [name = typed] = familiesWhere(({ aliases }) => aliases?.includes(typed.toLowerCase()));
  const choice = builtInOrPlugin(name, {
    kind: 'emission',
    names: [...Object.keys(emissionFamilies), ...otherNames],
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
  const [owner] = familiesWhere((family) => family.parameters.includes(stray));
  const message = owner
    ? `${choice.name} emissions take ${known.join(', ')}. "${stray}" belongs to "emission: ${owner}".`
    : unknownKey(stray, [...otherKeys, ...known]);
  throw new ModelError(message, [stray]);
}

/** The name of a family, or the path of its plug-in, where the file may have a `$name` for it. */
export function fillInEmission(typed: string | undefined, scope: Scope): string | undefined {
  return typed?.startsWith('$') && !/[.\\/]/.test(typed) ? String(fillIn(typed, scope)) : typed;
}

/** A family's parameters with each `$name` filled in. */
export function fillInParameters(
  { parameters, plugin }: EmissionSpec,
  scope: Scope,
  states: number,
): Mapping {
  const within = { ...scope, forPlugin: plugin !== null };
  return Object.fromEntries(
    Object.entries(parameters).map(([key, value]) => [key, fillInStates(value, within, states, [key])]),
  );
}
