import { methods } from '../decoders/table.js';
import { ModelError } from '../hmm/model-error.js';
import { unknownKey } from '../document/check.js';
import { isMapping, type Mapping, matchKey, type Place } from '../document/keys.js';
import { experimentKeys, gridKeys } from './schema.js';

function refuseStrays(
  mapping: Mapping,
  own: readonly string[],
  others: readonly string[],
  home: string,
  place: Place,
): void {
  const stray = Object.keys(mapping).find((key) => !matchKey(key, own) && matchKey(key, others));
  if (stray !== undefined) throw new ModelError(`"${stray}" belongs ${home}.`, [...place, stray]);
}

/** Refuses a good key in a wrong place, for which the nearest valid name would be poor advice. */
export function refuseMisplacedKeys(file: Mapping): void {
  // At the top, `name` more likely means the study's than a grid's.
  const swept = gridKeys.filter((key) => key !== 'name');
  refuseStrays(file, experimentKeys, swept, 'under "grid", indented', []);
  [file.grid].flat().forEach((grid, i) => {
    if (!isMapping(grid)) return;
    refuseStrays(grid, gridKeys, experimentKeys, 'at the top level, not indented', ['grid', i]);
    // Where n is missing, a key that looks like it is no key of the user's own.
    const keys = Object.keys(grid);
    const stray = keys.find((key) => !matchKey(key, gridKeys) && /^n\b|^.n$|^n.$/i.test(key));
    if (stray !== undefined && !keys.some((key) => matchKey(key, ['n'])))
      throw new ModelError(unknownKey(stray, gridKeys), ['grid', i, stray]);
  });
  [file.methods].flat().forEach((method, i) => {
    const keys = isMapping(method) ? Object.keys(method) : [];
    if (keys.some((key) => matchKey(key, ['use'])) || keys.length === 0) return;
    const use = keys.map((key) => matchKey(key, Object.keys(methods))).find(Boolean) ?? 'qats';
    const example = use === 'qats' ? '{ use: qats, seeds: 7 }' : `{ use: ${use}, name: mine }`;
    throw new ModelError(`A method with options needs the key "use", as in ${example}.`, ['methods', i]);
  });
}
