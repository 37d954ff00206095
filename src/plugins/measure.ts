import { basename } from 'node:path';
import { showValue } from '../document/check.js';
import { copyOfModel } from './emission.js';
import type { PluginFile } from './file.js';
import { importPlugin } from './import.js';
import { refusePromise } from './result.js';
import type { MeasureContext, MeasurePlugin } from './types.js';

/** A measure plug-in as a function. True and false count as 1 and 0. */
export async function loadMeasure(file: PluginFile): Promise<(context: MeasureContext) => number> {
  const plugin = await importPlugin<MeasurePlugin>(file, 'measure');
  return ({ path, truth, observations, model }) => {
    const copies = { path: path.slice(), truth: truth.slice(), observations: observations.slice() };
    const result: unknown = plugin.measure({ ...copies, model: copyOfModel(model) });
    refusePromise(result, 'measure');
    if (typeof result === 'number' || typeof result === 'boolean') return Number(result);
    throw new TypeError(
      `The measure plug-in ${basename(file.path)} returned ${showValue(result)}, not a number.`,
    );
  };
}
