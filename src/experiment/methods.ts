// One entry of `methods`: as the file gives it, and as it runs in each setting.
import { baseBytes, type Implementation, versionFor } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { check, showValue, checkOptions, withKnownKeys } from '../document/check.js';
import { hashOf } from '../document/hash.js';
import type { Mapping, Place } from '../document/keys.js';
import type { Emission } from '../hmm/emission.js';
import { ModelError } from '../hmm/model-error.js';
import { MAX_WORKSPACE_BYTES } from '../kernels/workspace.js';
import { type MeasureEntry, measureIdentity } from '../measures/table.js';
import { builtInOrPlugin } from '../plugins/file.js';
import { generateBytes } from '../simulate/generate.js';
import {
  assumedEmission,
  type Assumption,
  assumptionIdentity,
  assumptionReader,
  isPlain,
  keysAssumed,
} from './assume.js';
import { methodBytes, shapeOf } from './decoders.js';
import { fillIn, keysUsed, type Scope, withValues } from './formulas.js';
import { describeSetting, ownKeysOf } from './keys.js';
import { scopeAt } from './own-keys.js';
import { methodKeys, type MethodInput, methodSchema } from './schema.js';
import type { MethodEntry, Setting } from './types.js';

/** A method whose code has been found. Its options and its `assume` are unchecked, and may hold a `$name`. */
export interface WrittenMethod
  extends
    Pick<MethodEntry, 'name' | 'use' | 'plugin' | 'implementation' | 'options'>,
    Pick<MethodInput, 'assume' | 'upTo'> {}

/**
 * Finds the code of one entry of `methods`, such as `qats` or `{ use: qats, seeds: 7 }`.
 * @param folder What a plug-in's path is relative to.
 * @param implementation For a built-in method that names none.
 */
export function findMethod(
  typed: unknown,
  folder: string,
  implementation: Implementation = 'tuned',
): WrittenMethod {
  const input = check(methodSchema, typed, 'A method');
  const given = Object.fromEntries(Object.entries(input).filter(([key]) => !methodKeys.includes(key)));
  const found = builtInOrPlugin(input.use, {
    kind: 'method',
    names: Object.keys(methods),
    folder,
    place: ['use'],
  });
  const entry = {
    name: input.name ?? found.name,
    plugin: found.plugin,
    assume: input.assume,
    upTo: input.upTo,
  };
  if (found.plugin) {
    if (input.implementation !== 'textbook')
      return { ...entry, use: input.use, implementation: 'tuned', options: given };
    throw new ModelError('A plug-in has one implementation. Remove this key.', ['implementation']);
  }
  const known = Object.keys(methods[found.name].options.shape);
  const options = withKnownKeys(given, known, `${found.name}: `, [...known, ...methodKeys]);
  return { ...entry, use: found.name, implementation: input.implementation ?? implementation, options };
}

/** Refuses two methods of one name, whose rows nobody could tell apart. */
export function checkNames(entries: readonly WrittenMethod[]): void {
  entries.forEach(({ name }, i) => {
    if (entries.findIndex((other) => other.name === name) === i) return;
    const message = `Two methods are named ${showValue(name)}. Give one another name: { use: …, name: … }.`;
    throw new ModelError(message, ['methods', i, 'name']);
  });
}

/** The grid keys that a method's options and its `assume` refer to. */
export function keysUsedBy({ plugin, options, assume }: WrittenMethod, scope: Scope, place: Place): string[] {
  return [
    ...keysUsed(options, { ...scope, forPlugin: plugin !== null }, place),
    ...keysAssumed(assume, scope, [...place, 'assume']),
  ];
}

/** A built-in method's options, checked and with their defaults. A plug-in checks its own when it is loaded. */
function withDefaults({ use, plugin }: WrittenMethod, options: Mapping): Mapping {
  return plugin ? options : checkOptions(methods[use].options, options, use);
}

/** The options of a method that hold a `$name`, as they are written. */
function formulaOptions({ options, plugin }: WrittenMethod, scope: Scope): [string, unknown][] {
  const within = { ...scope, forPlugin: plugin !== null };
  return Object.entries(options).filter(([key, value]) => keysUsed(value, within, [key]).length > 0);
}

/** @param textKeys The own keys that have text among their values. */
function optionsAt(
  method: WrittenMethod,
  scope: Scope,
  textKeys: readonly string[],
): Pick<MethodEntry, 'options' | 'asText'> {
  const within = { ...scope, forPlugin: method.plugin !== null };
  try {
    const options = withDefaults(method, fillIn(method.options, within) as Mapping);
    const asText = formulaOptions(method, scope).filter(
      ([, value]) => method.plugin && !keysUsed(value, within).some((key) => textKeys.includes(key)),
    );
    return asText.length > 0 ? { options, asText: Object.fromEntries(asText) } : { options };
  } catch (error) {
    throw withValues(error, method.options, scope);
  }
}

/** The `method_id` at each version of a method's results, from version 1. A plug-in has one, that of its code. */
function idsOf(
  { name, use, plugin, implementation }: WrittenMethod,
  parts: { options: Mapping; assume: unknown },
  measures: readonly MeasureEntry[],
): string[] {
  const measured = measures.map(measureIdentity).sort();
  const codes = plugin ? [plugin.hash] : Array.from({ length: methods[use].version }, (_, i) => [use, i + 1]);
  return codes.map((code) => hashOf({ name, code, implementation, ...parts, measures: measured }));
}

/** The current id and the earlier ones. A version that changed no result for `emission` keeps the id of the one before. */
function idsWith(
  { use, plugin }: WrittenMethod,
  ids: string[],
  emission?: Emission,
): Pick<MethodEntry, 'id' | 'earlierIds'> {
  const [id, ...earlierIds] = plugin
    ? ids
    : ids.map((_, i) => ids[versionFor(methods[use], i + 1, emission) - 1]).reverse();
  return { id, earlierIds };
}

function checkMemory(method: MethodEntry, setting: Setting): void {
  const bytes = generateBytes(setting.n) + baseBytes(shapeOf(setting)) + methodBytes(setting, method);
  if (bytes <= MAX_WORKSPACE_BYTES) return;
  throw new ModelError(
    `${method.name} needs ${(bytes / 2 ** 30).toFixed(1)} GiB of memory at ${describeSetting(setting)}, above the ` +
      `limit of 4 GiB. Keep it to smaller settings, as in { use: ${method.use}, upTo: { n: 10001 } }.`,
    [],
  );
}

function checkNeedsNoTruth({ use, fitted, options }: MethodEntry): void {
  if (!fitted || use !== 'smap' || options.segments !== undefined) return;
  const message =
    'A fitted method is not told the true number of segments. Give smap one, as in segments: $s.';
  throw new ModelError(message, ['assume']);
}

/** A method as `decode` runs it, outside any grid. */
export function resolveMethod(typed: unknown, folder: string): MethodEntry {
  const method = findMethod(typed, folder);
  const { name, use, plugin, implementation } = method;
  const options = withDefaults(method, method.options);
  const ids = idsWith(method, idsOf(method, { options, assume: null }, []));
  return { ...ids, name, use, plugin, implementation, options, assume: null };
}

/**
 * Checks a method in each of the settings that it runs on.
 * @returns Its entry, and for each setting in which it differs from that, its variant there.
 */
export async function resolveInSettings(
  method: WrittenMethod,
  {
    settings,
    measures,
    folder,
  }: { settings: readonly Setting[]; measures: readonly MeasureEntry[]; folder: string },
): Promise<{ entry: MethodEntry; variants: Map<Setting, MethodEntry> }> {
  const { name, use, plugin, implementation } = method;
  const ownKeys = ownKeysOf(settings);
  const ownNames = ownKeys.map((key) => key.name);
  const textKeys = ownKeys.filter(({ kind }) => kind === 'text').map((key) => key.name);
  const assumptionAt = assumptionReader(method, folder);
  const found: { setting: Setting; scope: Scope; parts: ReturnType<typeof optionsAt> & Assumption }[] = [];
  for (const setting of settings.filter((one) => one.methods.includes(name))) {
    const scope = scopeAt(setting, ownNames);
    found.push({
      setting,
      scope,
      parts: { ...optionsAt(method, scope, textKeys), ...(await assumptionAt(setting, scope)) },
    });
  }
  if (found.length === 0) {
    throw new ModelError(`${name} would run on no setting: see its upTo, and each grid's methods.`, ['upTo']);
  }

  // The id rests on the formulas, and each setting's id on the values that they take there.
  const [{ scope, parts: first }] = found;
  const options = plugin
    ? method.options
    : { ...first.options, ...Object.fromEntries(formulaOptions(method, scope)) };
  const assumptions = found.map(({ parts }) => parts);
  const ids = idsOf(method, { options, assume: assumptionIdentity(method.assume, assumptions) }, measures);
  const common = { name, use, plugin, implementation };
  const assumed = isPlain(method.assume, first)
    ? { assume: first.assume }
    : { assume: null, assumption: method.assume, fitted: assumptions.some(({ fitted }) => fitted) };
  const entry: MethodEntry = { ...idsWith(method, ids), ...common, options, ...assumed };

  const hasExceptions = !plugin && methods[use].onlyChanges !== undefined;
  const variants = new Map<Setting, MethodEntry>();
  for (const { setting, parts } of found) {
    const emission =
      hasExceptions && !parts.fitted ? await assumedEmission(setting, parts.assume) : undefined;
    const variant = { ...idsWith(method, ids, emission), ...common, ...parts };
    checkMemory(variant, setting);
    checkNeedsNoTruth(variant);
    if (JSON.stringify(variant) !== JSON.stringify(entry)) variants.set(setting, variant);
  }
  return { entry, variants };
}
