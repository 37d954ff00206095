import { type Claim, type ClaimInput, type Design, resolveClaim } from '../claims/claim.js';
import { measureNames } from '../measures/table.js';
import { keysOf, valueAt } from './keys.js';
import type { Experiment } from './types.js';

export type Resolved = Pick<Experiment, 'settings' | 'methods' | 'measures'>;

/** An experiment in the terms of claims/, which knows nothing of files and models. */
export function designOf(experiment: Resolved): Design {
  const keys = keysOf(experiment.settings).map(({ name }) => name);
  return {
    keys,
    methods: experiment.methods.map(({ name }) => name),
    measures: measureNames(experiment),
    points: experiment.settings.map((setting) => ({
      id: setting.id,
      methods: setting.methods,
      values: Object.fromEntries(keys.map((key) => [key, valueAt(setting, key)])),
      hasOwnChain: setting.p === null || setting.model.transition !== undefined,
    })),
  };
}

export function resolveClaims(inputs: readonly ClaimInput[], experiment: Resolved): Claim[] {
  if (inputs.length === 0) return [];
  const design = designOf(experiment);
  return inputs.map((input, i) => resolveClaim(input, design, ['claims', i]));
}
