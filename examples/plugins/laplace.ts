// An emission: Laplace noise. As its parameters are named `means` and `scales`, a grid's `sigma` can sweep it.
import type { EmissionPlugin } from 'qats-lab';

function perState(name: string, value: unknown, states: number): number[] {
  if (Array.isArray(value) && value.length === states && value.every(Number.isFinite)) return value;
  throw new Error(`${name} must be a list of ${states} numbers.`);
}

export default {
  parameters: ['means', 'scales'],

  create(parameters, states) {
    const means = perState('means', parameters.means, states);
    const scales = perState('scales', parameters.scales, states);
    if (scales.some((scale) => scale <= 0)) throw new Error('scales must be above 0.');
    return {
      logDensity: (value, state) =>
        -Math.abs(value - means[state]) / scales[state] - Math.log(2 * scales[state]),
      // The difference of two exponential variates is Laplace.
      sample: (state, random) => means[state] + scales[state] * Math.log(random.uniform() / random.uniform()),
    };
  },
} satisfies EmissionPlugin;
