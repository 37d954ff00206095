import type { z } from 'zod';
import type { Implementation } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { ModelError } from '../hmm/model-error.js';
import { check, showValue, unknownKey } from '../document/check.js';
import { type Mapping, respellKeys } from '../document/keys.js';
import { chooseEmission, emissionIdentity, readParameters } from './emissions.js';
import { asScalar } from '../document/fields.js';
import { hashOf } from '../document/hash.js';
import type { MeasureEntry } from '../measures/table.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { type MethodInput, methodSchema } from './schema.js';
import type { EmissionSpec, MethodEntry } from './types.js';

const entryKeys = ['use', 'name', 'implementation', 'assume', 'upTo'];

/** What a method's entry takes from the file around it. */
interface Surroundings {
  readonly implementation?: Implementation;
  readonly measures?: readonly MeasureEntry[];
}

function builtInOptions(use: string, given: Mapping): Mapping {
  const schema: z.ZodObject = methods[use].options;
  const known = Object.keys(schema.shape);
  const entries = Object.entries(respellKeys(given, known));
  const stray = entries.find(([key]) => !known.includes(key))?.[0];
  if (stray !== undefined)
    throw new ModelError(`${use}: ${unknownKey(stray, [...known, ...entryKeys])}`, [stray]);
  return check(schema, Object.fromEntries(entries.map(([key, value]) => [key, asScalar(value)])), use);
}

async function readAssumption(assume: MethodInput['assume'], folder: string): Promise<EmissionSpec | null> {
  if (assume === undefined) return null;
  const { emission, ...given } = assume;
  try {
    const choice = await chooseEmission(emission, folder, ['emission']);
    return { ...choice, parameters: await readParameters(given, choice, ['emission']) };
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(error.message, ['assume', ...error.path]) : error;
  }
}

/**
 * Checks one entry of `methods`, such as `qats` or `{ use: qats, seeds: 7 }`, and gives it its id.
 * @param folder What a plug-in's path is relative to.
 */
export async function resolveMethod(
  typed: unknown,
  folder: string,
  around: Surroundings = {},
): Promise<MethodEntry> {
  const input = check(methodSchema, typed, 'A method');
  const given = Object.fromEntries(Object.entries(input).filter(([key]) => !entryKeys.includes(key)));
  const found = builtInOrPlugin(input.use, {
    kind: 'method',
    names: Object.keys(methods),
    folder,
    place: ['use'],
  });
  const { plugin } = found;
  if (plugin && input.implementation === 'textbook') {
    throw new ModelError('A plug-in has one implementation. Remove this key.', ['implementation']);
  }
  const name = input.name ?? found.name;
  const options = plugin ? given : builtInOptions(found.name, given);
  const implementation = plugin ? 'tuned' : (input.implementation ?? around.implementation ?? 'tuned');
  const assume = await readAssumption(input.assume, folder);
  const id = hashOf({
    name,
    code: plugin?.hash ?? [found.name, methods[found.name].version],
    options,
    implementation,
    assume: assume && emissionIdentity(assume),
    measures:
      around.measures?.map((entry) => `${entry.name} ${'plugin' in entry ? entry.plugin.hash : ''}`).sort() ??
      [],
  });
  return { id, name, use: plugin ? input.use : found.name, plugin, options, implementation, assume };
}

/** Refuses two methods of one name, whose rows nobody could tell apart. */
export function checkNames(entries: readonly MethodEntry[]): void {
  entries.forEach(({ name }, i) => {
    if (entries.findIndex((other) => other.name === name) === i) return;
    const message = `Two methods are named ${showValue(name)}. Give one another name: { use: …, name: … }.`;
    throw new ModelError(message, ['methods', i, 'name']);
  });
}
