/**
 * The states' means from a model's parameters, to draw a path on the scale of the data. Undefined where the family has
 * none, or where two states share one and could not be told apart by it.
 */
export function distinctMeans(parameters: Readonly<Record<string, unknown>>): readonly number[] | undefined {
  const means = parameters.means ?? parameters.rates;
  return Array.isArray(means) && new Set(means).size === means.length ? means : undefined;
}
