import { InputError } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { showValue } from '../document/check.js';
import type { Place } from '../document/keys.js';
import type { Experiment } from '../experiment/types.js';
import { measureNames } from '../measures/table.js';
import { casesOf } from './cases.js';
import { Neighbours } from './neighbours.js';
import { parseStatistic } from './parse.js';
import { parseRange, rangeForms } from './range.js';
import { type ClaimInput, whereKeys } from './schema.js';
import type { Claim } from './types.js';
import { narrow, type Selection } from './where.js';

/** Gives the mistakes that `read` finds their place in the file. */
function at<Value>(place: Place, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new ModelError(error.message, ['claims', ...place]) : error;
  }
}

/**
 * Checks a file's claims, and ties each to the settings that it covers.
 * @param design The whole file's, before `--only`: a claim about all settings cannot hold on a part of them.
 */
export function resolveClaims(
  inputs: readonly ClaimInput[],
  design: Pick<Experiment, 'settings' | 'methods' | 'measures'>,
): Claim[] {
  const methods = design.methods.map(({ name }) => name);
  const measures = measureNames(design);
  const all: Selection = { settings: design.settings, methods, namesMethods: false, kept: 's' };
  const neighbours = new Neighbours(design.settings);

  return inputs.map(({ statement, paper, statistic, where = {}, bound, share }, i) => {
    const parsed = at([i, 'statistic'], () => parseStatistic(statistic, { methods, measures }));
    const range = parseRange(String(bound));
    if (!range) {
      const message = `bound must be a range such as ${rangeForms}, not ${showValue(bound)}.`;
      throw new ModelError(message, ['claims', i, 'bound']);
    }
    const choices = whereKeys.flatMap((key) => (where[key] ? [{ key, typed: where[key].map(String) }] : []));
    const selection = choices.reduce(
      (narrowed, { key, typed }) => at([i, 'where', key], () => narrow(narrowed, key, typed, all)),
      all,
    );
    const covered = choices.map(({ key, typed }) => `${key}: ${typed.join(', ')}`).join('; ');
    return {
      statement,
      paper: paper === undefined ? null : String(paper),
      wording: { statistic: statistic.replace(/\s+/g, ' '), where: covered, bound: String(bound) },
      bound: range,
      share,
      cases: at([i, 'statistic'], () => casesOf(parsed, selection, neighbours)),
    };
  });
}
