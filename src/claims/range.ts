import { parseNumber } from '../text/parse-number.js';

/** The numbers from `low` to `high`. A side without a limit is infinite. */
export interface Range {
  readonly low: number;
  readonly high: number;
  /** Whether the limits themselves lie outside. */
  readonly isStrict: boolean;
}

export const rangeForms = '"at most 2", "at least 2", "below 2", "above 2" or "1 to 2"';

const sides: readonly (readonly [RegExp, (limit: number) => Range])[] = [
  [/^(?:at most|<=|≤)(.+)/, (high) => ({ low: -Infinity, high, isStrict: false })],
  [/^(?:at least|>=|≥)(.+)/, (low) => ({ low, high: Infinity, isStrict: false })],
  [/^(?:below|<)(.+)/, (high) => ({ low: -Infinity, high, isStrict: true })],
  [/^(?:above|>)(.+)/, (low) => ({ low, high: Infinity, isStrict: true })],
];

/** Reads a range in one of the `rangeForms`, or a single number. Anything else gives undefined. */
export function parseRange(text: string): Range | undefined {
  const words = text.trim().toLowerCase().replace(/\s+/g, ' ');
  for (const [pattern, rangeOf] of sides) {
    const limit = parseNumber(pattern.exec(words)?.[1] ?? '');
    if (limit !== undefined) return rangeOf(limit);
  }
  const ends = words.split(' to ').map(parseNumber);
  const [low, high] = [ends[0], ends.at(-1)];
  if (ends.length > 2 || low === undefined || high === undefined || low > high) return undefined;
  return { low, high, isStrict: false };
}

/** A number without the last digits, in which p = (s − 1)/(n − 1) or a ratio of counts may differ from its spelling. */
export function settle(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(12));
}

/** Whether a value lies below a range (−1), within it (0) or above it (1). */
export function sideOf(value: number, { low, high, isStrict }: Range): -1 | 0 | 1 {
  const [settled, least, most] = [value, low, high].map(settle);
  if (settled < least || (isStrict && settled === least && least > -Infinity)) return -1;
  if (settled > most || (isStrict && settled === most && most < Infinity)) return 1;
  return 0;
}
