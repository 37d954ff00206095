import { gammaln } from 'simple-statistics';
import { exp, log } from '../../kernels/portable-math.js';
import type { Random } from '../emission.js';
import { centre, defineFamily, spread } from '../family.js';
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

/** `means[i] + scales[i]·T`, where T has Student's t distribution with `df[i]` degrees of freedom. */
export const studentT = defineFamily({
  aliases: ['t', 'student'],
  roles: { means: centre, scales: spread, df: { gridKey: 'df', shared: true } },
  create(parameters, states) {
    const means = numbers(parameters.means, states, ['means']);
    const scales = positives(parameters.scales, states, ['scales']);
    const df = positives(parameters.df, states, ['df']);
    const constants = df.map((d, i) => logPeak(d) - Math.log(scales[i]));
    const powers = df.map((d) => 0.5 * (d + 1));
    const factors = df.map((d, i) => 1 / (scales[i] * Math.sqrt(d)));
    const logDensity = (value: number, state: number): number => {
      const z = (value - means[state]) / scales[state];
      return constants[state] - powers[state] * Math.log1p((z * z) / df[state]);
    };
    return {
      logDensity,
      shortcuts: { logDensity, bell: { means, factors, peaks: constants, powers } },
      sample: (state, random) => means[state] + scales[state] * standardT(df[state], random),
    };
  },
});
