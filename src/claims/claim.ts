// A claim as the file has it, and as it is once checked.
import { z } from 'zod';
import { showValue, at } from '../document/check.js';
import { label, mapping, numeric, oneOrMany } from '../document/fields.js';
import { type Place, knownName } from '../document/keys.js';
import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { type Case, casesOf, type Coverage } from './cases.js';
import { type GridPoint, valuesMeant } from './grid.js';
import { parseStatistic, plainMeasure, type Vocabulary } from './parse.js';
import { parseRange, type Range, rangeForms } from './range.js';

const MAX_STATISTIC_LENGTH = 500;

const wording = z.union([z.string().trim().min(1), z.number()]);
const choice = oneOrMany(z.union([z.string().trim().min(1), z.number(), z.boolean()]));

export type Where = Readonly<Record<string, readonly (string | number | boolean)[]>>;

/** The form of a `where`. Editors offer the built-in keys, and `selectWhere` checks the rest. */
export function whereSchema(builtInKeys: readonly string[]): z.ZodType<Where | undefined> {
  const offered = [...builtInKeys, 'method'].map((key) => [key, choice.optional()]);
  return (mapping(z.object(Object.fromEntries(offered)).catchall(choice)) as z.ZodType<Where>)
    .optional()
    .describe('The settings that it covers: for each key a value, a list or a range. All if left out.');
}

const claimObject = z.strictObject({
  heading: label
    .optional()
    .describe('Starts a group: this claim and those after it stand under this heading.'),
  statement: z.string().trim().min(1).describe('What is claimed, in words.'),
  paper: wording.optional().describe('The published value, to show beside the measured one.'),
  statistic: z
    .string()
    .trim()
    .min(1)
    .max(MAX_STATISTIC_LENGTH)
    .describe('Such as median(seconds(viterbi) / seconds(qats)).'),
  bound: wording.describe(
    '"at most 2", "at least 2", "below 2", "above 2" or "1 to 2"; "none" for a finding without a verdict.',
  ),
  share: numeric(z.number().positive().max(1))
    .default(1)
    .describe('The share of the covered cases that must lie within the bound.'),
});

export type ClaimInput = z.output<typeof claimObject> & { readonly where?: Where };

export function claimSchema(builtInKeys: readonly string[]): z.ZodType<ClaimInput> {
  return mapping(claimObject.extend({ where: whereSchema(builtInKeys) }));
}

/** A claim of the experiment file, checked and tied to the settings that it covers. */
export interface Claim {
  /** Of the group that this claim starts. */
  readonly heading?: string;
  readonly statement: string;
  /** The published value, in the publication's words. */
  readonly paper: string | null;
  /** The statistic, the settings and the bound as the file words them. */
  readonly wording: { readonly statistic: string; readonly where: string; readonly bound: string };
  /** Without limits for a finding, which has no verdict. */
  readonly bound: Range;
  /** The share of the cases that must lie within the bound. */
  readonly share: number;
  /** Never empty. They come from the whole file, whatever `--only` selects. */
  readonly cases: readonly Case[];
  /** The measure whose mean or quantile the statistic is, if it is that simple. */
  readonly measure?: string;
}

/** What claims can speak of: the whole file, before `--only`, since a claim about all settings cannot hold on some. */
export interface Design extends Vocabulary {
  readonly points: readonly GridPoint[];
}

/** The settings and methods that a `where` selects. `place` is where it stands in the file. */
export function selectWhere(where: Where, design: Design, place: Place): Coverage {
  let coverage: Coverage = { points: design.points, methods: design.methods, namesMethods: false, kept: 's' };
  for (const [spelled, choices] of Object.entries(where)) {
    coverage = at([...place, spelled], () => {
      const key = knownName(spelled, [...design.keys, 'method'], 'key');
      const typed = choices.map(String);
      if (key === 'method') {
        const methods = new Set(typed.map((name) => knownName(name, design.methods, 'method')));
        return { ...coverage, methods: [...methods], namesMethods: true };
      }
      const meant = new Set(typed.flatMap((text) => valuesMeant(key, text, design.points)));
      const points = coverage.points.filter(({ values }) => meant.has(values[key]));
      if (points.length === 0) throw new InputError('No setting has all the values of "where" at once.');
      return { ...coverage, points, kept: key === 'p' ? 'p' : coverage.kept };
    });
  }
  return coverage;
}

/** Checks a claim, and ties it to the settings that it covers. `place` is where it stands in the file. */
export function resolveClaim(input: ClaimInput, design: Design, place: Place): Claim {
  const { heading, statement, paper, statistic, where = {}, bound, share } = input;
  const parsed = at([...place, 'statistic'], () => parseStatistic(statistic, design));
  const isFinding = String(bound).toLowerCase() === 'none';
  if (isFinding && share < 1)
    throw new ModelError('share needs a bound, and this claim has none.', [...place, 'share']);
  const range = isFinding ? { low: -Infinity, high: Infinity, isStrict: false } : parseRange(String(bound));
  if (!range) {
    throw new ModelError(`bound must be a range such as ${rangeForms}, or none, not ${showValue(bound)}.`, [
      ...place,
      'bound',
    ]);
  }
  const coverage = selectWhere(where, design, [...place, 'where']);
  const covered = Object.entries(where).map(([key, choices]) => `${key}: ${choices.join(', ')}`);
  return {
    heading,
    statement,
    paper: paper === undefined ? null : String(paper),
    wording: { statistic: statistic.replace(/\s+/g, ' '), where: covered.join('; '), bound: String(bound) },
    bound: range,
    share,
    cases: at([...place, 'statistic'], () => casesOf(parsed, coverage, design.points)),
    measure: plainMeasure(parsed),
  };
}
