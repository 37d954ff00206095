// The settings as a claim sees them: which values a typed one stands for, and which settings differ in chosen keys only.
import { showValue } from '../document/check.js';
import { asScalar } from '../document/fields.js';
import { knownName } from '../document/keys.js';
import { InputError } from '../errors.js';
import { suggestName } from '../text/nearest.js';
import { formatNumber } from '../text/numbers.js';
import { parseRange, rangeForms, settle, sideOf } from './range.js';

/** What a claim needs to know of a setting. */
export interface GridPoint {
  readonly id: string;
  readonly methods: readonly string[];
  /** For every key of the experiment; null where it has no meaning. */
  readonly values: Readonly<Record<string, number | string | boolean | null>>;
  /** Whether s follows from a chain of the user's own. Otherwise p = (s − 1)/(n − 1) ties it to p. */
  readonly hasOwnChain: boolean;
}

type Value = GridPoint['values'][string];

/** Since n ties s to p, only one of the two can stay as it is when n changes. */
export type KeptKey = 's' | 'p';

/** The values of a key that a typed value or range stands for. One that no setting has is a mistake. */
export function valuesMeant(key: string, typed: string, points: readonly GridPoint[]): Value[] {
  const present = [...new Set(points.flatMap(({ values }) => values[key] ?? []))];
  const numbers = present.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  const range = parseRange(typed);
  const met = numbers.filter((value) => range && sideOf(value, range) === 0);
  if (met.length > 0) return met;
  if (numbers.length < present.length || key === 'scenario') {
    const names = present.map(String);
    const isTruthValue = !names.includes(typed) && present.some((value) => value === asScalar(typed));
    return [isTruthValue ? asScalar(typed) === true : present[names.indexOf(knownName(typed, names, key))]];
  }
  if (!range)
    throw new InputError(
      `${key} must be a number, or a range such as ${rangeForms}, not ${showValue(typed)}.`,
    );
  const advice = suggestName(
    typed,
    numbers.map((value) => formatNumber(value, 12)),
  );
  throw new InputError(`No setting has ${key} ${range.low === range.high ? '= ' : ''}${typed}. ${advice}`);
}

/** The same text for all settings that differ in nothing but `varied`. */
export function lineOf({ values, hasOwnChain }: GridPoint, varied: readonly string[], kept: KeptKey): string {
  const free = new Set([...varied, kept === 's' && !hasOwnChain ? 'p' : 's']);
  if (varied.includes('s') || varied.includes('p')) free.add('s').add('p');
  const fixed = Object.entries(values).filter(([key]) => !free.has(key));
  return JSON.stringify(fixed.map(([, value]) => (typeof value === 'number' ? settle(value) : value)));
}

/** For each setting, the one that has the values `at` and is otherwise like it. */
export function neighbours(
  points: readonly GridPoint[],
  at: Readonly<Record<string, string>>,
  kept: KeptKey,
): (point: GridPoint) => GridPoint | undefined {
  const varied = Object.keys(at);
  if (varied.length === 0) return (point) => point;
  const meant = varied.map((key) => {
    const range = parseRange(at[key]);
    if (range && range.low !== range.high)
      throw new InputError(`${key} needs one value here, not the range ${at[key]}.`);
    return valuesMeant(key, at[key], points);
  });
  const targets = points.filter(({ values }) => varied.every((key, i) => meant[i].includes(values[key])));
  const byLine = new Map(targets.map((point) => [lineOf(point, varied, kept), point]));
  return (point) => byLine.get(lineOf(point, varied, kept));
}
