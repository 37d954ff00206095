// The grammar of a statistic. Summaries are combined by arithmetic, and so are the measures within a summary:
//
//   statistic = slope(term, key) | arithmetic of summaries
//   summary   = median(term) | quantile(term, probability) | mean(term) | correlation(term, term)
//   term      = arithmetic of: log(term) | change(term, term) | key | measure | measure(method, key = value, …)
import { knownName } from '../document/keys.js';
import { InputError } from '../errors.js';
import { readArithmetic, Scanner } from '../text/arithmetic.js';
import { matchName } from '../text/nearest.js';
import { parseNumber } from '../text/parse-number.js';
import { type Aggregate, type Formula, joinRatios, type Term } from './formula.js';

/** A value of the setting, or a measure, in whichever setting the claim is applied to. */
export type Mention =
  | { readonly key: string }
  | {
      readonly measure: string;
      /** Null for each method that the claim covers. */
      readonly method: string | null;
      /** The values in which its setting differs, as typed. */
      readonly at: Readonly<Record<string, string>>;
    };

export type Statistic =
  | { readonly formula: Formula<Aggregate<Mention>> }
  | { readonly slopeOf: Term<Mention>; readonly along: string };

/** The names that an experiment gives a meaning to. */
export interface Vocabulary {
  readonly keys: readonly string[];
  readonly methods: readonly string[];
  readonly measures: readonly string[];
}

const NAME = /^[\p{L}_][\p{L}\d_]*/u;
const WORDS = /^(?:"[^"]*"|'[^']*'|[^,()=]+(?=[,)]|$))/;
const summaries = ['median', 'quantile', 'mean', 'correlation'] as const;

function readNumber(scanner: Scanner): number {
  const text = scanner.expect(/^[^,()]+/, 'a number');
  const value = parseNumber(text);
  if (value === undefined) throw new InputError(`"${text}" is not a number.`);
  return value;
}

/** Sums of products of numbers, bracketed formulas and whatever `readLeaf` makes of a name. */
function readFormula<Leaf>(scanner: Scanner, readLeaf: (name: string) => Leaf): Formula<Leaf> {
  return readArithmetic<Formula<Leaf>>(scanner, {
    number: (value) => value,
    leaf: () => readLeaf(scanner.expect(NAME, 'a name or a number')),
    apply: (operator, ...operands) => ({ operator, operands }),
  });
}

function closed<Value>(scanner: Scanner, value: Value): Value {
  scanner.expect(/^\)/, '")"');
  return value;
}

function afterComma(scanner: Scanner): Scanner {
  scanner.expect(/^,/, 'a comma and a second argument');
  return scanner;
}

function unquote(words: string): string {
  return words.trim().replace(/^(["'])(.*)\1$/, '$2');
}

/** Reads what follows the opening bracket of `d0(qats, nu = 1)`. */
function readMeasure(scanner: Scanner, measure: string, { methods, keys }: Vocabulary): Mention {
  const at: Record<string, string> = {};
  const typed = scanner.accept(WORDS);
  const method = typed === undefined ? null : knownName(unquote(typed), methods, 'method');
  for (let isFirst = method === null; isFirst || scanner.accept(/^,/); isFirst = false) {
    const key = knownName(scanner.expect(NAME, 'a method, or a value such as "nu = 1",'), keys, 'key');
    scanner.expect(/^=/, '"="');
    if (Object.hasOwn(at, key)) throw new InputError(`${key} is given twice in one pair of brackets.`);
    at[key] = unquote(scanner.expect(WORDS, 'a value'));
  }
  return closed(scanner, { measure, method, at });
}

function readTerm(scanner: Scanner, vocabulary: Vocabulary): Term<Mention> {
  return readFormula(scanner, (typed): Term<Mention> => {
    // A key may be called `mean` or `log`. Its lack of brackets tells it from the function.
    const { measures, keys } = vocabulary;
    if (!scanner.accept(/^\(/)) {
      const name = knownName(typed, [...measures, ...keys], 'measure');
      return measures.includes(name) ? { measure: name, method: null, at: {} } : { key: name };
    }
    if (matchName(typed, [...summaries, 'slope']))
      throw new InputError(`${typed}() cannot stand inside a summary.`);
    const name = knownName(typed, [...measures, 'log', 'change'], 'measure');
    if (name !== 'log' && name !== 'change') return readMeasure(scanner, name, vocabulary);
    const operands = [readTerm(scanner, vocabulary)];
    if (name === 'change') operands.push(readTerm(afterComma(scanner), vocabulary));
    return closed(scanner, { operator: name, operands });
  });
}

function readSummary(scanner: Scanner, typed: string, vocabulary: Vocabulary): Aggregate<Mention> {
  const inner = [...vocabulary.measures, ...vocabulary.keys, 'log', 'change'];
  if (matchName(typed, inner) && !matchName(typed, summaries)) {
    throw new InputError(`${typed} must stand inside a summary over the replicates, such as median(…).`);
  }
  const summary = knownName(typed, [...summaries, 'slope'], 'summary');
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
  const scanner = new Scanner(text, 'statistic');
  if (scanner.accept(/^slope\s*\(/i)) {
    const slopeOf = readTerm(scanner, vocabulary);
    const along = closed(
      scanner,
      knownName(afterComma(scanner).expect(NAME, 'a key'), vocabulary.keys, 'key'),
    );
    scanner.expect(/^$/, 'nothing more, as slope(…) must be the whole statistic,');
    return { slopeOf, along };
  }
  const formula = readFormula(scanner, (name) => readSummary(scanner, name, vocabulary));
  scanner.expect(/^$/, 'an operator');
  return { formula: joinRatios(formula) };
}

/** The measure of a statistic as simple as `median(f1(qats))`, in which more means what it means for the measure. */
export function plainMeasure(statistic: Statistic): string | undefined {
  const summary = 'formula' in statistic && statistic.formula;
  const [term, second] = typeof summary === 'object' && 'of' in summary ? summary.of : [];
  return second === undefined && typeof term === 'object' && 'measure' in term ? term.measure : undefined;
}
