import { perState, traitsOf, type Family } from '../hmm/family.js';
import { ModelError } from '../hmm/model-error.js';
import type { Mapping } from '../document/keys.js';
import { knownFamily } from './emissions.js';
import type { EmissionSpec } from './types.js';

/** Refuses a family that cannot explain the kind of values that `truth` draws. Of a plug-in's, nothing is known. */
export function checkSupport(name: string, { support }: Family, truth: EmissionSpec): void {
  if (!support || truth.plugin) return;
  const drawn = knownFamily(truth).support;
  if (drawn && drawn.least >= support.least && (drawn.whole || !support.whole)) return;
  throw new ModelError(`${name} explains only ${support.name}, and these data are ${truth.name}.`, []);
}

/**
 * The parameters with which a method decodes data from `truth`: those that its `assume` fixes, else the true ones of
 * the same name, and else the true centre or spread. So a t's scale serves as a normal's sd, and the reverse.
 */
export function assumedParameters(
  assume: EmissionSpec,
  family: Family,
  truth: EmissionSpec,
  states: number,
): Mapping {
  checkSupport(assume.name, family, truth);
  const traits = traitsOf(knownFamily(truth), truth.parameters);
  const given = { ...truth.parameters, ...assume.parameters };
  const known = Object.entries(family.roles)
    .map(([key, { is }]) => [key, key in given ? given[key] : is && traits[is]])
    .filter(([, value]) => value !== undefined);
  const parameters = perState(family, Object.fromEntries(known), states);
  const missing = family.parameters.filter((key) => !(key in parameters));
  // A plug-in's parameters may be optional: its own `create` decides.
  if (missing.length > 0 && !assume.plugin) {
    const example = `assume: { emission: ${assume.name}, ${missing.map((key) => `${key}: …`).join(', ')} }`;
    throw new ModelError(
      `${truth.name} data give no ${missing.join(' or ')} for ${assume.name}. Write ${example}.`,
      [],
    );
  }
  const most = knownFamily(truth).support?.most?.(truth.parameters) ?? -Infinity;
  if ((family.support?.most?.(parameters) ?? Infinity) < most) {
    const [key] = family.parameters;
    throw new ModelError(`${key} must cover all ${most} symbols.`, [key]);
  }
  return parameters;
}
