import type { Setting } from '../experiment/types.js';
import { settle } from './range.js';
import { type NumericKey, numericKeys } from './types.js';

/**
 * Finds the settings that differ from one another in chosen keys only.
 * Since p = (s − 1)/(n − 1), s and p change together, and only one of them can stay as it is when n changes.
 */
export class Neighbours {
  readonly #indexes = new Map<string, ReadonlyMap<string, Setting>>();

  constructor(private readonly settings: readonly Setting[]) {}

  /** The same text for all settings that differ in nothing but `varied`. */
  lineOf(setting: Setting, varied: readonly NumericKey[], kept: 's' | 'p'): string {
    const free = new Set<NumericKey>([...varied, kept === 's' ? 'p' : 's']);
    // An explicit transition matrix has no p, and its s follows from n.
    if (varied.includes('s') || varied.includes('p') || setting.p === null) free.add('s').add('p');
    const fixed = numericKeys.filter((key) => !free.has(key));
    return JSON.stringify([setting.scenario, setting.emission, valuesOf(setting, fixed)]);
  }

  /** The setting that has the values `at`, and is otherwise like `setting`. */
  find(setting: Setting, at: Partial<Record<NumericKey, number>>, kept: 's' | 'p'): Setting | undefined {
    const varied = numericKeys.filter((key) => key in at);
    if (varied.length === 0) return setting;
    const address = (one: Setting): string => this.lineOf(one, varied, kept) + valuesOf(one, varied);
    const name = [kept, ...varied].join();
    const index = this.#indexes.get(name) ?? new Map(this.settings.map((one) => [address(one), one]));
    this.#indexes.set(name, index);
    return index.get(address({ ...setting, ...at }));
  }
}

function valuesOf(setting: Setting, keys: readonly NumericKey[]): string {
  return keys.map((key) => setting[key] && settle(setting[key])).join();
}
