// The arithmetic that people write in a file: in a claim's statistic, and around a `$name`.
import { InputError } from '../errors.js';
import { parseNumber } from './parse-number.js';

/** Reads a short text from left to right, and says where it stopped making sense. */
export class Scanner {
  #rest: string;

  /** @param subject What the text is, as in "at the end of the statistic". */
  constructor(
    text: string,
    private readonly subject: string,
  ) {
    this.#rest = text.replaceAll('−', '-').trim();
  }

  /** Takes what matches `pattern` at the very start of the remaining text, if anything does. */
  accept(pattern: RegExp): string | undefined {
    const match = pattern.exec(this.#rest);
    if (match?.index !== 0) return undefined;
    this.#rest = this.#rest.slice(match[0].length).trimStart();
    return match[0];
  }

  /** Like `accept`, where nothing else may come. `wanted` names it for the error. */
  expect(pattern: RegExp, wanted: string): string {
    const taken = this.accept(pattern);
    if (taken !== undefined) return taken;
    const place = this.#rest === '' ? `at the end of the ${this.subject}` : `before "${this.#rest}"`;
    throw new InputError(`Expected ${wanted} ${place}.`);
  }
}

export type Operator = '+' | '-' | '*' | '/';

/** What `readArithmetic` makes of the pieces: a tree, say, or a function. */
export interface Algebra<Value> {
  number(value: number): Value;
  /** Reads an operand that is neither a number nor in brackets. */
  leaf(): Value;
  apply(operator: Operator, left: Value, right: Value): Value;
  /** Left out where `^` is not allowed. */
  power?(base: Value, exponent: Value): Value;
}

const NUMBER = /^(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;

/** Reads `+ - * / ^` and brackets as far as they go, with R's precedence: `-2^2` is −4, and `2^3^2` is 2⁹. */
export function readArithmetic<Value>(scanner: Scanner, algebra: Algebra<Value>): Value {
  function chain(operators: RegExp, readOperand: () => Value): Value {
    let left = readOperand();
    for (let operator; (operator = scanner.accept(operators));) {
      left = algebra.apply(operator as Operator, left, readOperand());
    }
    return left;
  }
  function sum(): Value {
    return chain(/^[-+]/, () => chain(/^[*/]/, factor));
  }
  function factor(): Value {
    if (scanner.accept(/^-/)) return algebra.apply('-', algebra.number(0), factor());
    const base = operand();
    return algebra.power && scanner.accept(/^(\^|\*\*)/) ? algebra.power(base, factor()) : base;
  }
  function operand(): Value {
    if (scanner.accept(/^\(/)) {
      const inner = sum();
      scanner.expect(/^\)/, '")"');
      return inner;
    }
    const digits = scanner.accept(NUMBER);
    if (digits === undefined) return algebra.leaf();
    const value = parseNumber(digits);
    if (value === undefined) throw new InputError(`"${digits}" is not a number.`);
    return algebra.number(value);
  }
  return sum();
}
