import { mean, sum } from 'simple-statistics';
import { InputError } from '../errors.js';
import { formatNumber } from '../text/numbers.js';
import type { Setting } from '../experiment/types.js';
import { leavesOf, mapLeaves } from './formula.js';
import type { Neighbours } from './neighbours.js';
import type { Mention, Statistic } from './parse.js';
import { whereKeys } from './schema.js';
import { type Case, type Column, type NumericKey, type Term } from './types.js';
import type { Selection } from './where.js';

/** The settings of one case, and the method that a measure without a method's name stands for. */
interface Place {
  readonly settings: readonly Setting[];
  readonly method: string | null;
}

/** The least-squares slope of log y on log x, which is a weighted sum of the log y. */
function logLogSlope(xs: readonly number[], ys: readonly Term<Column>[]): Term<Column> {
  const centre = mean(xs.map(Math.log));
  const offsets = xs.map((x) => Math.log(x) - centre);
  const spread = sum(offsets.map((offset) => offset ** 2));
  const operands = ys.map((y, i): Term<Column> => ({
    operator: '*',
    operands: [offsets[i] / spread, { operator: 'log', operands: [y] }],
  }));
  return { operator: '+', operands };
}

/** Names each place by the values in which the places differ. `hidden` keys are those that a case runs along. */
function labelsOf(places: readonly Place[], hidden: readonly NumericKey[]): string[] {
  const keys = whereKeys.filter((key) => !hidden.some((one) => one === key));
  const values = places.map(({ settings, method }) => ({ ...settings[0], method }));
  const telling = keys.filter((key) => values.some((one) => one[key] !== values[0][key]));
  const describe = (key: string, value: string | number | null): string[] =>
    value === null ? [] : [`${key}=${typeof value === 'number' ? formatNumber(value, 6) : value}`];
  return values.map((one) => telling.flatMap((key) => describe(key, one[key])).join(', '));
}

/**
 * Applies a statistic to each selected setting and method for which all that it mentions exists.
 * A slope makes one case of each line of two or more such settings.
 */
export function casesOf(statistic: Statistic, selection: Selection, neighbours: Neighbours): Case[] {
  const { kept } = selection;
  const locate = (mention: Mention, setting: Setting, method: string | null): Column | number | null => {
    if ('key' in mention) return setting[mention.key];
    const found = neighbours.find(setting, mention.at, kept);
    const name = found?.methods.find((one) => one === (mention.method ?? method));
    return found && name !== undefined ? { measure: mention.measure, method: name, setting: found.id } : null;
  };
  const tie = (term: Term<Mention>, setting: Setting, method: string | null): Term<Column> =>
    mapLeaves(term, (mention: Mention) => locate(mention, setting, method) ?? NaN);

  const terms =
    'along' in statistic ? [statistic.slopeOf] : leavesOf(statistic.formula).flatMap(({ of }) => of);
  const mentions = terms.flatMap((term) => leavesOf<Mention, unknown>(term));
  const measures = mentions.filter((mention) => 'measure' in mention);
  if (measures.length === 0)
    throw new InputError('The statistic mentions no measure, such as d0 or seconds.');
  const isPerMethod = measures.some(({ method }) => method === null);
  if (!isPerMethod && selection.namesMethods) {
    throw new InputError('"where" selects methods, but every measure of the statistic names its own.');
  }
  const places = (isPerMethod ? selection.methods : [null]).map((method) => ({
    method,
    settings: selection.settings.filter((one) => mentions.every((it) => locate(it, one, method) !== null)),
  }));
  if (places.every(({ settings }) => settings.length === 0)) {
    throw new InputError(
      'No setting that the claim covers has all the methods and values that its statistic names.',
    );
  }

  if ('formula' in statistic) {
    const singles = places.flatMap(({ settings, method }) =>
      settings.map((one) => ({ settings: [one], method })),
    );
    const labels = labelsOf(singles, [kept === 's' ? 'p' : 's']);
    return singles.map(({ settings: [setting], method }, i) => ({
      label: labels[i],
      statistic: mapLeaves(statistic.formula, (summary) => ({
        ...summary,
        of: summary.of.map((term) => tie(term, setting, method)),
      })),
    }));
  }

  const { slopeOf, along } = statistic;
  const lines = places.flatMap(({ settings, method }) => {
    const byLine = new Map<string, Setting[]>();
    for (const setting of settings.filter((one) => one[along])) {
      const line = neighbours.lineOf(setting, [along], kept);
      byLine
        .set(line, byLine.get(line) ?? [])
        .get(line)
        ?.push(setting);
    }
    return [...byLine.values()]
      .filter(({ length }) => length > 1)
      .map((line) => ({ settings: line, method }));
  });
  if (lines.length === 0) {
    const hint = along === 'n' ? ' As n changes s is kept, or p if "where" names p.' : '';
    throw new InputError(
      `A slope needs two settings that differ in ${along} alone, and the claim covers none.${hint}`,
    );
  }
  const labels = labelsOf(
    lines,
    along === 's' || along === 'p' ? ['s', 'p'] : [along, kept === 's' ? 'p' : 's'],
  );
  return lines.map(({ settings, method }, i) => {
    const xs = settings.map((setting) => Number(setting[along]));
    const ys = settings.map((setting) => tie(slopeOf, setting, method));
    return {
      label: labels[i],
      statistic: { summary: 'quantile', probability: 0.5, of: [logLogSlope(xs, ys)] },
    };
  });
}
