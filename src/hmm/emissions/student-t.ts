import { gammaln, median } from 'simple-statistics';
import { exp, log } from '../../kernels/portable-math.js';
import type { Random } from '../emission.js';
import { centre, defineFamily, spread } from '../family.js';
import {
  moments,
  writeBell,
  type EstimatorFactory,
  type StateParameters,
  type Weighted,
} from '../fit/estimator.js';
import { spreadFloor } from '../fit/spread-floor.js';
import type { Bell } from '../shortcuts.js';
import { samplers } from '../sampling.js';
import { numbers, positives } from '../validate.js';

/** A standard t variate, by Bailey's polar method (Mathematics of Computation 62, 1994). */
function standardT(df: number, random: Random): number {
  for (;;) {
    const u = 2 * random.uniform() - 1;
    const v = 2 * random.uniform() - 1;
    const radius = u * u + v * v;
    if (radius < 1 && radius > 0) return u * Math.sqrt((df * (exp((-2 * log(radius)) / df) - 1)) / radius);
  }
}

/** The log-density of a standard t at 0. For a large df the two log Γ would cancel each other's leading digits. */
function logPeak(df: number): number {
  if (df > 1e5) return -0.5 * Math.log(2 * Math.PI) - 0.25 / df;
  return gammaln((df + 1) / 2) - gammaln(df / 2) - 0.5 * Math.log(df * Math.PI);
}

function bellOf(means: readonly number[], scales: readonly number[], df: readonly number[]): Required<Bell> {
  return {
    means,
    factors: df.map((d, i) => 1 / (scales[i] * Math.sqrt(d))),
    peaks: df.map((d, i) => logPeak(d) - Math.log(scales[i])),
    powers: df.map((d) => 0.5 * (d + 1)),
  };
}

/** A step takes df no further than these. At the upper end a t is as good as normal. */
const [LEAST_DF, MOST_DF] = [0.5, 1000];
const FIRST_DF = 5;

/** A df that is no worse than the given one: Newton's step in log df, from the likelihood at three points. */
function betterDf(data: Weighted, mean: number, scale: number, df: number): number {
  const heightAt = (other: number): number => {
    writeBell(bellOf([mean], [scale], [other]), 0, data.values, data.scratch, data.workspace);
    return moments({ ...data, values: data.scratch }).mean;
  };
  const width = 0.01;
  const [below, here, above] = [-width, 0, width].map((shift) => heightAt(df * Math.exp(shift)));
  const newton = (0.5 * width * (above - below)) / Math.max(2 * here - below - above, 1e-300);
  for (let step = Math.min(Math.max(newton, -1), 2), tries = 3; tries > 0; step /= 3, tries--) {
    const tried = Math.min(Math.max(df * Math.exp(step), LEAST_DF), MOST_DF);
    if (tried === df || heightAt(tried) >= here) return tried;
  }
  return df;
}

/** The median and about the scale of some of the values that have weight, which the tails do not sway. */
function roughly({ values, weights }: Weighted): [number, number] {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (weights[k] > 0) count++;
  const some: number[] = [];
  for (let k = 0, seen = 0, stride = Math.ceil(count / 255); k < values.length; k++) {
    if (weights[k] > 0 && seen++ % stride === 0) some.push(values[k]);
  }
  const middle = median(some);
  return [middle, 1.4 * median(some.map((value) => Math.abs(value - middle)))];
}

/** One step of reweighting for the mean and scale, in which a value counts the less the farther out it lies. */
function reweighted(data: Weighted, [around, scale, df]: StateParameters): [number, number] {
  const { values, weights, scratch } = data;
  const factor = 1 / (scale * Math.sqrt(df));
  for (let k = 0; k < values.length; k++) {
    const z = (values[k] - around) * factor;
    scratch[k] = weights[k] > 0 ? weights[k] / (1 + z * z) : 0;
  }
  const { mean, variance } = moments({ ...data, weights: scratch }, around);
  return [mean, Math.sqrt(variance)];
}

const estimator: EstimatorFactory = (observed) => {
  const floor = spreadFloor(observed, 'scale');
  return {
    ...floor,
    estimate(data, previous) {
      const [mean, free] = previous ? reweighted(data, previous) : roughly(data);
      const scale = floor.limit(data, mean, free, previous);
      return [mean, scale, previous ? betterDf(data, mean, scale, previous[2]) : FIRST_DF];
    },
  };
};

/** `means[i] + scales[i]·T`, where T has Student's t distribution with `df[i]` degrees of freedom. */
export const studentT = defineFamily({
  aliases: ['t', 'student'],
  roles: { means: centre, scales: spread, df: { gridKey: 'df', shared: true } },
  cost: { sample: 17, density: 20, tunedDensity: 2 },
  create(parameters, states) {
    const means = numbers(parameters.means, states, ['means']);
    const scales = positives(parameters.scales, states, ['scales']);
    const df = positives(parameters.df, states, ['df']);
    const bell = bellOf(means, scales, df);
    const { peaks, powers } = bell;
    const logDensity = (value: number, state: number): number => {
      const z = (value - means[state]) / scales[state];
      return peaks[state] - powers[state] * Math.log1p((z * z) / df[state]);
    };
    return {
      logDensity,
      shortcuts: { logDensity, hasZeros: false, bell },
      ...samplers(
        (state, random) => means[state] + scales[state] * standardT(df[state], random),
        'student-t',
        () => means.map((mean, i) => [mean, scales[i], df[i]]),
      ),
    };
  },
  estimator,
});
