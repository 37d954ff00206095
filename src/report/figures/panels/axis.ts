import { settingKeys } from '../../../experiment/keys.js';
import type { Setting } from '../../../experiment/types.js';
import type { SettingKey } from '../../labels.js';

function countDistinct(settings: readonly Setting[], keys: readonly SettingKey[]): number {
  return new Set(settings.map((setting) => JSON.stringify(keys.map((key) => setting[key])))).size;
}

/**
 * The keys that stay fixed along a line drawn against `x`. Since n ties s to p, at most one of those two is among
 * them: the one that the grid holds fixed. With an explicit matrix that is p, which is null throughout.
 */
export function keysBeside(settings: readonly Setting[], x: SettingKey | undefined): SettingKey[] {
  const others = settingKeys.filter((key) => key !== x && key !== 's' && key !== 'p');
  if (x === 's' || x === 'p') return others;
  return [...others, countDistinct(settings, ['p']) < countDistinct(settings, ['s']) ? 'p' : 's'];
}

/** The key for the x axis: p as in the paper, or else the first that has a meaning everywhere and is swept. */
export function chooseAxis(settings: readonly Setting[], preferred?: SettingKey): SettingKey | undefined {
  const candidates: SettingKey[] = ['p', 's', 'n', 'nu', 'df', 'sigma', 'm'];
  return (preferred ? [preferred, ...candidates] : candidates).find((x) => {
    if (!settings.every((setting) => typeof setting[x] === 'number')) return false;
    const fixed = keysBeside(settings, x);
    return countDistinct(settings, [...fixed, x]) > countDistinct(settings, fixed);
  });
}
