import type { Emission, EmissionFamily, Random } from '../emission.js';
import { numbers, positives } from '../validate.js';

/** Normal emissions. The generator and the tuned decoders recognise this class and use their SIMD kernels. */
export class NormalEmission implements Emission {
  /** log(1 / (σ√(2π))) per state. Section 4.1 leaves out the 1/σ, which matters once states differ in σ. */
  readonly logScales: readonly number[];

  constructor(
    readonly means: readonly number[],
    readonly sds: readonly number[],
  ) {
    this.logScales = sds.map((sd) => -Math.log(sd) - 0.5 * Math.log(2 * Math.PI));
  }

  logDensity(value: number, state: number): number {
    const z = (value - this.means[state]) / this.sds[state];
    return this.logScales[state] - 0.5 * z * z;
  }

  sample(state: number, random: Random): number {
    return this.means[state] + this.sds[state] * random.normal();
  }
}

export const normal: EmissionFamily = {
  parameters: ['means', 'sds'],
  create: ({ means, sds }, states) =>
    new NormalEmission(numbers(means, states, ['means']), positives(sds, states, ['sds'])),
};
