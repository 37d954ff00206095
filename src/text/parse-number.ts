import { typedPower } from './power.js';

const DECIMAL = String.raw`(?:\d+(?:_\d+)*(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const TERM = String.raw`(${DECIMAL})(?: *(\^|\*\*|/) *(-?${DECIMAL}))?`;
const SUM = new RegExp(String.raw`^([-+]?)${TERM}(?: *([-+]) *${TERM})?$`, 'i');

function term(left: string, operator?: string, right?: string): number {
  const [a, b] = [left, right ?? ''].map((digits) => Number(digits.replaceAll('_', '')));
  if (operator === undefined) return a;
  if (operator === '/') return a / b;
  return Number.isFinite(a + b) ? typedPower(a, b) : NaN;
}

/**
 * A number as people type it in a file or a flag: `.1`, `1e6`, `1_000_001`, `1e6+1`, `10^6 + 1`, `1/3`.
 * Anything else, and anything that is not finite, gives undefined.
 */
export function parseNumber(text: string): number | undefined {
  const parts = text.length > 100 ? null : SUM.exec(text.trim().replaceAll('−', '-'));
  if (!parts) return undefined;
  const [, sign, a, firstOperator, b, plusOrMinus, c, secondOperator, d] = parts;
  // `1-10` is more likely a range than −9, so a difference must look like a formula: `1e6-1`, `1-1e-3`, `1-0.01`.
  if (plusOrMinus === '-' && !firstOperator && !secondOperator && !/e/i.test(a + c)) {
    if (a !== '1' || Number(c) >= 1) return undefined;
  }
  const first = (sign === '-' ? -1 : 1) * term(a, firstOperator, b);
  const value = first + (plusOrMinus ? (plusOrMinus === '-' ? -1 : 1) * term(c, secondOperator, d) : 0);
  return Number.isFinite(value) ? value : undefined;
}
