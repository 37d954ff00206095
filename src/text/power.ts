import { createRequire } from 'node:module';
import type { Decimal } from 'decimal.js';

/** Far more than the 17 of a double, so that rounding twice gives what rounding once would. */
const DIGITS = 60;

const known = new Map<string, number>();

/**
 * The double nearest to base^exponent. JavaScript's `**` may be off in the last bit, and in other cases on Node.js 20
 * than on 24. A value in a file enters the key of its data, where one bit makes other data.
 */
export function exactPower(base: number, exponent: number): number {
  if (base === 10 && Number.isSafeInteger(exponent)) return Number(`1e${exponent}`);
  const key = `${base}^${exponent}`;
  let power = known.get(key);
  if (power === undefined) {
    // Few files have a power, so the others do not wait for the library.
    const Precise = (createRequire(import.meta.url)('decimal.js') as typeof Decimal).clone({
      precision: DIGITS,
    });
    power = Precise.pow(base.toPrecision(DIGITS), exponent.toPrecision(DIGITS)).toNumber();
    known.set(key, power);
  }
  return power;
}
