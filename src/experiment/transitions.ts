import { ModelError } from '../hmm/model-error.js';
import type { ModelSpec, RegimeSpec } from '../hmm/model.js';
import { showValue, unknownKey } from '../document/check.js';
import { positionAfter, shareOf } from '../document/fields.js';
import { isMapping, respellKeys } from '../document/keys.js';

const keys = ['from', 'matrix'];

/**
 * A model's `transition` for a series of `length` points, with each `from` as a position. A regime that is given as a
 * share of the series is left out where the series is too short to give it a position. `createModel` checks the rest.
 */
export function transitionFor(transition: unknown, length: number): ModelSpec['transition'] {
  if (!Array.isArray(transition) || !isMapping(transition[0])) return transition as ModelSpec['transition'];
  let earlierShare = -1;
  const regimes = transition.map((typed: unknown, i) => {
    const fail = (key: string, message: string): never => {
      throw new ModelError(`transition entry ${i + 1}: ${message}`, ['transition', i, key]);
    };
    const regime = isMapping(typed) ? respellKeys(typed, keys) : fail('from', 'expected { from, matrix }.');
    for (const key of Object.keys(regime)) if (!keys.includes(key)) fail(key, unknownKey(key, keys));
    const { from = i === 0 ? 1 : fail('from', 'from is missing.'), matrix } = regime;
    const share = i === 0 && from === 1 ? 0 : shareOf(from);
    if (share === undefined) {
      if (Number.isInteger(from)) return { from, matrix, isShare: false };
      return fail('from', `from must be a position or a share below 100%, not ${showValue(from)}.`);
    }
    if (i === 0 && share > 0) fail('from', 'the first matrix must hold from the start: from: 1.');
    if (share <= earlierShare) fail('from', 'from must be later than in the entry before.');
    earlierShare = share;
    return { from: positionAfter(share, length), matrix, isShare: true };
  });
  const isCrowdedOut = (i: number): boolean =>
    regimes[i].isShare && regimes[i + 1]?.isShare && regimes[i + 1].from === regimes[i].from;
  return regimes.flatMap(({ from, matrix }, i) => (isCrowdedOut(i) ? [] : [{ from, matrix } as RegimeSpec]));
}
