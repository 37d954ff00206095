import type { Emission, EmissionFamily } from './emission.js';
import { DEFAULT_EMISSION, emissionFamilies } from './emissions/index.js';
import { MAX_STATES } from './limits.js';
import { ModelError } from './model-error.js';
import { distribution, distributions, refuseFlatList } from './validate.js';

/** Row i holds the probabilities of moving from state i to each state. */
export type Matrix = readonly (readonly number[])[];

/** One piece of a changing chain: `matrix` governs the moves into position `from` (counted from 1) and later. */
export interface RegimeSpec {
  readonly from: number;
  readonly matrix: Matrix;
}

/** A model as plain data, in the form of a model file. */
export interface ModelSpec {
  /** Uniform if left out. */
  readonly initial?: readonly number[];
  /** One matrix, or the regimes of a chain that changes along the series, the first `from: 1`. */
  readonly transition: Matrix | readonly RegimeSpec[];
  /** The name of the family; `normal` if left out. */
  readonly emission?: string;
  /** The family's own parameters, such as `means` and `sds`. */
  readonly [parameter: string]: unknown;
}

/** A stretch of the series with one transition matrix. Both tables are m × m, the row being the state left. */
export interface Regime {
  /** The first position, counted from 0, that is entered under this matrix. */
  readonly start: number;
  readonly matrix: Float64Array;
  readonly logMatrix: Float64Array;
}

/** A validated hidden Markov model. States count from 0. */
export interface Hmm {
  readonly states: number;
  readonly initial: Float64Array;
  /** In order of `start`, the first at 0. A homogeneous chain has one. */
  readonly regimes: readonly Regime[];
  readonly emission: Emission;
}

/** The regimes of a model's `transition`, whichever form it has. */
export function regimeSpecs(transition: ModelSpec['transition']): readonly RegimeSpec[] {
  const first: unknown = transition[0];
  const changes = typeof first === 'object' && first !== null && !Array.isArray(first);
  return changes ? (transition as readonly RegimeSpec[]) : [{ from: 1, matrix: transition as Matrix }];
}

/** A regime from its m × m matrix, which is taken as valid. */
export function regimeOf(start: number, matrix: Float64Array): Regime {
  return { start, matrix, logMatrix: matrix.map(Math.log) };
}

function createRegimes(transition: ModelSpec['transition']): { regimes: Regime[]; states: number } {
  const specs = Array.isArray(transition) ? regimeSpecs(transition) : [];
  if (!Array.isArray(specs[0]?.matrix)) {
    throw new ModelError('transition must be a square matrix, or a list of { from, matrix }.', [
      'transition',
    ]);
  }
  const placeOf = (i: number): (string | number)[] =>
    specs === transition ? ['transition', i, 'matrix'] : ['transition'];
  refuseFlatList(specs[0].matrix, placeOf(0));
  const states = specs[0].matrix.length;
  if (states < 1 || states > MAX_STATES) {
    throw new ModelError(`A model has 1 to ${MAX_STATES} states; transition has ${states}.`, ['transition']);
  }
  const regimes = specs.map((spec: RegimeSpec | null, i) => {
    const from = spec?.from ?? NaN;
    if (!Number.isInteger(from) || (i === 0 ? from !== 1 : from <= specs[i - 1].from)) {
      const rule = i === 0 ? '1' : `a whole number above ${specs[i - 1].from}`;
      throw new ModelError(`transition entry ${i + 1}: from must be ${rule}.`, ['transition', i, 'from']);
    }
    return regimeOf(
      from - 1,
      Float64Array.from(distributions(spec?.matrix, states, states, placeOf(i)).flat()),
    );
  });
  return { regimes, states };
}

function builtInFamily(name: string = DEFAULT_EMISSION): EmissionFamily {
  if (Object.hasOwn(emissionFamilies, name)) return emissionFamilies[name];
  const known = Object.keys(emissionFamilies).join(', ');
  throw new ModelError(`There is no emission "${name}". The built-in ones are ${known}.`, ['emission']);
}

/**
 * Validates a model, throwing a `ModelError` that names the first fault.
 * @param family The emission family, if it is not the built-in one that `spec.emission` names.
 */
export function createModel(spec: ModelSpec, family: EmissionFamily = builtInFamily(spec.emission)): Hmm {
  const { regimes, states } = createRegimes(spec.transition);
  const initial =
    spec.initial === undefined
      ? new Float64Array(states).fill(1 / states)
      : Float64Array.from(distribution(spec.initial, states, ['initial']));
  return { states, initial, regimes, emission: family.create(spec, states) };
}

/** A model that the API is handed in either form, such as a fit's, as a validated one. */
export function toHmm(model: Hmm | ModelSpec): Hmm {
  if (typeof model !== 'object' || model === null)
    throw new ModelError('A model is needed, as createModel or fitModel gives it.', []);
  return 'transition' in model || !('regimes' in model) ? createModel(model as ModelSpec) : model;
}

/** The index of the regime that governs the move into `position` (counted from 0). */
export function regimeIndex(regimes: readonly Regime[], position: number): number {
  let low = 0;
  let high = regimes.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (regimes[middle].start <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The regime that governs the move into `position` (counted from 0). */
export function regimeAt({ regimes }: Hmm, position: number): Regime {
  return regimes[regimeIndex(regimes, position)];
}
