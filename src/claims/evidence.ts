// Estimates a case's statistic, with its interval, from the values of its replicates.
import { sampleRankCorrelation } from 'simple-statistics';
import {
  type Estimate,
  fewestForInterval,
  quantileEstimate,
  sortedValues,
  unbounded,
} from '../statistics/intervals.js';
import {
  criticalT,
  FEWEST_FOR_APPROXIMATION,
  meanInterval,
  ratioInterval,
} from '../statistics/mean-interval.js';
import type { Case, CellMeasure } from './cases.js';
import { type Aggregate, type Arithmetic, fold, leavesOf, percentChange, type Term } from './formula.js';

/** The values of several sources, in the replicates that have them all. */
export interface PairedValues {
  /** An array for each source, all of one length. */
  readonly values: readonly Float64Array[];
  /** Whether replicates were left out because one of their rows failed. */
  readonly hasFailures: boolean;
  /** Whether replicates were left out because their times come from other machines. */
  readonly hasOtherMachines: boolean;
}

export type ReadValues = (sources: readonly CellMeasure[]) => PairedValues;

/** An estimate whose interval can be had at any confidence level. */
type Estimator = (level: number) => Estimate;

/** What the stored results say of one case. */
export interface Evidence extends Omit<PairedValues, 'values'> {
  readonly estimate: Estimator;
  /** The fewest replicates that give an interval at a level. */
  readonly fewest: (level: number) => number;
  /** How many replicates it rests on. */
  readonly replicates: number;
}

/**
 * Spearman's rank correlation, with an interval on Fisher's scale, where its variance is about
 * (1 + ρ²/2)/(count − 3), after Bonett and Wright.
 */
function correlationEstimator(xs: Float64Array, ys: Float64Array): Estimator {
  const count = xs.length;
  const raw = count > 1 ? sampleRankCorrelation(Array.from(xs), Array.from(ys)) : NaN;
  const value = Math.max(-1, Math.min(1, raw));
  if (count < FEWEST_FOR_APPROXIMATION || Number.isNaN(value)) return () => unbounded(value);
  const centre = Math.atanh(value);
  const standardError = Math.sqrt((1 + value ** 2 / 2) / (count - 3));
  return (level) => {
    const margin = criticalT(level, count - 3) * standardError;
    return { value, low: Math.tanh(centre - margin), high: Math.tanh(centre + margin) };
  };
}

/** Estimates a summary from the values of its terms, one for each replicate and none of them NaN. */
function estimatorOf(summary: Aggregate<unknown>, [xs, ys]: readonly Float64Array[]): Estimator {
  if (summary.summary === 'correlation') return correlationEstimator(xs, ys);
  if (summary.summary !== 'quantile') {
    return (level) => {
      const estimate = summary.summary === 'mean' ? meanInterval(xs, level) : ratioInterval(xs, ys, level);
      return xs.length < FEWEST_FOR_APPROXIMATION ? unbounded(estimate.value) : estimate;
    };
  }
  const sorted = sortedValues(xs);
  return (level) => quantileEstimate(sorted, summary.probability, level);
}

const operations = {
  '+': (a: number, b: number): number => a + b,
  '-': (a: number, b: number): number => a - b,
  '*': (a: number, b: number): number => a * b,
  '/': (a: number, b: number): number => a / b,
  change: percentChange,
};

/** A term's value in each of `count` replicates; NaN where it has none, as for 0/0 or the logarithm of 0. */
function valuesOfTerm(
  term: Term<CellMeasure>,
  count: number,
  read: (source: CellMeasure) => Float64Array,
): Float64Array {
  return fold<CellMeasure, keyof typeof operations | 'log', Float64Array>(
    term,
    (value) => new Float64Array(count).fill(value),
    read,
    (operator, [first, ...others]) => {
      const values = first.slice();
      if (operator === 'log') {
        for (let r = 0; r < count; r++) values[r] = values[r] > 0 ? Math.log(values[r]) : NaN;
        return values;
      }
      const apply = operations[operator];
      for (const other of others) {
        for (let r = 0; r < count; r++) values[r] = apply(values[r], other[r]);
      }
      return values;
    },
  );
}

/** Interval arithmetic: the result covers its true value whenever both operands cover theirs. */
function combine(operator: Arithmetic, left: Estimate, right: Estimate): Estimate {
  const apply = operations[operator];
  const value = apply(left.value, right.value);
  const corners = [left.low, left.high].flatMap((end) => [apply(end, right.low), apply(end, right.high)]);
  const mayDivideByZero = operator === '/' && right.low <= 0 && right.high >= 0;
  if (mayDivideByZero || corners.some(Number.isNaN)) return unbounded(value);
  return { value, low: Math.min(...corners), high: Math.max(...corners) };
}

/**
 * Estimates a case's statistic. Rows with the same replicate number are taken together: they share their
 * data or are independent. Either way each replicate gives one independent value.
 */
export function evidenceFor({ statistic }: Case, readValues: ReadValues): Evidence {
  const summaries = leavesOf<Aggregate<CellMeasure>, Arithmetic>(statistic);
  const sources = summaries.flatMap(({ of }) => of.flatMap((term) => leavesOf<CellMeasure, unknown>(term)));
  const { values, hasFailures, hasOtherMachines } = readValues(sources);
  const count = values[0].length;
  const read = (source: CellMeasure): Float64Array => values[sources.indexOf(source)];

  const samples = summaries.map(({ of }) => of.map((term) => valuesOfTerm(term, count, read)));
  // Leaving out a replicate that gave 0/0 could bias the rest, so nothing is estimated then.
  const isUndefined = samples.flat().some((values) => values.includes(NaN));
  const estimators = new Map(
    summaries.map((summary, i) => [
      summary,
      isUndefined || count === 0 ? undefined : estimatorOf(summary, samples[i]),
    ]),
  );
  // The summaries share the chance of error equally (Bonferroni), so they may depend on each other in any way.
  const levelOfEach = (level: number): number => 1 - (1 - level) / summaries.length;
  return {
    fewest: (level) =>
      Math.max(
        ...summaries.map((one) =>
          one.summary === 'quantile'
            ? fewestForInterval(one.probability, levelOfEach(level))
            : FEWEST_FOR_APPROXIMATION,
        ),
      ),
    estimate: (level) =>
      fold(
        statistic,
        (value) => ({ value, low: value, high: value }),
        (summary: Aggregate<CellMeasure>) => estimators.get(summary)?.(levelOfEach(level)) ?? unbounded(NaN),
        (operator: Arithmetic, [left, right]) => combine(operator, left, right),
      ),
    replicates: count,
    hasFailures,
    hasOtherMachines,
  };
}
