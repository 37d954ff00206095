import type { EmissionFamily } from '../hmm/emission.js';
import { ModelError } from '../hmm/model-error.js';
import type { Mapping } from '../document/keys.js';
import { perState } from './emissions.js';
import type { EmissionSpec } from './types.js';

/** For each built-in family with a restricted range: what it can explain, and the built-in families whose data fit. */
const ranges: Readonly<Record<string, { values: string; fitting: readonly string[] }>> = {
  poisson: { values: 'counts', fitting: ['poisson', 'categorical'] },
  categorical: { values: 'the symbols 1 to K', fitting: ['categorical'] },
};

/** The parameters that another family may take over: the same centre, and the same scale. */
function inherited({ parameters }: EmissionSpec): Mapping {
  const { means, rates, sds, scales } = parameters;
  const spread = sds ?? scales ?? (Array.isArray(rates) ? rates.map(Math.sqrt) : undefined);
  return { means: means ?? rates, sds: spread, scales: spread, ...parameters };
}

function symbolsOf(parameters: Mapping): number {
  return (
    (parameters.probabilities as readonly (readonly number[] | undefined)[] | undefined)?.[0]?.length ?? 0
  );
}

/**
 * The parameters with which a method decodes data from `truth`: those that its `assume` fixes, and else the true ones.
 * A t's scale serves as a normal's sd and the reverse, and Poisson counts have mean λ and sd √λ.
 */
export function assumedParameters(
  assume: EmissionSpec,
  family: EmissionFamily,
  truth: EmissionSpec,
  states: number,
): Mapping {
  const range = assume.plugin || truth.plugin ? undefined : ranges[assume.name];
  if (range && !range.fitting.includes(truth.name)) {
    throw new ModelError(
      `${assume.name} explains only ${range.values}, and these data are ${truth.name}.`,
      [],
    );
  }
  const available = { ...inherited(truth), ...assume.parameters };
  const known = family.parameters.filter((key) => available[key] !== undefined);
  const missing = family.parameters.filter((key) => !known.includes(key));
  // A plug-in's parameters may be optional: its own `create` decides.
  if (missing.length > 0 && !assume.plugin) {
    const example = `assume: { emission: ${assume.name}, ${missing.map((key) => `${key}: …`).join(', ')} }`;
    throw new ModelError(
      `${truth.name} data give no ${missing.join(' or ')} for ${assume.name}. Write ${example}.`,
      [],
    );
  }
  const parameters = perState(Object.fromEntries(known.map((key) => [key, available[key]])), states);
  if (assume.name === 'categorical' && range && symbolsOf(parameters) < symbolsOf(truth.parameters)) {
    throw new ModelError(`probabilities must cover all ${symbolsOf(truth.parameters)} symbols.`, [
      'probabilities',
    ]);
  }
  return parameters;
}
