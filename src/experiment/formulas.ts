// `$name` stands for a grid's value, alone or in arithmetic: `means: [0, $gap]`, `sds: 2 * $sigma`.
import { showValue } from '../document/check.js';
import { isMapping, matchKey, type Place } from '../document/keys.js';
import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { type Operator, readArithmetic, Scanner } from '../text/arithmetic.js';
import { suggestName } from '../text/nearest.js';
import { exactPower } from '../text/power.js';
import type { KeyValue } from './types.js';

/** What `$name` means in one place. */
export interface Scope {
  /** By key. Null for a key of the user's that only other grids of the file have. */
  readonly values: Readonly<Record<string, KeyValue | null>>;
  /** Whether the text goes to a plug-in. There, text that is no formula of known keys stays text. */
  readonly forPlugin?: boolean;
}

/** In a per-state parameter, the state's number. */
export const STATE_KEY = 'i';

const MAX_FORMULA_LENGTH = 500;
const NAME = /^\$[\p{L}_][\p{L}\d_]*/u;

const operations: Record<Operator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
};

interface Formula {
  readonly keys: readonly string[];
  /** Undefined for a `$name` alone, whose value need not be a number. */
  readonly compute?: (numberOf: (key: string) => number) => number;
}

function keyNamed(typed: string, known: readonly string[]): string {
  const key = matchKey(typed, known);
  if (key !== undefined) return key;
  if (typed === STATE_KEY)
    throw new InputError('$i has a meaning only in a parameter with a value for each state.');
  throw new InputError(`There is no grid value $${typed} here. ${suggestName(typed, known)}`);
}

function parseFormula(text: string, known: readonly string[]): Formula {
  if (text.length > MAX_FORMULA_LENGTH) {
    throw new InputError(`A formula is longer than the limit of ${MAX_FORMULA_LENGTH} characters.`);
  }
  const scanner = new Scanner(text, 'formula');
  const keys: string[] = [];
  const compute = readArithmetic<NonNullable<Formula['compute']>>(scanner, {
    number: (value) => () => value,
    leaf() {
      const key = keyNamed(scanner.expect(NAME, 'a number or a $name').slice(1), known);
      keys.push(key);
      return (numberOf) => numberOf(key);
    },
    apply: (operator, left, right) => (numberOf) => operations[operator](left(numberOf), right(numberOf)),
    power: (base, exponent) => (numberOf) => exactPower(base(numberOf), exponent(numberOf)),
  });
  scanner.expect(/^$/, 'one of + - * / ^');
  return text.trim().replace(NAME, '') === '' ? { keys } : { keys, compute };
}

/** The formula that a text is, if it is one. */
function formulaOf(text: string, { values, forPlugin }: Scope, place: Place): Formula | undefined {
  if (!/\$[\p{L}_{(]/u.test(text.replaceAll('$$', ''))) return undefined;
  try {
    return parseFormula(text, Object.keys(values));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (forPlugin) return undefined;
    throw new ModelError(`${showValue(text)}: ${error.message}`, place);
  }
}

/** A value with each text in it replaced, at any depth. */
function mapTexts(value: unknown, place: Place, replace: (text: string, place: Place) => unknown): unknown {
  if (typeof value === 'string') return replace(value, place);
  if (Array.isArray(value)) return value.map((entry, i) => mapTexts(entry, [...place, i], replace));
  if (!isMapping(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [key, mapTexts(entry, [...place, key], replace)]),
  );
}

/** The keys that a value refers to, at any depth. A faulty formula is a `ModelError` that leads to it. */
export function keysUsed(value: unknown, scope: Scope, place: Place = []): string[] {
  const keys: string[] = [];
  mapTexts(value, place, (text, at) => keys.push(...(formulaOf(text, scope, at)?.keys ?? [])));
  return [...new Set(keys)];
}

/** The scope with `$i`, as in the first state. */
export function withState(scope: Scope, state = 1): Scope {
  return { ...scope, values: { ...scope.values, [STATE_KEY]: state } };
}

function evaluate(text: string, { keys, compute }: Formula, { values }: Scope, place: Place): KeyValue {
  const refuse = (message: string): never => {
    throw new ModelError(`${showValue(text)}: ${message}`, place);
  };
  const valueOf = (key: string): KeyValue =>
    values[key] ??
    refuse(`A grid that this applies to has no key "${key}". Add it there, or leave this out of that grid.`);
  if (!compute) return valueOf(keys[0]);
  const result = compute((key) => {
    const value = valueOf(key);
    return typeof value === 'number' ? value : refuse(`Arithmetic needs numbers, and $${key} is none.`);
  });
  // With 15 digits, 3 * 0.1 is the 0.3 that one would type. Adding 0 turns −0 into 0.
  return Number.isFinite(result) ? Number(result.toPrecision(15)) + 0 : refuse(`The result is ${result}.`);
}

/** A value as it would be written with the scope's values spelled out. `$$` becomes `$`. */
export function fillIn(value: unknown, scope: Scope, place: Place = []): unknown {
  return mapTexts(value, place, (text, at) => {
    const formula = formulaOf(text, scope, at);
    return formula ? evaluate(text, formula, scope, at) : text.replaceAll('$$', () => '$');
  });
}

/** Like `fillIn`, for a parameter with a value for each state. One formula with `$i` gives the whole list. */
export function fillInStates(value: unknown, scope: Scope, states: number, place: Place): unknown {
  const isForAll = typeof value === 'string' && keysUsed(value, withState(scope), place).includes(STATE_KEY);
  const list: unknown = isForAll ? Array<string>(states).fill(value) : value;
  if (!Array.isArray(list)) return fillIn(value, scope, place);
  return list.map((entry, i) => fillIn(entry, withState(scope, i + 1), [...place, i]));
}

/** A fault in what was filled in from `written`, with the grid's values that led to it. Anything else as it is. */
export function withValues(error: unknown, written: unknown, { values }: Scope): unknown {
  if (!(error instanceof ModelError)) return error;
  const known = (part: unknown): string[] =>
    keysUsed(part, withState({ values, forPlugin: true })).filter((key) => (values[key] ?? null) !== null);
  const near = known(isMapping(written) ? written[error.path[0]] : undefined);
  const named = (near.length > 0 ? near : known(written)).map((key) => `${key} = ${values[key]}`);
  return named.length === 0
    ? error
    : new ModelError(`${error.message} This is at ${named.join(', ')}.`, error.path);
}
