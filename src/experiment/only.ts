// `--only n=1001,m=2,3`: the part of an experiment that has one of the given values for each key.
import { showValue, unknownKey } from '../document/check.js';
import { matchKey } from '../document/keys.js';
import { InputError } from '../errors.js';
import { matchName, suggestName } from '../text/nearest.js';
import { parseNumber } from '../text/parse-number.js';
import { compareValues, keysOf, namingValues, valueAt } from './keys.js';
import type { Experiment, KeyValue, Setting } from './types.js';

type Design = Pick<Experiment, 'settings' | 'methods'>;

/** The text up to the next comma. A value in double quotes may hold commas, and `""` is a quote in it. */
const PIECE = /(?:^|,)((?:[^,="]*=)?\s*"(?:[^"]|"")*"\s*(?=,|$)|[^,]*)/g;

function refuse(message: string): never {
  throw new InputError(`--only: ${message}`);
}

function valuesOf(setting: Setting, key: string): readonly KeyValue[] {
  return key === 'method' ? setting.methods : [valueAt(setting, key) ?? []].flat();
}

/** The one of the file's values that a text names, if any. */
function findValue(piece: string, present: readonly KeyValue[]): KeyValue | undefined {
  const typed = piece.trim();
  const numbers = present.filter((value) => typeof value === 'number');
  const others = present.filter((value) => typeof value !== 'number');
  const unquoted = /^"(.*)"$/.exec(typed)?.[1].replaceAll('""', '"') ?? typed;
  const name = matchName(typed, others.map(String)) ?? matchName(unquoted, others.map(String));
  const target = parseNumber(unquoted) ?? NaN;
  return (
    others.find((value) => String(value) === name) ??
    numbers.find((value) => value === target) ??
    numbers.find((value) => Math.abs(value - target) <= 1e-11 * Math.abs(target))
  );
}

/** Takes the next value off `pieces`. A name with commas needs no quotes, unless its pieces are all names too. */
function takeValue(key: string, pieces: string[], present: readonly KeyValue[]): KeyValue {
  if (present.length === 0) refuse(`no setting has a ${key}.`);
  const names = present.filter((value) => typeof value === 'string' && value.includes(','));
  for (let count = names.length > 0 ? pieces.length : 1; count > 1; count--) {
    const taken = pieces.slice(0, count);
    const name = findValue(taken.join(','), names);
    if (name === undefined || taken.every((piece) => findValue(piece, present) !== undefined)) continue;
    pieces.splice(0, count);
    return name;
  }
  const [typed] = pieces.splice(0, 1);
  // A value that no setting has is a mistake, not an empty study.
  return (
    findValue(typed, present) ??
    refuse(`no setting has ${key}=${typed.trim()}. ${suggestName(typed.trim(), present.map(String))}`)
  );
}

/** The values given for each key. A value without a key goes with the key before it, as in `m=2,3`. */
function parseOnly(texts: readonly string[], settings: readonly Setting[]): Map<string, KeyValue[]> {
  const keys = [...keysOf(settings).map(({ name }) => name), 'method'];
  const wanted = new Map<string, KeyValue[]>();
  for (const text of texts) {
    const pieces = Array.from(text.matchAll(PIECE), (match) => match[1]).filter(
      (piece) => piece.trim() !== '',
    );
    if (pieces.length === 0) refuse('expected key=value, as in n=1001,m=2.');
    for (let key: string | undefined; pieces.length > 0;) {
      const [, typed, rest] = /^([^="]*)=(.*)$/.exec(pieces[0]) ?? [];
      if (typed !== undefined) {
        const name = typed.trim();
        key = matchKey(name === 'methods' ? 'method' : name, keys) ?? refuse(unknownKey(name, keys));
        pieces[0] = rest;
      }
      const named = key ?? refuse(`expected key=value, as in n=1001,m=2, not ${showValue(pieces[0])}.`);
      const present = [...new Set(settings.flatMap((setting) => valuesOf(setting, named)))].sort(
        compareValues,
      );
      wanted.set(named, [...(wanted.get(named) ?? []), takeValue(named, pieces, present)]);
    }
  }
  return wanted;
}

/** The part of a design that `--only` selects. */
export function applyOnly({ settings, methods }: Design, only: string | readonly string[]): Design {
  let kept = settings;
  for (const [key, values] of parseOnly([only].flat(), settings)) {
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

/** The value of `--only` that selects these values. A shell still needs it quoted. */
function onlyText(values: readonly (readonly [key: string, value: KeyValue])[]): string {
  const quoted = (text: string): string => (/[,="]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return values.map(([key, value]) => `${key}=${quoted(String(value))}`).join(',');
}

/** The value of `--only` that selects one setting out of `settings`, as far as its values can. */
export function onlySetting(setting: Setting, settings: readonly Setting[]): string {
  const named = namingValues(setting);
  // A value that goes without saying must be said where other settings differ in it.
  const implied = keysOf([setting]).flatMap(({ name, implied: value }) =>
    value === valueAt(setting, name) && settings.some((other) => valueAt(other, name) !== value)
      ? [[name, value] as const]
      : [],
  );
  return onlyText([...named, ...implied]);
}
