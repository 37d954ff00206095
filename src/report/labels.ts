// How numbers, settings and methods are spelled: plainly where they may be typed again, and otherwise as in print.
import { builtInKeys, keysOf, valueAt } from '../experiment/keys.js';
import type { GridKey, KeyValue, Setting } from '../experiment/types.js';
import { sortedValues } from '../statistics/intervals.js';
import { formatNumber } from '../text/numbers.js';

export interface Notation {
  readonly number: (value: number, digits?: number) => string;
  /** A value of a key; a dash where the key has no meaning. */
  readonly value: (value: KeyValue | null, key?: string) => string;
  readonly method: (name: string) => string;
}

/** As a file, a flag or a table's filter takes them: `1e-6`, `1000001`, `qats`. */
export const plain: Notation = {
  number: formatNumber,
  value: (value) => (typeof value === 'number' ? formatNumber(value, 6) : String(value ?? '–')),
  method: (name) => name,
};

/** Such as `10⁻⁶` and `2.5×10³`. */
export function powerOfTen(value: number, digits = 6): string {
  const [mantissa, exponent] = Number(value.toPrecision(digits)).toExponential().split('e');
  const raised = String(Number(exponent)).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻');
  return `${mantissa}×10${raised}`.replace(/^(-?)1×/, '$1').replace('-', '−');
}

const isRound = (value: number): boolean => value === Number(value.toPrecision(2));

function printNumber(value: number, digits = 3): string {
  const text = formatNumber(value, digits);
  const isPower = text.includes('e') || (Number.isFinite(value) && Math.abs(value) >= 1e5 && isRound(value));
  return isPower ? powerOfTen(value, digits) : text.replace('-', '−').replace('Inf', '∞');
}

const printedNames = new Map(
  Object.entries({ qats: 'QATS', viterbi: 'Viterbi', pmap: 'PMAP', smap: 'sMAP' }),
);

/** As the paper has them: `10⁻⁶`, `10⁶ + 1`, `QATS`. */
export const print: Notation = {
  number: printNumber,
  value(value, key) {
    if (typeof value !== 'number') return plain.value(value);
    return key === 'n' && value > 1000 && isRound(value - 1)
      ? `${powerOfTen(value - 1)} + 1`
      : printNumber(value, 6);
  },
  method: (name) => name.replace(/[\p{L}\d]+/gu, (word) => printedNames.get(word) ?? word),
};

function builtIn(key: string): GridKey | undefined {
  return builtInKeys.find(({ name }) => name === key);
}

/** How a key heads a column or a legend. */
export function symbolOf(key: string): string {
  return builtIn(key)?.symbol ?? key;
}

export function axisTitleOf(key: string): string {
  return builtIn(key)?.title ?? symbolOf(key);
}

/** Such as `m = 2, σ = 0.1`. The name of a scenario or family stands alone, and a key without meaning is left out. */
export function labelSetting(setting: Setting, keys: readonly string[]): string {
  return keys
    .filter((key) => valueAt(setting, key) !== null)
    .map(
      (key) =>
        (builtIn(key)?.kind === 'text' ? '' : `${symbolOf(key)} = `) +
        print.value(valueAt(setting, key), key),
    )
    .join(', ');
}

/** The keys worth showing: those with a meaning somewhere, unless they have their implied value throughout. */
export function keysInUse(settings: readonly Setting[]): string[] {
  return keysOf(settings)
    .filter(({ name, implied }) => settings.some((one) => ![null, implied].includes(valueAt(one, name))))
    .map(({ name }) => name);
}

/** Such as `a, b and c`. */
export function listInWords(items: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(items);
}

/** From the least to the largest of the values that are no NaN, as in `2 to 5`; a dash if there are none. */
export function rangeInWords(values: ArrayLike<number>, format: (value: number) => string): string {
  const sorted = sortedValues(values);
  if (sorted.length === 0) return '–';
  return [...new Set([format(sorted[0]), format(sorted[sorted.length - 1])])].join(' to ');
}
