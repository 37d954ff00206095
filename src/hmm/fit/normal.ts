import { positives } from '../validate.js';
import { weightedSum, type EstimatorFactory } from './estimator.js';

/** The least sd of a state, as a share of the typical difference between neighbouring values. */
const FLOOR_SHARE = 1e-3;

const middleOf = (values: Float64Array): number | undefined => values.sort().at(values.length >> 1);

/**
 * The median difference between unequal neighbours. Unlike the sd of all values it measures the noise, however far
 * apart the states lie and however wild one value is.
 */
function typicalDifference(observed: Float64Array): number {
  const differences = observed.subarray(1).map((value, k) => Math.abs(value - observed[k]));
  return middleOf(differences.filter((difference) => difference > 0)) ?? (Math.abs(observed[0]) || 1);
}

/** A state that settles on one value would have sd 0 and an infinite likelihood, so the sd has a floor. */
export const normalEstimator: EstimatorFactory = (all) => {
  // Stretches of a hundred values, spread over the series, are enough for two medians.
  const stride = Math.ceil(all.length / 100_000);
  const spread = all.filter((value, k) => Math.floor(k / 100) % stride === 0 && !Number.isNaN(value));
  const observed = spread.length > 1 ? spread : all.filter((value) => !Number.isNaN(value));
  const floor = FLOOR_SHARE * typicalDifference(observed);
  const centre = middleOf(observed) ?? 0;
  return {
    unpack: (spec, states) =>
      positives(spec.sds, states, ['sds']).map((sd, i) => [(spec.means as number[])[i], sd]),
    pack: (states) => ({ means: states.map(([mean]) => mean), sds: states.map(([, sd]) => sd) }),
    estimate(values, weights, previous) {
      const mean = weightedSum(values, weights, (value) => value);
      const variance = weightedSum(values, weights, (value) => (value - mean) * (value - mean));
      // Lifting a start that lies below the floor could lower the likelihood.
      return [mean, Math.max(Math.sqrt(variance), Math.min(floor, previous?.[1] ?? floor))];
    },
    mean: ([mean]) => mean,
    loosen: (state) => state,
    collapse: ([mean, sd]) =>
      sd > floor
        ? undefined
        : `has shrunk onto the value ${Number(mean.toPrecision(6))}, so its sd is held at the variance floor ` +
          `(sd ${Number(sd.toPrecision(3))}). The log-likelihood depends on that floor; try fewer states`,
    features: [(value) => value, (value) => Math.abs(value - centre)],
  };
};
