// All that the package knows of an emission family is declared in its file under `emissions/`, in this form.
import type { Emission, EmissionFamily, ParameterValues } from './emission.js';
import type { EstimatorFactory } from './fit/estimator.js';

/** What the states of different families can have in common, and `assume` carries from one to another. */
export type Trait = 'centre' | 'spread';

/** What a parameter is. It has a value for each state. */
export interface Role {
  /** The trait that it is: it gives that to an assumed family, and takes it from the true one. */
  readonly is?: Trait;
  /** The traits that follow from its values. It gives them, and takes none. */
  implies?(values: readonly number[]): Readonly<Record<Trait, readonly number[]>>;
  /** The grid key that supplies it, unless the model does. */
  readonly gridKey?: 'sigma' | 'df';
  /** Whether one number may stand for all states. */
  readonly shared?: boolean;
  /** Whether state i has the value i, as in the paper, where a model gives no parameter. */
  readonly numbered?: boolean;
}

export const centre: Role = { is: 'centre', numbered: true };
export const spread: Role = { is: 'spread', gridKey: 'sigma', shared: true };

/** The values that a family can explain, if not every real number. */
export interface Support {
  /** As in "poisson explains only counts". */
  readonly name: string;
  readonly whole: boolean;
  readonly least: number;
  /** The largest value, where the parameters set one. */
  most?(parameters: ParameterValues): number;
}

/** Nanoseconds on the same scale as a method's `cost`, for estimates of a study's time. */
export interface EmissionCost {
  /** To draw one observation. */
  readonly sample: number;
  /** To prepare one state at one position, beyond what a method's own cost counts. */
  readonly density: number;
  /** The same for a tuned method, where the family's shortcuts make it less. */
  readonly tunedDensity?: number;
}

/** That of a family whose functions are called value by value. */
export const SCALAR_COST: EmissionCost = { sample: 80, density: 20 };

export interface FamilyDeclaration extends Pick<EmissionFamily, 'create'> {
  /** Other names that a file may use, in lower case. */
  readonly aliases?: readonly string[];
  /** Its parameters, by their keys in a model. */
  readonly roles: Readonly<Record<string, Role>>;
  readonly support?: Support;
  readonly cost?: EmissionCost;
  /** Left out if the family cannot be fitted. */
  readonly estimator?: EstimatorFactory;
}

export interface Family extends FamilyDeclaration, EmissionFamily {}

type HasRoles = Pick<FamilyDeclaration, 'roles'>;

/** The parameters with each single number that stands for all states written out. */
export function perState({ roles }: HasRoles, parameters: ParameterValues, states: number): ParameterValues {
  return Object.fromEntries(
    Object.entries(parameters).map(([key, value]) => [
      key,
      roles[key]?.shared && typeof value === 'number' ? Array<number>(states).fill(value) : value,
    ]),
  );
}

/** The centres and spreads that some parameters give. A parameter that is a trait goes before one that implies it. */
export function traitsOf({ roles }: HasRoles, parameters: ParameterValues): Partial<Record<Trait, unknown>> {
  let traits: Partial<Record<Trait, unknown>> = {};
  for (const [key, { is, implies }] of Object.entries(roles)) {
    const values = parameters[key];
    if (is && values !== undefined) traits[is] = values;
    else if (implies && Array.isArray(values)) traits = { ...implies(values), ...traits };
  }
  return traits;
}

/** The parameter that a grid key supplies, if the family has one. */
export function parameterFor({ roles }: HasRoles, gridKey: string): string | undefined {
  return Object.keys(roles).find((key) => roles[key].gridKey === gridKey);
}

/** Completes a declaration with what follows from its roles. */
export function defineFamily(declaration: FamilyDeclaration): Family {
  const keys = Object.keys(declaration.roles);
  const create = (values: ParameterValues, states: number): Emission => {
    const emission = declaration.create(values, states);
    const given = keys.filter((key) => values[key] !== undefined).map((key) => [key, values[key]]);
    const parameters = perState(declaration, Object.fromEntries(given), states);
    const { centre: means, spread: spreads } = traitsOf(declaration, parameters);
    const isPerState = (list: unknown): list is number[] =>
      Array.isArray(list) && list.length === states && list.every(Number.isFinite);
    return Object.assign(
      emission,
      { parameters },
      isPerState(means) && { means: [...means] },
      isPerState(spreads) && { spreads: [...spreads] },
    );
  };
  return { ...declaration, parameters: keys, create };
}
