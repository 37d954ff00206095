import type { Workspace } from '../../kernels/workspace.js';
import type { Emission, Random } from '../emission.js';
import { centre, defineFamily, spread } from '../family.js';
import { moments, type EstimatorFactory } from '../fit/estimator.js';
import { spreadFloor } from '../fit/spread-floor.js';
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
      hasZeros: false,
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

  sampleAll(path: Path, out: Float64Array, random: Random, workspace: Workspace): boolean {
    const seed = workspace.int32(8);
    for (let i = 0; i < seed.length; i++) seed[i] = random.uniform() * 0x1_0000_0000;
    const [means, sds] = [workspace.copy(this.means), workspace.copy(this.sds)];
    workspace.kernels.drawNormals(seed.byteOffset, path.byteOffset, path.length, means, sds, out.byteOffset);
    return true;
  }
}

const estimator: EstimatorFactory = (observed) => {
  const floor = spreadFloor(observed, 'sd');
  return {
    ...floor,
    estimate(data, previous) {
      const { mean, variance } = moments(data, previous?.[0]);
      return [mean, floor.limit(data, mean, Math.sqrt(variance), previous)];
    },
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
