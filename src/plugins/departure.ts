import { showValue } from '../document/check.js';
import { isMapping } from '../document/keys.js';
import { InputError, messageOf } from '../errors.js';
import type { Random } from '../hmm/emission.js';
import type { Departure } from '../simulate/departures/departure.js';
import { callPlugin } from './call.js';
import { copyOfModel } from './emission.js';
import { type PluginFile, titleOf } from './file.js';
import { importPlugin } from './import.js';
import { checkedPath, isList, refusePromise } from './result.js';

function checkedList(returned: unknown, name: string): ArrayLike<number> {
  refusePromise(returned, name);
  if (isList(returned)) return returned;
  throw new TypeError(`${name} must return the new array, not ${showValue(returned)}.`);
}

function checkedValues(values: ArrayLike<number>, length: number): ArrayLike<number> {
  if (values.length !== length) {
    throw new RangeError(`observations returned ${values.length} values for a series of length ${length}.`);
  }
  for (let k = 0; k < length; k++) {
    if (Number.isFinite(values[k]) || Number.isNaN(values[k])) continue;
    throw new RangeError(
      `observations returned ${showValue(values[k])} at index ${k}. A value is finite, or NaN for a gap.`,
    );
  }
  return values;
}

/** A departure plug-in. Its file is run anew for each series. It works on copies, and what it returns is checked. */
export async function loadDeparturePlugin(file: PluginFile): Promise<Departure> {
  const { plugin, fresh } = await importPlugin<Departure>(file, 'departure');
  const subject = titleOf(file, 'departure');
  const has = (name: 'path' | 'observations'): boolean => typeof plugin[name] === 'function';
  if (!has('path') && !has('observations')) {
    throw new InputError(`${subject} has no function "path" or "observations". It needs one or both.`);
  }
  // `observations` may use what `path` has left for it.
  let current = plugin;
  function guarded<Result>(random: Random, call: () => Result): Result {
    try {
      return callPlugin(call, random);
    } catch (error) {
      throw new InputError(`${subject}: ${messageOf(error)}`);
    }
  }
  const path: Departure['path'] = (series, options, random) =>
    guarded(random, () => {
      current = fresh();
      const copy = { model: copyOfModel(series.model), path: series.path.slice() };
      const states = checkedList(current.path?.(copy, structuredClone(options), random), 'path');
      return checkedPath(states, series.path.length, series.model.states, 'path');
    });
  const observations: Departure['observations'] = (series, options, random) =>
    guarded(random, () => {
      if (!has('path')) current = fresh();
      const copy = {
        model: copyOfModel(series.model),
        path: series.path.slice(),
        observations: series.observations.slice(),
      };
      const values = checkedList(
        current.observations?.(copy, structuredClone(options), random),
        'observations',
      );
      return checkedValues(values, series.path.length);
    });
  return {
    defaults: isMapping(plugin.defaults) ? plugin.defaults : undefined,
    path: has('path') ? path : undefined,
    observations: has('observations') ? observations : undefined,
  };
}
