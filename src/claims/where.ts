import { InputError } from '../errors.js';
import { formatNumber } from '../text/numbers.js';
import { suggestName } from '../text/nearest.js';
import { showValue } from '../document/check.js';
import type { Setting } from '../experiment/types.js';
import { known } from './parse.js';
import { parseRange, rangeForms, sideOf } from './range.js';
import type { WhereKey } from './schema.js';

/** What a claim's `where` selects. */
export interface Selection {
  readonly settings: readonly Setting[];
  readonly methods: readonly string[];
  /** Whether `where` names the methods. */
  readonly namesMethods: boolean;
  /** Which of the two stays as it is when n changes. */
  readonly kept: 's' | 'p';
}

/** The test for one value or range of `where`. One that no setting of the file meets is a mistake. */
function testOf(
  key: Exclude<WhereKey, 'method'>,
  typed: string,
  all: readonly Setting[],
): (one: Setting) => boolean {
  const present = [...new Set(all.flatMap((setting) => setting[key] ?? []))];
  if (key === 'scenario' || key === 'emission') {
    const name = known(typed, present.map(String), key);
    return (setting) => setting[key] === name;
  }
  const range = parseRange(typed);
  if (!range)
    throw new InputError(
      `${key} must be a number, or a range such as ${rangeForms}, not ${showValue(typed)}.`,
    );
  const met = new Set(present.filter((value) => sideOf(Number(value), range) === 0));
  if (met.size === 0) {
    const values = present.map(Number).sort((a, b) => a - b);
    const advice = suggestName(
      typed,
      values.map((value) => formatNumber(value, 12)),
    );
    throw new InputError(`No setting has ${key} ${range.low === range.high ? '= ' : ''}${typed}. ${advice}`);
  }
  return (setting) => met.has(setting[key] ?? NaN);
}

/** Narrows a selection by one key of `where`. `all` is the whole file's. */
export function narrow(
  selection: Selection,
  key: WhereKey,
  typed: readonly string[],
  all: Selection,
): Selection {
  if (key === 'method') {
    const methods = new Set(typed.map((name) => known(name, all.methods, 'method')));
    return { ...selection, methods: [...methods], namesMethods: true };
  }
  const tests = typed.map((text) => testOf(key, text, all.settings));
  const settings = selection.settings.filter((setting) => tests.some((test) => test(setting)));
  if (settings.length === 0) throw new InputError('No setting has all the values of "where" at once.');
  return { ...selection, settings, kept: key === 'p' ? 'p' : selection.kept };
}
