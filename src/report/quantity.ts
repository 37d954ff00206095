/**
 * The ways to compare two values from the same data set, oriented as in the paper.
 * `own` is the method's value, and `other` that of the method it is compared against, or its own at ν = 1.
 */
export const contrasts = {
  /** Above 1, the other method is that many times as fast: the paper's T(Viterbi) / T(QATS). */
  ratio: (own: number, other: number): number => own / other,
  /** Above 0, the other method errs more: the paper's d(QATS) − d(PMAP). Two equal infinities differ by 0. */
  difference: (own: number, other: number): number => (own === other ? 0 : other - own),
  /** In percent of the value at ν = 1. As in the authors' figure, a change from zero counts as 0. */
  change: (own: number, other: number): number => (other === 0 ? 0 : (100 * (own - other)) / Math.abs(other)),
} as const;

export type Contrast = keyof typeof contrasts;

/** A number that each replicate gives for a method. */
export interface Quantity {
  /** A column of the results, or `TOTAL_TIME` for preparing and decoding together. */
  readonly measure: string;
  /** Left out for the measure itself. */
  readonly contrast?: Contrast;
  /** The other method of a ratio or difference; the study's reference if left out. */
  readonly against?: string;
}
