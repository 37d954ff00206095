import { showValue } from '../document/check.js';
import { callPlugin } from './call.js';
import { copyOfModel } from './emission.js';
import { type PluginFile, titleOf } from './file.js';
import { importPlugin } from './import.js';
import { refusePromise } from './result.js';
import type { MeasureContext, MeasurePlugin } from './types.js';

/** A measure plug-in as a function, which runs the file anew for each row. True and false count as 1 and 0. */
export async function loadMeasure(file: PluginFile): Promise<(context: MeasureContext) => number> {
  const { fresh } = await importPlugin<MeasurePlugin>(file, 'measure');
  return ({ path, truth, observations, model }) => {
    const copies = { path: path.slice(), truth: truth.slice(), observations: observations.slice() };
    const result: unknown = callPlugin(() => fresh().measure({ ...copies, model: copyOfModel(model) }));
    refusePromise(result, 'measure');
    if (typeof result === 'number' || typeof result === 'boolean') return Number(result);
    throw new TypeError(`${titleOf(file, 'measure')} returned ${showValue(result)}, not a number.`);
  };
}
