import { InputError } from '../errors.js';
import { matchName, suggestName } from '../text/nearest.js';
import { parseNumber } from '../text/parse-number.js';
import { showValue, unknownKey } from '../document/check.js';
import { matchKey } from '../document/keys.js';
import { settingKeys } from './keys.js';
import type { Experiment, Setting } from './types.js';

const keys = [...settingKeys, 'method'] as const;
type Key = (typeof keys)[number];
type Value = string | number | null;
type Design = Pick<Experiment, 'settings' | 'methods'>;

function refuse(message: string): never {
  throw new InputError(`--only: ${message}`);
}

function valuesOf(setting: Setting, key: Key): readonly Value[] {
  return key === 'method' ? setting.methods : [setting[key]];
}

/** The texts given for each key. A value without a key goes with the key before it, as in `m=2,3`. */
function parseOnly(texts: readonly string[]): Map<Key, string[]> {
  const wanted = new Map<Key, string[]>();
  for (const text of texts) {
    let key: Key | undefined;
    const parts = text.split(',').filter((part) => part.trim() !== '');
    if (parts.length === 0) refuse('expected key=value, as in n=1001,m=2.');
    for (const part of parts) {
      const equals = part.indexOf('=');
      const typed = part.slice(0, Math.max(equals, 0)).trim();
      if (equals >= 0)
        key = matchKey(typed === 'methods' ? 'method' : typed, keys) ?? refuse(unknownKey(typed, keys));
      if (key === undefined) return refuse(`expected key=value, as in n=1001,m=2, not ${showValue(part)}.`);
      wanted.set(key, [...(wanted.get(key) ?? []), part.slice(equals + 1).trim()]);
    }
  }
  return wanted;
}

/** The one of the file's values that a text names. A value that no setting has is a mistake, not an empty study. */
function findValue(key: Key, typed: string, present: readonly Value[]): Value {
  const numbers = present.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const names = present.filter((value) => typeof value === 'string');
  if (numbers.length + names.length === 0) return refuse(`no setting has a ${key}.`);
  const target = parseNumber(typed) ?? NaN;
  const found =
    matchName(typed, names) ??
    numbers.find((value) => value === target) ??
    numbers.find((value) => Math.abs(value - target) <= 1e-11 * Math.abs(target));
  if (found !== undefined) return found;
  return refuse(`no setting has ${key}=${typed}. ${suggestName(typed, [...names, ...numbers.map(String)])}`);
}

/** The part of a design that `--only` selects: settings with one of the given values for each key. */
export function applyOnly({ settings, methods }: Design, only: string | readonly string[]): Design {
  let kept = settings;
  for (const [key, texts] of parseOnly([only].flat())) {
    const present = [...new Set(settings.flatMap((setting) => valuesOf(setting, key)))];
    const values = texts.map((typed) => findValue(key, typed, present));
    kept = kept.filter((setting) => valuesOf(setting, key).some((value) => values.includes(value)));
    if (key !== 'method') continue;
    kept = kept.map((setting) => ({
      ...setting,
      methods: setting.methods.filter((name) => values.includes(name)),
    }));
  }
  if (kept.length === 0) refuse(`no setting has all of ${[only].flat().join(',')} at once.`);
  const used = new Set(kept.flatMap((setting) => setting.methods));
  return { settings: kept, methods: methods.filter(({ name }) => used.has(name)) };
}
