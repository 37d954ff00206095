import type { ParameterValues } from '../emission.js';
import { SCALAR_COST, traitsOf, type EmissionCost, type Family } from '../family.js';
import { categorical } from './categorical.js';
import { normal } from './normal.js';
import { poisson } from './poisson.js';
import { studentT } from './student-t.js';

/** The built-in emission families, by the name that a model gives as its `emission`. */
export const emissionFamilies: Readonly<Record<string, Family>> = {
  normal,
  'student-t': studentT,
  poisson,
  categorical,
};

/** The family of a model that names none. */
export const DEFAULT_EMISSION = 'normal';

/** The names of the built-in families that pass a test. */
export function familiesWhere(test: (family: Family) => unknown): string[] {
  return Object.keys(emissionFamilies).filter((name) => test(emissionFamilies[name]));
}

export function emissionCost(name: string): EmissionCost {
  return emissionFamilies[name]?.cost ?? SCALAR_COST;
}

/** Add no family to these three: a plug-in that already has a parameter of the same name would see it change its meaning. */
const lentRoles = { ...normal.roles, ...studentT.roles, ...poisson.roles };

/** The roles of a plug-in's parameters. One that is named as in these three families has its role there. */
export function pluginRoles(parameters: readonly string[]): Family['roles'] {
  return Object.fromEntries(parameters.map((key) => [key, lentRoles[key] ?? {}]));
}

/**
 * The states' means from a model's parameters, to draw a path on the scale of the data. Undefined where the family has
 * none, or where two states share one and could not be told apart by it.
 */
export function distinctMeans(parameters: ParameterValues): readonly number[] | undefined {
  const means = Object.values(emissionFamilies)
    .map((family) => traitsOf(family, parameters).centre)
    .find(Array.isArray);
  return means && new Set(means).size === means.length ? means : undefined;
}
