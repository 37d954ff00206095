// A claim's statistic as a tree, and the walks over it.

export type Arithmetic = '+' | '-' | '*' | '/';

/** A tree of operations. `log` takes one operand, `+` any number, and the others two. */
export type Formula<Leaf, Operator = Arithmetic> =
  number | Leaf | { readonly operator: Operator; readonly operands: readonly Formula<Leaf, Operator>[] };

/** A number that each replicate gives. */
export type Term<Leaf> = Formula<Leaf, Arithmetic | 'log' | 'change'>;

/** One number from all replicates. A correlation and a ratio of means are of two terms, the others of one. */
export type Aggregate<Leaf> = { readonly of: readonly Term<Leaf>[] } & (
  | { readonly summary: 'quantile'; readonly probability: number }
  | { readonly summary: 'mean' | 'ratio' | 'correlation' }
);

/** The change from `base` in percent. As in the authors' figure of appendix G, a change from zero counts as 0. */
export function percentChange(value: number, base: number): number {
  return base === 0 ? 0 : (100 * (value - base)) / Math.abs(base);
}

type Operation<Leaf, Operator> = Extract<Formula<Leaf, Operator>, { operator: Operator }>;

/** Computes a formula from its leaves up, in whatever kind of value the three functions deal in. */
export function fold<Leaf extends object, Operator, Value>(
  formula: Formula<Leaf, Operator>,
  number: (value: number) => Value,
  leaf: (leaf: Leaf) => Value,
  operation: (operator: Operator, operands: Value[]) => Value,
): Value {
  if (typeof formula === 'number') return number(formula);
  if (!('operator' in formula)) return leaf(formula);
  const { operator, operands } = formula as Operation<never, Operator>;
  return operation(
    operator,
    operands.map((operand) => fold<Leaf, Operator, Value>(operand, number, leaf, operation)),
  );
}

/** The same formula with each leaf replaced. */
export function mapLeaves<Leaf extends object, Operator, Other>(
  formula: Formula<Leaf, Operator>,
  replace: (leaf: Leaf) => Other | number,
): Formula<Other, Operator> {
  return fold<Leaf, Operator, Formula<Other, Operator>>(
    formula,
    (value) => value,
    replace,
    (operator, operands) => ({ operator, operands }),
  );
}

/** A formula's leaves, from left to right. */
export function leavesOf<Leaf extends object, Operator>(formula: Formula<Leaf, Operator>): Leaf[] {
  return fold<Leaf, Operator, Leaf[]>(
    formula,
    () => [],
    (leaf) => [leaf],
    (_, operands) => operands.flat(),
  );
}

/** Makes one summary of each `mean(x) / mean(y)`, since its interval can then profit from the pairing of x and y. */
export function joinRatios<Leaf>(formula: Formula<Aggregate<Leaf>>): Formula<Aggregate<Leaf>> {
  const averaged = (operand: Formula<Aggregate<Leaf>>): readonly Term<Leaf>[] =>
    typeof operand === 'object' && 'summary' in operand && operand.summary === 'mean' ? operand.of : [];
  return fold<Aggregate<Leaf>, Arithmetic, Formula<Aggregate<Leaf>>>(
    formula,
    (value) => value,
    (summary) => summary,
    (operator, operands) => {
      const of = operands.flatMap(averaged);
      return operator === '/' && of.length === 2 ? { summary: 'ratio', of } : { operator, operands };
    },
  );
}
