import { InputError } from '../errors.js';
import { foldName, matchName, suggestName } from '../text/nearest.js';

/** The keys and list positions that lead to a value in a file. */
export type Place = readonly (string | number)[];

export type Mapping = Readonly<Record<string, unknown>>;

const letters = new Map([
  ['σ', 'sigma'],
  ['ν', 'nu'],
]);

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** What all spellings of one key share: `σ`, `Sigma` and `sigma` give the same. */
export function foldKey(key: string): string {
  const folded = foldName(key);
  return letters.get(folded) ?? folded;
}

/** The one of `known` that `key` spells, if any. */
export function matchKey<Key extends string>(key: string, known: readonly Key[]): Key | undefined {
  return matchName(foldKey(key), known);
}

/** The mapping with each key that spells one of `known` spelled as there. */
export function respellKeys(mapping: Mapping, known: readonly string[]): Mapping {
  return Object.fromEntries(
    Object.entries(mapping).map(([key, value]) => [matchKey(key, known) ?? key, value]),
  );
}

/** The one of `names` that was typed. `kind` says what they are, for the error. */
export function knownName<Name extends string>(typed: string, names: readonly Name[], kind: string): Name {
  const name = matchName(typed, names) ?? matchKey(typed, names);
  if (name === undefined)
    throw new InputError(`There is no ${kind} "${typed}". ${suggestName(typed, names)}`);
  return name;
}
