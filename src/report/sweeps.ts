// What a grid sweeps, and so what figures take as their axis.
import { compareValues, keysOf, ownKeysOf, valueAt } from '../experiment/keys.js';
import type { KeyValue, Setting } from '../experiment/types.js';

/** Settings that lie along one axis. */
export interface Sweep {
  readonly settings: readonly Setting[];
  /** Undefined where no number is swept. */
  readonly axis: string | undefined;
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The values that a key takes, in order. */
export function valuesOfKey(settings: readonly Setting[], key: string): (KeyValue | null)[] {
  return [...new Set(settings.map((setting) => valueAt(setting, key)))].sort(compareValues);
}

function countDistinct(settings: readonly Setting[], keys: readonly string[]): number {
  return new Set(settings.map((setting) => JSON.stringify(keys.map((key) => valueAt(setting, key))))).size;
}

/**
 * The keys that stay fixed along a line drawn against `axis`. Since n ties s to p, at most one of those two is among
 * them: one of `wanted`, or else the one that the grid holds fixed. With an explicit matrix that is p.
 */
export function keysBeside(
  settings: readonly Setting[],
  axis: string | undefined,
  wanted: readonly string[] = [],
): string[] {
  const others = keysOf(settings).flatMap(({ name }) => ([axis, 's', 'p'].includes(name) ? [] : name));
  if (axis === 's' || axis === 'p') return others;
  const fixed = countDistinct(settings, ['p']) < countDistinct(settings, ['s']) ? 'p' : 's';
  return [...others, wanted.find((key) => key === 's' || key === 'p') ?? fixed];
}

/** The first key that is a number everywhere and is swept: the user's own with most values, or p as in the paper. */
export function chooseAxis(settings: readonly Setting[], preferred?: string): string | undefined {
  const own = ownKeysOf(settings).map(({ name }) => name);
  own.sort((a, b) => countDistinct(settings, [b]) - countDistinct(settings, [a]));
  return [...(preferred ? [preferred] : []), ...own, 'p', 's', 'n', 'nu', 'df', 'sigma', 'm'].find((axis) => {
    if (!settings.every((setting) => typeof valueAt(setting, axis) === 'number')) return false;
    const fixed = keysBeside(settings, axis);
    return countDistinct(settings, [...fixed, axis]) > countDistinct(settings, fixed);
  });
}

/** Each scenario with its own axis. */
export function scenariosOf(settings: readonly Setting[], preferred?: string): Sweep[] {
  return groupBy(settings, ({ scenario }) => scenario).map((own) => ({
    settings: own,
    axis: chooseAxis(own, preferred),
  }));
}

/** One sweep of all settings if their scenarios can share an axis, and otherwise one for each scenario. */
export function sweepsOf(settings: readonly Setting[], preferred?: string): Sweep[] {
  const axis = chooseAxis(settings, preferred);
  const scenarios = scenariosOf(settings, preferred);
  return scenarios.every((one) => one.axis === undefined || one.axis === axis)
    ? [{ settings, axis }]
    : scenarios;
}

export function scenarioName({ scenario }: Setting): string {
  return scenario ?? "the paper's family";
}
