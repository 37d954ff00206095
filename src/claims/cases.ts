// Ties a statistic to settings and methods. Each place where it applies is one case of the claim.
import { mean, sum } from 'simple-statistics';
import { InputError } from '../errors.js';
import { formatNumber } from '../text/numbers.js';
import { type Aggregate, type Formula, leavesOf, mapLeaves, type Term } from './formula.js';
import { type GridPoint, type KeptKey, lineOf, neighbours } from './grid.js';
import type { Mention, Statistic } from './parse.js';

/** A measure of one method in one setting. */
export interface CellMeasure {
  readonly measure: string;
  readonly method: string;
  /** The setting's id. `--only` may have left that setting out of the experiment. */
  readonly setting: string;
}

/** A claim's statistic in one setting, or along one line of settings for a slope, and for one method. */
export interface Case {
  /** What tells it from the claim's other cases. */
  readonly label: string;
  readonly statistic: Formula<Aggregate<CellMeasure>>;
}

/** What a claim's `where` selects. */
export interface Coverage {
  readonly points: readonly GridPoint[];
  readonly methods: readonly string[];
  /** Whether `where` names the methods. */
  readonly namesMethods: boolean;
  readonly kept: KeptKey;
}

/** The settings of one case, and the method that a measure without a method's name stands for. */
interface Subject {
  readonly points: readonly GridPoint[];
  readonly method: string | null;
}

/** The least-squares slope of log y on log x, which is a weighted sum of the log y. */
function logLogSlope(xs: readonly number[], ys: readonly Term<CellMeasure>[]): Term<CellMeasure> {
  const centre = mean(xs.map(Math.log));
  const offsets = xs.map((x) => Math.log(x) - centre);
  const spread = sum(offsets.map((offset) => offset ** 2));
  const operands = ys.map((y, i): Term<CellMeasure> => ({
    operator: '*',
    operands: [offsets[i] / spread, { operator: 'log', operands: [y] }],
  }));
  return { operator: '+', operands };
}

/** Names each case by the values in which the cases differ, but for the `hidden` keys. */
function labelsOf(subjects: readonly Subject[], hidden: readonly string[]): string[] {
  const rows = subjects.map(({ points, method }): GridPoint['values'] => ({ ...points[0].values, method }));
  const keys = Object.keys(rows[0]).filter(
    (key) => !hidden.includes(key) && rows.some((row) => row[key] !== rows[0][key]),
  );
  const describe = (key: string, value: GridPoint['values'][string]): string[] =>
    value === null ? [] : [`${key}=${typeof value === 'number' ? formatNumber(value, 6) : value}`];
  return rows.map((row) => keys.flatMap((key) => describe(key, row[key])).join(', '));
}

/** Splits the settings into lines of two or more that differ in `along` alone, at values that have a logarithm. */
function linesAlong({ points, method }: Subject, along: string, kept: KeptKey): Subject[] {
  const lines = new Map<string, GridPoint[]>();
  for (const point of points) {
    const x = point.values[along];
    const line = lineOf(point, [along], kept);
    if (typeof x === 'number' && x > 0) lines.set(line, [...(lines.get(line) ?? []), point]);
  }
  return [...lines.values()].filter(({ length }) => length > 1).map((line) => ({ points: line, method }));
}

/**
 * Applies a statistic to each selected setting and method for which all that it mentions exists.
 * A slope makes one case of each line of such settings.
 * @param grid All settings, among which a term such as `d0(nu = 1)` finds its own.
 */
export function casesOf(statistic: Statistic, coverage: Coverage, grid: readonly GridPoint[]): Case[] {
  const { kept } = coverage;
  const terms =
    'along' in statistic ? [statistic.slopeOf] : leavesOf(statistic.formula).flatMap(({ of }) => of);
  const mentions = terms.flatMap((term) => leavesOf<Mention, unknown>(term));
  const measures = mentions.filter((mention) => 'measure' in mention);
  if (measures.length === 0)
    throw new InputError('The statistic mentions no measure, such as d0 or seconds.');
  const isPerMethod = measures.some(({ method }) => method === null);
  if (!isPerMethod && coverage.namesMethods) {
    throw new InputError('"where" selects methods, but every measure of the statistic names its own.');
  }

  const finders = new Map(measures.map((mention) => [mention, neighbours(grid, mention.at, kept)]));
  const locate = (mention: Mention, point: GridPoint, method: string | null): CellMeasure | number | null => {
    if ('key' in mention) {
      const value = point.values[mention.key];
      if (value === null || typeof value === 'number') return value;
      throw new InputError(
        `${mention.key} cannot be computed with, since its value "${value}" is no number.`,
      );
    }
    const found = finders.get(mention)?.(point);
    const name = found?.methods.find((one) => one === (mention.method ?? method));
    return found && name !== undefined ? { measure: mention.measure, method: name, setting: found.id } : null;
  };
  const tie = (term: Term<Mention>, point: GridPoint, method: string | null): Term<CellMeasure> =>
    mapLeaves(term, (mention: Mention) => locate(mention, point, method) ?? NaN);

  const covered = (isPerMethod ? coverage.methods : [null]).map((method) => ({
    method,
    points: coverage.points.filter((point) => mentions.every((it) => locate(it, point, method) !== null)),
  }));
  if (covered.every(({ points }) => points.length === 0)) {
    throw new InputError(
      'No setting that the claim covers has all the methods and values that its statistic names.',
    );
  }
  const follower = kept === 's' ? 'p' : 's';

  if ('formula' in statistic) {
    const singles = covered.flatMap(({ points, method }) =>
      points.map((point) => ({ points: [point], method })),
    );
    const labels = labelsOf(singles, [follower]);
    return singles.map(({ points: [point], method }, i) => ({
      label: labels[i],
      statistic: mapLeaves(statistic.formula, (summary) => ({
        ...summary,
        of: summary.of.map((term) => tie(term, point, method)),
      })),
    }));
  }

  const { slopeOf, along } = statistic;
  const lines = covered.flatMap((subject) => linesAlong(subject, along, kept));
  if (lines.length === 0) {
    const hint = along === 'n' ? ' As n changes s is kept, or p if "where" names p.' : '';
    throw new InputError(
      `A slope needs two settings that differ in ${along} alone, at numbers above 0, and the claim covers none.${hint}`,
    );
  }
  const labels = labelsOf(lines, along === 's' || along === 'p' ? ['s', 'p'] : [along, follower]);
  return lines.map(({ points, method }, i) => {
    const xs = points.map(({ values }) => Number(values[along]));
    const ys = points.map((point) => tie(slopeOf, point, method));
    return {
      label: labels[i],
      statistic: { summary: 'quantile', probability: 0.5, of: [logLogSlope(xs, ys)] },
    };
  });
}
