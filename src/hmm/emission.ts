/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on the open interval (0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
}

/** The distribution of an observation in each state. States count from 0. */
export interface Emission {
  /** The log-density of `value` in `state`; −∞ where the density is zero. It is never asked about a gap. */
  logDensity(value: number, state: number): number;
  /** Draws one observation, using no randomness but `random`. */
  sample(state: number, random: Random): number;
}

/** A family of emissions. A built-in family and a plug-in have this same shape. */
export interface EmissionFamily {
  /** The keys of a model that this family reads. */
  readonly parameters: readonly string[];
  /** Checks the parameters, throwing an error that names any fault, and fixes the member of the family. */
  create(parameters: Readonly<Record<string, unknown>>, states: number): Emission;
}
