// The pieces of the schema that read a value as it was meant. The `also` of each tells `json-schema.ts`
// which other forms an editor should accept.
import { z } from 'zod';
import { matchName } from '../text/nearest.js';
import { parseNumber } from '../text/parse-number.js';
import { isMapping, respellKeys } from './keys.js';

const MAX_NAME_LENGTH = 200;

/** The number that a text spells; any other value as it is. */
export function asNumber(value: unknown): unknown {
  return typeof value === 'string' ? (parseNumber(value) ?? value) : value;
}

/** The number or truth value that a text spells, such as `1e3+1` or `yes`; any other value as it is. */
export function asScalar(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  if (/^(true|yes|on)$/i.test(value)) return true;
  return /^(false|no|off)$/i.test(value) ? false : asNumber(value);
}

/** A number, also as `1_000_001` or `1e6+1`. */
export function numeric<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess(asNumber, schema).meta({ also: 'formula' });
}

export const wholeNumber = z
  .number()
  .refine(Number.isInteger, { error: ({ input }) => `must be a whole number, not ${input}.` });

/** A whole number from `least` up to the limit `most`. */
export function count(least: number, most: number): z.ZodType<number> {
  return numeric(
    wholeNumber.min(least).max(most, { error: ({ input }) => `= ${input} is above the limit of ${most}.` }),
  );
}

/** A list of `least` to `most` values. A single value is a list of one. */
export function oneOrMany<Schema extends z.ZodType>(
  schema: Schema,
  most?: number,
  least = 1,
): z.ZodType<z.output<Schema>[]> {
  const list = z.array(schema).min(least);
  const asList = (value: unknown): unknown => {
    if (value === null && least === 0) return [];
    return value === undefined || Array.isArray(value) ? value : [value];
  };
  return z.preprocess(asList, most === undefined ? list : list.max(most)).meta({ also: 'item' });
}

/** One of a few words, in any letter case. */
export function word<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const respell = (value: unknown): unknown =>
    (typeof value === 'string' && matchName(value, words)) || value;
  return z.preprocess(respell, z.enum(words));
}

/**
 * A mapping whose keys may be in any letter case, and σ and ν in Greek.
 * @param shortFor The key whose value may stand for the whole mapping, as `qats` does for `{ use: qats }`.
 */
export function mapping<Schema extends z.ZodObject>(
  schema: Schema,
  shortFor?: string,
): z.ZodType<z.output<Schema>> {
  const respell = (value: unknown): unknown => {
    if (shortFor !== undefined && typeof value === 'string') return { [shortFor]: value };
    return isMapping(value) ? respellKeys(value, Object.keys(schema.shape)) : value;
  };
  return z.preprocess(respell, schema).meta(shortFor === undefined ? {} : { also: `key ${shortFor}` });
}

/** A name of the user's choice, on one line. */
export const label: z.ZodType<string> = z.preprocess(
  (value) => (typeof value === 'number' ? String(value) : value),
  z
    .string()
    .trim()
    .normalize()
    .min(1)
    .max(MAX_NAME_LENGTH)
    .refine((text) => !/\p{Cc}/u.test(text), 'must be one line of text.'),
);

/** The share of the series that lies before a `from`, if that is one: `25%`, `1/4` or `0.25`. */
export function shareOf(from: unknown): number | undefined {
  const percent = typeof from === 'string' && from.endsWith('%') ? parseNumber(from.slice(0, -1)) : undefined;
  const share = percent === undefined ? from : percent / 100;
  return typeof share === 'number' && share >= 0 && share < 1 ? share : undefined;
}

/** The position, counted from 1, that follows a share of the series. */
export function positionAfter(share: number, length: number): number {
  // The nudge keeps 29% of 100 from rounding down to 28.
  return Math.floor(share * length * (1 + 1e-14)) + 1;
}
