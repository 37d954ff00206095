import { fold } from './formula.js';
import type { Arithmetic, Column, Term } from './types.js';
import { contrasts } from '../report/quantity.js';
import { type Estimate, unbounded } from '../statistics/intervals.js';

const operations = {
  '+': (a: number, b: number): number => a + b,
  '-': (a: number, b: number): number => a - b,
  '*': (a: number, b: number): number => a * b,
  '/': (a: number, b: number): number => a / b,
  change: contrasts.change,
};

/** A term's value in each of `count` replicates; NaN where it has none, as for 0/0 or the logarithm of 0. */
export function valuesOfTerm(
  term: Term<Column>,
  count: number,
  read: (column: Column) => Float64Array,
): Float64Array {
  return fold<Column, keyof typeof operations | 'log', Float64Array>(
    term,
    (value) => new Float64Array(count).fill(value),
    read,
    (operator, [first, ...others]) => {
      const values = first.slice();
      if (operator === 'log') {
        for (let r = 0; r < count; r++) values[r] = values[r] > 0 ? Math.log(values[r]) : NaN;
        return values;
      }
      const apply = operations[operator];
      for (const other of others) {
        for (let r = 0; r < count; r++) values[r] = apply(values[r], other[r]);
      }
      return values;
    },
  );
}

/** Interval arithmetic: the result covers its true value whenever both operands cover theirs. */
export function combine(operator: Arithmetic, left: Estimate, right: Estimate): Estimate {
  const apply = operations[operator];
  const value = apply(left.value, right.value);
  const corners = [left.low, left.high].flatMap((end) => [apply(end, right.low), apply(end, right.high)]);
  const mayDivideByZero = operator === '/' && right.low <= 0 && right.high >= 0;
  if (mayDivideByZero || corners.some(Number.isNaN)) return unbounded(value);
  return { value, low: Math.min(...corners), high: Math.max(...corners) };
}
