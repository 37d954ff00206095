// What a family may say about the form of its log-density, so that the tuned decoders need not ask for it value by
// value. Each list has an entry for each state. Without shortcuts a family is decoded all the same, only more slowly.

/** Up to a term that all states share, log fᵢ(y) = intercepts[i] + slopes[i]·z + curvatures[i]·z², with z = y − centre. */
export interface Polynomial {
  readonly centre: number;
  readonly intercepts: readonly number[];
  readonly slopes: readonly number[];
  /** Left out where all states have the same. */
  readonly curvatures?: readonly number[];
  /** About the sd of one observation's log-likelihood ratio, for the two states that are hardest to tell apart. */
  readonly contrast: number;
}

/** With z = (y − means[i])·factors[i], log fᵢ(y) = peaks[i] − z², or peaks[i] − powers[i]·log(1 + z²). */
export interface Bell {
  readonly means: readonly number[];
  readonly factors: readonly number[];
  readonly peaks: readonly number[];
  readonly powers?: readonly number[];
}

export interface Shortcuts {
  /** The function that they stand for. An emission that is put together from another's members may have its own. */
  readonly logDensity: (value: number, state: number) => number;
  /** Whether a value can be impossible in one state and possible in another. */
  readonly hasZeros: boolean;
  /** Whether only whole numbers are possible, so that log-densities can be looked up. */
  readonly whole?: boolean;
  /** It holds from the least to the largest possible value. */
  readonly polynomial?: Polynomial;
  readonly bell?: Bell;
}

/** An emission's shortcuts. Without any, it may have zeros. */
export function shortcutsOf({
  logDensity,
  shortcuts,
}: Pick<Shortcuts, 'logDensity'> & { readonly shortcuts?: Shortcuts }): Shortcuts {
  return shortcuts?.logDensity === logDensity ? shortcuts : { logDensity, hasZeros: true };
}

/** The least value of `contrast` over all pairs of states. */
export function leastContrast(states: number, contrast: (i: number, j: number) => number): number {
  let least = Infinity;
  for (let i = 1; i < states; i++) for (let j = 0; j < i; j++) least = Math.min(least, contrast(i, j));
  return least;
}
