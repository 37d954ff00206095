import type { z } from 'zod';
import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { suggestName } from '../text/nearest.js';
import { asScalar } from './fields.js';
import { foldKey, isMapping, type Place, type Mapping, respellKeys } from './keys.js';

const kinds: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a mapping of "key: value" lines',
  record: 'a mapping of "key: value" lines',
};

/** A value as a message shows it. */
export function showValue(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return 'a list';
  if (isMapping(value)) return 'a mapping';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** The message for a key that is none of `known`. */
export function unknownKey(key: string, known: readonly string[]): string {
  const advice = key.includes(':') ? 'Put a space after the colon.' : suggestName(foldKey(key), known);
  return `Unknown key ${showValue(key)}. ${advice}`;
}

function numberAdvice(input: unknown): string {
  if (typeof input !== 'string' || !/\d[,;: -]+\d/.test(input)) return '';
  return ' Write a decimal point as in 0.5, a large number as 10001 or 10_001, and a list as [2, 3, 5].';
}

/** What is wrong, to follow the name of the key. */
function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  const found = showValue(issue.input);
  if (issue.input === undefined) return 'is missing.';
  switch (issue.code) {
    case 'invalid_type': {
      const advice = issue.expected === 'number' ? numberAdvice(issue.input) : '';
      return `must be ${kinds[issue.expected] ?? issue.expected}, not ${found}.${advice}`;
    }
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') {
        return issue.minimum === 1 ? 'must not be empty.' : `must have at least ${issue.minimum} entries.`;
      }
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, not ${found}.`;
    case 'too_big':
      if (issue.origin === 'array') return `has more entries than the limit of ${issue.maximum}.`;
      if (issue.origin === 'string') return `is longer than the limit of ${issue.maximum} characters.`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, not ${found}.`;
    case 'invalid_value':
      return `cannot be ${found}. ${suggestName(String(issue.input), issue.values.map(String))}`;
    case 'invalid_union':
      return `cannot be ${found}.`;
    case 'unrecognized_keys':
      return unknownKey(issue.keys[0], Object.keys((issue.inst as z.ZodObject | undefined)?.shape ?? {}));
    default:
      return undefined;
  }
}

/** The issue that tells most. An unknown key explains a missing one, and a union fails in the form that was meant. */
function firstIssue(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const meant = issue.errors.find((form) =>
    form.some(({ code, path }) => code !== 'invalid_type' || path.length > 0),
  );
  const inner = firstIssue(meant ?? issue.errors[0]);
  const other = issue.errors[0][0];
  if (
    inner.code === 'invalid_value' &&
    other.code === 'invalid_type' &&
    inner.path.length + other.path.length === 0
  ) {
    return { ...issue, message: other.message.replace(', not ', ` or ${inner.values.join(' or ')}, not `) };
  }
  return { ...inner, path: [...issue.path, ...inner.path] };
}

/**
 * Checks a value against a schema, and throws a `ModelError` in plain words that leads to the first fault.
 * @param subject What to call the value as a whole.
 */
export function check<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const result = schema.safeParse(value, { error: complaint });
  if (result.success) return result.data;
  const issue = firstIssue(result.error.issues);
  const place = issue.path as Place;
  if (issue.code === 'unrecognized_keys') throw new ModelError(issue.message, [...place, issue.keys[0]]);
  const name = place.findLast((step) => typeof step === 'string') ?? subject;
  // A schema's own message is a whole sentence if it starts with a capital.
  throw new ModelError(`${name}${/^[A-Z]/.test(issue.message) ? ':' : ''} ${issue.message}`, place);
}

/**
 * A mapping with its keys spelled as in `known`. Any other key is refused.
 * @param prefix Begins the message, as `qats: ` does.
 * @param offered What to suggest in place of an unknown key.
 */
export function withKnownKeys(
  given: Mapping,
  known: readonly string[],
  prefix = '',
  offered = known,
): Mapping {
  const respelled = respellKeys(given, known);
  const stray = Object.keys(respelled).find((key) => !known.includes(key));
  if (stray !== undefined) throw new ModelError(prefix + unknownKey(stray, offered), [stray]);
  return respelled;
}

/** Checks the options of a built-in method, departure or measure. Text that spells a number or a truth value is one. */
export function checkOptions(schema: z.ZodObject, options: Mapping, subject: string): Mapping {
  const values = Object.entries(options).map(([key, value]) => [key, asScalar(value)]);
  return check(schema, Object.fromEntries(values), subject);
}

/** Gives the mistakes that `read` finds their place in the file. */
export function at<Value>(place: Place, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new ModelError(error.message, place) : error;
  }
}
