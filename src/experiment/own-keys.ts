// The keys of a grid that are the user's own.
import { z } from 'zod';
import { check, showValue, unknownKey } from '../document/check.js';
import { asNumber, label, oneOrMany } from '../document/fields.js';
import { matchKey } from '../document/keys.js';
import { ModelError } from '../hmm/model-error.js';
import { type Scope, STATE_KEY } from './formulas.js';
import { keysOf, valueAt } from './keys.js';
import { type GridInput, gridKeys } from './schema.js';
import type { KeyValue, SettingValues } from './types.js';

/** The values of each own key of one grid. */
export type OwnKeys = Readonly<Record<string, readonly KeyValue[]>>;

const valuesSchema = oneOrMany(z.preprocess(asNumber, z.union([z.number(), z.boolean(), label])));

/** The error for a key that is neither built in nor used. */
export function unusedKey(key: string): ModelError {
  const advice = key.includes(':')
    ? ''
    : ` A key of your own must be used as $${key} in a model, a departure or a method.`;
  return new ModelError(unknownKey(key, gridKeys) + advice, [key]);
}

function checkName(key: string, columns: readonly string[]): void {
  const refuse = (message: string): never => {
    throw new ModelError(`${message} Give the key ${showValue(key)} another name.`, [key]);
  };
  if (key.includes(':')) throw unusedKey(key);
  if (!/^\p{L}[\p{L}\d_]{0,49}$/u.test(key))
    refuse('A name is a letter and then letters, digits or _, 50 at most.');
  if (matchKey(key, [STATE_KEY])) refuse("$i is the state's number.");
  if (key in Object.prototype) refuse('JavaScript keeps this name for itself.');
  const column = matchKey(key, columns);
  if (column !== undefined) refuse(`The results have a column "${column}" already.`);
}

/**
 * Checks the own keys of a grid.
 * @param columns The other columns of the results.
 * @param earlier Those of the grids before it, whose spelling of a key holds for the whole file.
 */
export function readOwnKeys(
  grid: GridInput,
  columns: readonly string[],
  earlier: readonly OwnKeys[],
): OwnKeys {
  const entries = Object.entries(grid).filter(([key]) => !gridKeys.includes(key));
  return Object.fromEntries(
    entries.map(([key, typed]) => {
      checkName(key, columns);
      const values = check(z.object({ [key]: valuesSchema }), { [key]: typed }, key)[key];
      if (values.length === 1 && /^[-\d.]+ ?(:|\.\.|,) ?-?\.?\d|^(c|seq|range)\(/.test(String(values[0]))) {
        throw new ModelError(`Write the values of ${key} as a list, such as [0.5, 1, 2].`, [key]);
      }
      return [matchKey(key, earlier.flatMap(Object.keys)) ?? key, [...new Set(values)]];
    }),
  );
}

/**
 * What `$name` means in a setting, or in as much of one as is known.
 * @param ownNames The own keys of all the file's grids.
 */
export function scopeAt(setting: SettingValues, ownNames: readonly string[]): Scope {
  const values = keysOf([setting]).map(({ name }) => [name, valueAt(setting, name)] as const);
  const absent = ownNames.map((name) => [name, null] as const);
  return {
    values: Object.fromEntries([
      ...absent,
      ...values.filter(([, value]) => value !== null && !Number.isNaN(value)),
    ]),
  };
}
