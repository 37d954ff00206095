import { gammaln } from 'simple-statistics';
import { exp, log } from '../../kernels/portable-math.js';
import type { Random } from '../emission.js';
import { defineFamily } from '../family.js';
import { moments, SLACK, type EstimatorFactory } from '../fit/estimator.js';
import { ModelError } from '../model-error.js';
import { samplers } from '../sampling.js';
import { leastContrast, type Polynomial } from '../shortcuts.js';
import { numbers } from '../validate.js';

const smallLogFactorials = Float64Array.from({ length: 1024 }, (_, k) => (k < 2 ? 0 : gammaln(k + 1)));

function logFactorial(count: number): number {
  return count < smallLogFactorials.length ? smallLogFactorials[count] : gammaln(count + 1);
}

/** From this count on, k·log λ, λ and log k! would cancel each other's leading digits. */
const LARGE_COUNT = 1e5;

/** The log-density with Stirling's series for log k!, so that the large terms cancel on paper. */
function logDensityOfLarge(count: number, rate: number): number {
  const excess = count - rate;
  const logRatio =
    count < 2 * rate && rate < 2 * count ? Math.log1p(excess / rate) : Math.log(count) - Math.log(rate);
  return excess - count * logRatio - 0.5 * Math.log(2 * Math.PI * count) - 1 / (12 * count);
}

/** Walks up the distribution function. Takes about `rate` steps. */
function byInversion(rate: number, random: Random): number {
  let left = random.uniform();
  let count = 0;
  for (let mass = exp(-rate); left > mass && mass > 0; mass *= rate / ++count) left -= mass;
  return count;
}

/** Hörmann's transformed rejection, PTRS (Insurance: Mathematics and Economics 12, 1993), for rates from 10. */
function byRejection(rate: number, random: Random): number {
  const b = 0.931 + 2.53 * Math.sqrt(rate);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + rate + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (edge < 0.013 && v > edge)) continue;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (log(height) <= count * log(rate) - rate - logFactorial(count)) return count;
  }
}

/** Up to this rate, no count beyond `smallLogFactorials` is ever drawn. */
const LARGEST_KERNEL_RATE = 400;

/** The log-density about the middle of the rates, none of which may be 0. */
function polynomialOf(rates: readonly number[]): Polynomial {
  const centre = Math.ceil((Math.min(...rates) + Math.max(...rates)) / 2);
  const slopes = rates.map((rate) => Math.log(rate / centre));
  return {
    centre,
    slopes,
    intercepts: rates.map((rate, i) => centre * slopes[i] - (rate - centre)),
    contrast: leastContrast(rates.length, (i, j) => 2 * Math.abs(Math.sqrt(rates[i]) - Math.sqrt(rates[j]))),
  };
}

const estimator: EstimatorFactory = (observed) => {
  let total = 0;
  for (let k = 0; k < observed.length; k++) total += observed[k];
  const least = SLACK * Math.min(total / observed.length, 1);
  return {
    estimate: (data) => [Math.max(moments(data).mean, 0)],
    loosen: ([rate]) => [Math.max(rate, least)],
    features: [(count) => Math.sqrt(count)],
  };
};

/** Counts with mean `rates[i]`. A state of rate 0 emits only zeros. */
export const poisson = defineFamily({
  roles: { rates: { numbered: true, implies: (rates) => ({ centre: rates, spread: rates.map(Math.sqrt) }) } },
  support: { name: 'counts', whole: true, least: 0 },
  cost: { sample: 9, density: 20, tunedDensity: 0 },
  create(parameters, states) {
    const rates = numbers(parameters.rates, states, ['rates']);
    const bad = rates.findIndex((rate) => rate < 0);
    if (bad >= 0) throw new ModelError(`rates must be at least 0, not ${rates[bad]}.`, ['rates', bad]);
    const logRates = rates.map(Math.log);
    const hasZeros = rates.includes(0);
    const logDensity = (value: number, state: number): number => {
      if (!Number.isInteger(value) || value < 0) return -Infinity;
      if (value >= LARGE_COUNT) return logDensityOfLarge(value, rates[state]);
      return value === 0 ? -rates[state] : value * logRates[state] - rates[state] - logFactorial(value);
    };
    return {
      logDensity,
      ...samplers(
        (state, random) => (rates[state] < 10 ? byInversion : byRejection)(rates[state], random),
        'poisson',
        () =>
          Math.max(...rates) > LARGEST_KERNEL_RATE ? undefined : rates.map((rate) => [rate, exp(-rate)]),
        smallLogFactorials,
      ),
      shortcuts: {
        logDensity,
        hasZeros,
        whole: true,
        polynomial: hasZeros ? undefined : polynomialOf(rates),
      },
    };
  },
  estimator,
});
