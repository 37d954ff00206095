// Which methods are clearly ahead in each setting. Comparisons are paired by data set, and the intervals on one
// measure hold all at once with 95% confidence, so picking out the winners afterwards does not inflate the error.
import { hashOf } from '../../document/hash.js';
import { methodAt, type MethodEntry, type Setting } from '../../experiment/types.js';
import { type Estimate, quantileEstimate, sortedValues, unbounded } from '../../statistics/intervals.js';
import { FEWEST_FOR_APPROXIMATION, jointLevel, meanInterval } from '../../statistics/mean-interval.js';
import type { Study } from '../study.js';

/** A method errs far more than another if its mean d₀ exceeds `factor` times the other's by more than `margin`. */
export const FAR_MORE = { factor: 2, margin: 0.001 };

/** The methods of one setting, compared on one measure. */
export interface Standing {
  readonly setting: Setting;
  /** From the best to the worst, by the median of a time and otherwise by the mean. At least two. */
  readonly ranked: readonly string[];
  /** The fewest at the top that each clearly beat all the rest, in the file's order. Empty if there are no such few. */
  readonly leaders: readonly string[];
  /** For d₀, those that clearly err far more than the best. */
  readonly laggards: readonly string[];
}

/** A fitted method decodes as fast as its twin that is told the model, and would only tie with it. */
function contestants(study: Study, setting: Setting, measure: string): string[] {
  const ran = study.experiment.methods
    .filter(({ name }) => study.summary(setting, name, { measure }).count > 0)
    .map((method) => methodAt(method, setting));
  const codeOf = ({ use, implementation, options }: MethodEntry): string =>
    hashOf([use, implementation, options]);
  const hasTwin = (method: MethodEntry): boolean =>
    ran.some((other) => !other.fitted && codeOf(other) === codeOf(method));
  const distinct = ran.filter((method) => !(method.fitted && hasTwin(method)));
  return (study.measure(measure).kind === 'time' && distinct.length > 1 ? distinct : ran).map(
    ({ name }) => name,
  );
}

/** The standing in each setting that has results of two methods or more. */
export function standingsOf(study: Study, measure: string): Standing[] {
  const { kind, better } = study.measure(measure);
  const sign = better === 'more' ? -1 : 1;
  const contests = study.experiment.settings
    .map((setting) => ({ setting, methods: contestants(study, setting, measure) }))
    .filter(({ methods }) => methods.length > 1);
  const level = jointLevel(
    contests.reduce((pairs, { methods: { length } }) => pairs + (length * (length - 1)) / 2, 0),
  );

  return contests.map(({ setting, methods }) => {
    /** By how much the first method is worse than `factor` times the second: in the median for times, else in the mean. */
    const excess = (worse: string, best: string, factor = 1): Estimate => {
      const [own, other] = study.paired(
        [worse, best].map((method) => ({ setting: setting.id, method, measure })),
      ).values;
      const differences = own.map((value, r) => sign * (value - factor * other[r]));
      if (kind === 'time') return quantileEstimate(sortedValues(differences), 0.5, level);
      return differences.length < FEWEST_FOR_APPROXIMATION
        ? unbounded(NaN)
        : meanInterval(differences, level);
    };
    const score = (method: string): number => {
      const { q50, mean } = study.summary(setting, method, { measure });
      return sign * (kind === 'time' ? q50.value : mean);
    };
    const ranked = methods.toSorted((a, b) => score(a) - score(b) || 0);
    const sizes = Array.from(
      { length: Math.min(methods.length - 1, Math.max(2, methods.length >> 1)) },
      (_, i) => i + 1,
    );
    const size = sizes.find((top) =>
      ranked.slice(top).every((worse) => ranked.slice(0, top).every((best) => excess(worse, best).low > 0)),
    );
    const lags = (method: string): boolean =>
      method !== ranked[0] && excess(method, ranked[0], FAR_MORE.factor).low > FAR_MORE.margin;
    return {
      setting,
      ranked,
      leaders: methods.filter((method) => ranked.indexOf(method) < (size ?? 0)),
      laggards: measure === 'd0' ? methods.filter(lags) : [],
    };
  });
}
