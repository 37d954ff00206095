import type { Arithmetic, Formula, Summary, Term } from './types.js';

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
export function joinRatios<Leaf>(formula: Formula<Summary<Leaf>>): Formula<Summary<Leaf>> {
  const averaged = (operand: Formula<Summary<Leaf>>): readonly Term<Leaf>[] =>
    typeof operand === 'object' && 'summary' in operand && operand.summary === 'mean' ? operand.of : [];
  return fold<Summary<Leaf>, Arithmetic, Formula<Summary<Leaf>>>(
    formula,
    (value) => value,
    (summary) => summary,
    (operator, operands) => {
      const of = operands.flatMap(averaged);
      return operator === '/' && of.length === 2 ? { summary: 'ratio', of } : { operator, operands };
    },
  );
}
