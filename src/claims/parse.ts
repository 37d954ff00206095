// The grammar of a statistic. Summaries are combined by arithmetic, and so are the measures within a summary:
//
//   statistic = slope(term, key) | arithmetic of summaries
//   summary   = median(term) | quantile(term, probability) | mean(term) | correlation(term, term)
//   term      = arithmetic of: log(term) | change(term, term) | key | measure | measure(method, key = number, …)
import { InputError } from '../errors.js';
import { matchName, suggestName } from '../text/nearest.js';
import { parseNumber } from '../text/parse-number.js';
import { matchKey } from '../document/keys.js';
import { joinRatios } from './formula.js';
import { Scanner } from './scanner.js';
import {
  type Arithmetic,
  type Formula,
  type NumericKey,
  numericKeys,
  type Summary,
  type Term,
} from './types.js';

/** A value of the setting, or a measure, in whichever setting the claim is applied to. */
export type Mention =
  | { readonly key: NumericKey }
  | {
      readonly measure: string;
      /** Null for each method that the claim covers. */
      readonly method: string | null;
      /** The values in which its setting differs. */
      readonly at: Readonly<Partial<Record<NumericKey, number>>>;
    };

export type Statistic =
  | { readonly formula: Formula<Summary<Mention>> }
  | { readonly slopeOf: Term<Mention>; readonly along: NumericKey };

/** The names that an experiment gives a meaning to. */
export interface Vocabulary {
  readonly methods: readonly string[];
  readonly measures: readonly string[];
}

const NAME = /^[\p{L}_][\p{L}\d_]*/u;
const NUMBER = /^(?:\d[\d_]*\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const METHOD = /^(?:"[^"]*"|'[^']*'|[^,()=]+(?=[,)]|$))/;
const summaries = ['median', 'quantile', 'mean', 'correlation'] as const;

/** The one of `names` that was typed. `kind` says what they are, for the error. */
export function known<Name extends string>(typed: string, names: readonly Name[], kind: string): Name {
  const name = matchName(typed, names) ?? matchKey(typed, names);
  if (name === undefined)
    throw new InputError(`There is no ${kind} "${typed}". ${suggestName(typed, names)}`);
  return name;
}

function readNumber(scanner: Scanner): number {
  const text = scanner.expect(/^[^,()]+/, 'a number');
  const value = parseNumber(text);
  if (value === undefined) throw new InputError(`"${text}" is not a number.`);
  return value;
}

/** Sums of products of numbers, bracketed formulas and whatever `readLeaf` makes of a name. */
function readFormula<Leaf>(scanner: Scanner, readLeaf: (name: string) => Leaf): Formula<Leaf> {
  const chain = (operators: RegExp, readOperand: () => Formula<Leaf>): Formula<Leaf> => {
    let left = readOperand();
    for (let operator; (operator = scanner.accept(operators));) {
      left = { operator: operator as Arithmetic, operands: [left, readOperand()] };
    }
    return left;
  };
  const sum = (): Formula<Leaf> => chain(/^[-+]/, () => chain(/^[*/]/, factor));
  const factor = (): Formula<Leaf> => {
    if (scanner.accept(/^-/)) return { operator: '-', operands: [0, factor()] };
    if (scanner.accept(/^\(/)) return closed(scanner, sum());
    const digits = scanner.accept(NUMBER);
    return digits ? readNumber(new Scanner(digits)) : readLeaf(scanner.expect(NAME, 'a name or a number'));
  };
  return sum();
}

function closed<Value>(scanner: Scanner, value: Value): Value {
  scanner.expect(/^\)/, '")"');
  return value;
}

function afterComma(scanner: Scanner): Scanner {
  scanner.expect(/^,/, 'a comma and a second argument');
  return scanner;
}

function readMeasure(scanner: Scanner, measure: string, { methods }: Vocabulary): Mention {
  const at: Partial<Record<NumericKey, number>> = {};
  if (!scanner.accept(/^\(/)) return { measure, method: null, at };
  const typed = scanner.accept(METHOD)?.trim();
  const method = typed === undefined ? null : known(typed.replace(/^(["'])(.*)\1$/, '$2'), methods, 'method');
  for (let isFirst = method === null; isFirst || scanner.accept(/^,/); isFirst = false) {
    const key = known(scanner.expect(NAME, 'a method, or a value such as "nu = 1",'), numericKeys, 'key');
    scanner.expect(/^=/, '"="');
    if (key in at) throw new InputError(`${key} is given twice in one pair of brackets.`);
    at[key] = readNumber(scanner);
  }
  return closed(scanner, { measure, method, at });
}

function readTerm(scanner: Scanner, vocabulary: Vocabulary): Term<Mention> {
  return readFormula(scanner, (typed): Term<Mention> => {
    if (matchName(typed, [...summaries, 'slope']))
      throw new InputError(`${typed}() cannot stand inside a summary.`);
    const name = known(typed, [...vocabulary.measures, ...numericKeys, 'log', 'change'], 'measure');
    const key = numericKeys.find((one) => one === name);
    if (key) return { key };
    if (name !== 'log' && name !== 'change') return readMeasure(scanner, name, vocabulary);
    scanner.expect(/^\(/, '"("');
    const operands = [readTerm(scanner, vocabulary)];
    if (name === 'change') operands.push(readTerm(afterComma(scanner), vocabulary));
    return closed(scanner, { operator: name, operands });
  });
}

function readSummary(scanner: Scanner, typed: string, vocabulary: Vocabulary): Summary<Mention> {
  if (matchName(typed, [...vocabulary.measures, ...numericKeys, 'log', 'change'])) {
    throw new InputError(`${typed} must stand inside a summary over the replicates, such as median(…).`);
  }
  const summary = known(typed, [...summaries, 'slope'], 'summary');
  if (summary === 'slope') throw new InputError('slope(…) must be the whole statistic.');
  scanner.expect(/^\(/, '"("');
  const of = [readTerm(scanner, vocabulary)];
  if (summary === 'correlation') of.push(readTerm(afterComma(scanner), vocabulary));
  if (summary === 'correlation' || summary === 'mean') return closed(scanner, { summary, of });
  const probability = summary === 'median' ? 0.5 : readNumber(afterComma(scanner));
  if (probability <= 0 || probability >= 1) {
    throw new InputError(
      `A quantile's probability lies between 0 and 1, such as 0.9; ${probability} does not.`,
    );
  }
  return closed(scanner, { summary: 'quantile', probability, of });
}

/** Reads a statistic such as `median(seconds(viterbi) / seconds(qats))`, or throws an `InputError`. */
export function parseStatistic(text: string, vocabulary: Vocabulary): Statistic {
  const scanner = new Scanner(text.replaceAll('−', '-'));
  if (scanner.accept(/^slope\s*\(/i)) {
    const slopeOf = readTerm(scanner, vocabulary);
    const along = closed(scanner, known(afterComma(scanner).expect(NAME, 'a key'), numericKeys, 'key'));
    scanner.expect(/^$/, 'nothing more, as slope(…) must be the whole statistic,');
    return { slopeOf, along };
  }
  const formula = readFormula(scanner, (name) => readSummary(scanner, name, vocabulary));
  scanner.expect(/^$/, 'an operator');
  return { formula: joinRatios(formula) };
}
