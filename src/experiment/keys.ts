// The keys of a grid. The file's schema, the columns, `--only`, claims and labels all derive from this table.
import { z } from 'zod';
import { count, numeric, word } from '../document/fields.js';
import { DEFAULT_EMISSION } from '../hmm/emissions/index.js';
import { MAX_LENGTH, MAX_STATES } from '../hmm/limits.js';
import { compareNames } from '../text/nearest.js';
import type { GridKey, KeyValue, SettingValues } from './types.js';

export interface BuiltInKey extends GridKey {
  /** For a built-in key of which a grid lists several values: the form of one, and what an editor says of it. */
  readonly sweep?: { readonly value: z.ZodType; readonly description: string };
}

const positive = numeric(z.number().positive());

/** In the order of the columns, which is also the order that settings are sorted by. */
export const builtInKeys = [
  { name: 'scenario', symbol: 'scenario', kind: 'text' },
  { name: 'emission', symbol: 'emission', kind: 'text', implied: DEFAULT_EMISSION },
  {
    name: 'n',
    symbol: 'n',
    title: 'Length n',
    kind: 'count',
    sweep: { value: count(1, MAX_LENGTH), description: 'Lengths of the series.' },
  },
  {
    name: 'm',
    symbol: 'm',
    title: 'States m',
    kind: 'count',
    sweep: { value: count(2, MAX_STATES), description: 'Numbers of states.' },
  },
  {
    name: 's',
    symbol: 's',
    title: 'Expected segments s',
    kind: 'number',
    sweep: {
      value: z.union([numeric(z.number().min(1)), word(['paper'])]),
      description: 'Expected numbers of segments. `paper` is 1 + {1, 2, 5, 10, …} up to 1 + n/50.',
    },
  },
  {
    name: 'p',
    symbol: 'p',
    title: 'Exit probability p',
    kind: 'number',
    sweep: { value: numeric(z.number().min(0).max(1)), description: 'Exit probabilities, in place of s.' },
  },
  {
    name: 'sigma',
    symbol: 'σ',
    title: 'Noise σ',
    kind: 'number',
    sweep: { value: positive, description: 'The sd, or scale, of the noise.' },
  },
  {
    name: 'df',
    symbol: 'df',
    title: 'Degrees of freedom',
    kind: 'number',
    sweep: { value: positive, description: 'Degrees of freedom of student-t noise.' },
  },
  {
    name: 'nu',
    symbol: 'ν',
    title: 'Misspecification ν',
    kind: 'number',
    implied: 1,
    sweep: {
      value: numeric(z.number().min(1)),
      description: 'Misspecification: decoders see each switch probability times a factor from [1/nu, nu].',
    },
  },
] as const satisfies readonly BuiltInKey[];

/** The names of the built-in keys. */
export const settingKeys = builtInKeys.map(({ name }) => name);

export function isBuiltInKey(name: string): name is (typeof settingKeys)[number] {
  return settingKeys.some((key) => key === name);
}

/** A setting's value of any key; null if the key has no meaning there. */
export function valueAt(setting: SettingValues, key: string): KeyValue | null {
  return isBuiltInKey(key) ? setting[key] : (setting.own[key] ?? null);
}

/** The keys of the user's own that any of the settings has, by name. */
export function ownKeysOf(settings: readonly SettingValues[]): GridKey[] {
  const kinds = new Map<string, GridKey['kind']>();
  for (const [name, value] of settings.flatMap(({ own }) => Object.entries(own))) {
    kinds.set(name, typeof value === 'number' ? (kinds.get(name) ?? 'number') : 'text');
  }
  const keys = Array.from(kinds, ([name, kind]) => ({ name, symbol: name, kind }));
  return keys.sort((a, b) => compareNames(a.name, b.name));
}

const plainKeys = builtInKeys.map(({ name, symbol, title, kind, implied }: GridKey) => ({
  name,
  symbol,
  title,
  kind,
  implied,
}));

/** The built-in keys, and then the settings' own. */
export function keysOf(settings: readonly SettingValues[]): GridKey[] {
  return [...plainKeys, ...ownKeysOf(settings)];
}

/** Orders the values of one key: no value first, then numbers by size, then the rest as people sort names. */
export function compareValues(a: KeyValue | null, b: KeyValue | null): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const rank = (value: KeyValue | null): number => (value === null ? 0 : typeof value === 'number' ? 1 : 2);
  return rank(a) - rank(b) || compareNames(String(a), String(b));
}

/**
 * The keys and values that name a setting. Of s and p it has the one that does not follow from the rest: s on the
 * paper's chain, and p only where the model's own transition matrix uses it.
 */
export function namingValues(setting: SettingValues): [key: string, value: KeyValue][] {
  const { n, s, p } = setting;
  const follows = p !== null && Math.abs(1 + p * (n - 1) - s) <= 1e-9 * s ? 'p' : 's';
  return keysOf([setting]).flatMap(({ name, implied }) => {
    const value = valueAt(setting, name);
    return value === null || value === implied || name === follows ? [] : [[name, value]];
  });
}

/**
 * A setting in a few words, such as `n=1001, m=2, s=11, sigma=1`. Baselines and other releases know a setting by
 * these words, so they must not change: a new built-in key needs a value that is implied.
 */
export function describeSetting(setting: SettingValues): string {
  return namingValues(setting)
    .map(([key, value]) => `${key}=${value}`)
    .join(', ');
}
