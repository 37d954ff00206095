import { showValue, unknownKey } from '../document/check.js';
import { asScalar } from '../document/fields.js';
import { type Mapping, respellKeys } from '../document/keys.js';
import { InputError } from '../errors.js';

/**
 * The options given to a plug-in, spelled and typed as its defaults are. If it lists none, any will do.
 * @param asText What some were before a `$name` was filled in. One whose default is text stays so.
 */
export function checkedOptions(
  options: Mapping,
  defaults: Mapping | undefined,
  file: string,
  asText: Mapping = {},
): Mapping {
  if (!defaults) return options;
  const known = Object.keys(defaults);
  const texts = respellKeys(asText, known);
  const given = Object.entries(respellKeys(options, known)).map(([key, typed]): [string, unknown] => {
    if (!known.includes(key)) throw new InputError(`The options of ${file}: ${unknownKey(key, known)}`);
    const kind = typeof defaults[key];
    if (kind === 'string' && Object.hasOwn(texts, key)) return [key, texts[key]];
    if (kind !== 'number' && kind !== 'boolean') return [key, typed];
    if (typeof asScalar(typed) === kind) return [key, asScalar(typed)];
    throw new InputError(`The option ${key} of ${file} must be a ${kind}, not ${showValue(typed)}.`);
  });
  return Object.fromEntries(given);
}
