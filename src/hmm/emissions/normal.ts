import type { Workspace } from '../../kernels/workspace.js';
import type { Emission, Random } from '../emission.js';
import { centre, defineFamily, spread } from '../family.js';
import { weightedSum, type EstimatorFactory } from '../fit/estimator.js';
import type { Path } from '../path.js';
import { leastContrast, type Polynomial, type Shortcuts } from '../shortcuts.js';
import { numbers, positives } from '../validate.js';

/** The log-density about the middle of the means, so that large means cost no digits. With equal sds it is linear. */
function polynomialOf(means: readonly number[], sds: readonly number[]): Polynomial {
  const centre = (Math.min(...means) + Math.max(...means)) / 2;
  const slopes = means.map((mean, i) => (mean - centre) / (sds[i] * sds[i]));
  return {
    centre,
    slopes,
    intercepts: means.map((mean, i) => -0.5 * (mean - centre) * slopes[i] - Math.log(sds[i] / sds[0])),
    curvatures: sds.every((sd) => sd === sds[0]) ? undefined : sds.map((sd) => -0.5 / (sd * sd)),
    contrast: leastContrast(
      means.length,
      (i, j) => (Math.abs(means[i] - means[j]) + Math.abs(sds[i] - sds[j])) / Math.max(sds[i], sds[j]),
    ),
  };
}

export class NormalEmission implements Emission {
  /** log(1 / (σ√(2π))) per state. Section 4.1 leaves out the 1/σ, which matters once states differ in σ. */
  readonly logScales: readonly number[];
  readonly shortcuts: Shortcuts;

  constructor(
    readonly means: readonly number[],
    readonly sds: readonly number[],
  ) {
    this.logScales = sds.map((sd) => -Math.log(sd) - 0.5 * Math.log(2 * Math.PI));
    this.shortcuts = {
      logDensity: this.logDensity,
      polynomial: polynomialOf(means, sds),
      bell: { means, factors: sds.map((sd) => Math.SQRT1_2 / sd), peaks: this.logScales },
    };
  }

  logDensity(value: number, state: number): number {
    const z = (value - this.means[state]) / this.sds[state];
    return this.logScales[state] - 0.5 * z * z;
  }

  sample(state: number, random: Random): number {
    return this.means[state] + this.sds[state] * random.normal();
  }

  sampleAll(path: Path, out: Float64Array, random: Random, workspace: Workspace): void {
    const seed = workspace.int32(8);
    for (let i = 0; i < seed.length; i++) seed[i] = random.uniform() * 0x1_0000_0000;
    const [means, sds] = [workspace.copy(this.means), workspace.copy(this.sds)];
    workspace.kernels.drawNormals(seed.byteOffset, path.byteOffset, path.length, means, sds, out.byteOffset);
  }
}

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
const estimator: EstimatorFactory = (all) => {
  // Stretches of a hundred values, spread over the series, are enough for two medians.
  const stride = Math.ceil(all.length / 100_000);
  const sample = all.filter((value, k) => Math.floor(k / 100) % stride === 0 && !Number.isNaN(value));
  const observed = sample.length > 1 ? sample : all.filter((value) => !Number.isNaN(value));
  const floor = FLOOR_SHARE * typicalDifference(observed);
  const middle = middleOf(observed) ?? 0;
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
    features: [(value) => value, (value) => Math.abs(value - middle)],
  };
};

export const normal = defineFamily({
  aliases: ['gauss', 'gaussian'],
  roles: { means: centre, sds: spread },
  cost: { sample: 2.5, density: 0 },
  create: ({ means, sds }, states) =>
    new NormalEmission(numbers(means, states, ['means']), positives(sds, states, ['sds'])),
  estimator,
});
