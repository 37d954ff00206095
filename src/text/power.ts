// Powers in a file. JavaScript's `**` may be off in the last bit, and in other cases on Node.js 20 than on 24. A value
// in a file enters the key of its data, where one bit makes other data.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createRequire } from 'node:module';
import type { Decimal } from 'decimal.js';

/** Far more than the 17 of a double, so that rounding twice gives what rounding once would. */
const DIGITS = 60;

const known = new Map<string, number>();

/** The double nearest to base^exponent. */
export function exactPower(base: number, exponent: number): number {
  if (base === 10 && Number.isSafeInteger(exponent)) return Number(`1e${exponent}`);
  const key = `${base}^${exponent}`;
  let power = known.get(key);
  if (power === undefined) {
    // Few files have a power, so the others do not wait for the library.
    const library = createRequire(import.meta.url)('decimal.js') as typeof Decimal;
    const [a, b] = [base, exponent].map((value) => value.toPrecision(DIGITS));
    power = library.clone({ precision: DIGITS }).pow(a, b).toNumber();
    known.set(key, power);
  }
  return power;
}

/** For powers such as `2^-0.5`, the value to take. */
export type Powers = Map<string, number>;

const chosen = new AsyncLocalStorage<Powers>();

/** A power that is typed as a number: the nearest double, unless `withPowers` says otherwise. */
export function typedPower(base: number, exponent: number): number {
  const exact = exactPower(base, exponent);
  const powers = chosen.getStore();
  // These came out right in every release.
  if (!powers || Number.isSafeInteger(exact) || (base === 10 && Number.isInteger(exponent))) return exact;
  const key = `${base}^${exponent}`;
  if (!powers.has(key)) powers.set(key, exact);
  return powers.get(key) ?? exact;
}

/** Runs `read` with the values of `powers`, to which it adds those that it meets. */
export function withPowers<Result>(powers: Powers, read: () => Result): Result {
  return chosen.run(powers, read);
}
