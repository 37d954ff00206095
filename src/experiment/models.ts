import type { Emission } from '../hmm/emission.js';
import { createModel, type Hmm } from '../hmm/model.js';
import { paperModel } from '../hmm/paper-model.js';
import { assumedParameters } from './assume.js';
import { familyOf } from './emissions.js';
import type { EmissionSpec, MethodEntry, Setting } from './types.js';

/** The model that a setting's data are drawn from. */
export async function generatingModel({ m, p, model }: Setting): Promise<Hmm> {
  const transition = model.transition ?? paperModel({ m, p: p ?? 0, sigma: 1 }).transition;
  const spec = { ...model.emission.parameters, initial: model.initial, transition };
  return createModel(spec, await familyOf(model.emission));
}

/** The emission with which a method that has an `assume` decodes a setting's data. */
export async function assumedEmission({ m, model }: Setting, assume: EmissionSpec): Promise<Emission> {
  const family = await familyOf(assume);
  return family.create(assumedParameters(assume, family, model.emission, m), m);
}

/** The model that a method decodes with, before ν disturbs its transitions: the true chain, and its `assume`. */
export async function assumedModel(setting: Setting, { assume }: MethodEntry): Promise<Hmm> {
  const model = await generatingModel(setting);
  return assume ? { ...model, emission: await assumedEmission(setting, assume) } : model;
}
