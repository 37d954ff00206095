/** The values of a setting that a statistic can use, vary or replace. */
export const numericKeys = ['n', 'm', 's', 'p', 'sigma', 'nu', 'df'] as const;
export type NumericKey = (typeof numericKeys)[number];

export type Arithmetic = '+' | '-' | '*' | '/';

/** A tree of operations. `log` takes one operand, `+` any number, and the others two. */
export type Formula<Leaf, Operator = Arithmetic> =
  number | Leaf | { readonly operator: Operator; readonly operands: readonly Formula<Leaf, Operator>[] };

/** A number that each replicate gives. */
export type Term<Leaf> = Formula<Leaf, Arithmetic | 'log' | 'change'>;

/** One number from all replicates. A correlation and a ratio of means are of two terms, the others of one. */
export type Summary<Leaf> = { readonly of: readonly Term<Leaf>[] } & (
  | { readonly summary: 'quantile'; readonly probability: number }
  | { readonly summary: 'mean' | 'ratio' | 'correlation' }
);

/** A measure of one method in one setting. */
export interface Column {
  readonly measure: string;
  readonly method: string;
  /** The setting's id. `--only` may have left that setting out of the experiment. */
  readonly setting: string;
}

/** The numbers from `low` to `high`. A side without a limit is infinite. */
export interface Range {
  readonly low: number;
  readonly high: number;
  /** Whether the limits themselves lie outside. */
  readonly isStrict: boolean;
}

/** A claim's statistic in one setting, or along one line of settings for a slope, and for one method. */
export interface Case {
  /** What tells it from the claim's other cases. */
  readonly label: string;
  readonly statistic: Formula<Summary<Column>>;
}

/** A claim of the experiment file, checked and tied to the settings that it covers. */
export interface Claim {
  readonly statement: string;
  /** The published value, in the publication's words. */
  readonly paper: string | null;
  /** The statistic, the settings and the bound as the file words them. */
  readonly wording: { readonly statistic: string; readonly where: string; readonly bound: string };
  readonly bound: Range;
  /** The share of the cases that must lie within the bound. */
  readonly share: number;
  /** Never empty. They come from the whole file, whatever `--only` selects. */
  readonly cases: readonly Case[];
}
