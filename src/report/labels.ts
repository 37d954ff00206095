import { settingKeys } from '../experiment/keys.js';
import type { Setting, SettingValues } from '../experiment/types.js';
import { formatNumber } from '../text/numbers.js';

export type SettingKey = Exclude<keyof SettingValues, 'own'>;

/** How each value of a setting is headed. */
export const symbols: Readonly<Record<SettingKey, string>> = {
  scenario: 'scenario',
  emission: 'emission',
  n: 'n',
  m: 'm',
  sigma: 'σ',
  df: 'df',
  s: 's',
  p: 'p',
  nu: 'ν',
};

/** A value of a setting; a dash where it has no meaning. */
export function formatValue(value: string | number | null): string {
  return typeof value === 'number' ? formatNumber(value, 6) : (value ?? '–');
}

/** Such as `m = 2, σ = 0.1`. A name stands alone, and a value without meaning is left out. */
export function labelSetting(setting: Setting, keys: readonly SettingKey[]): string {
  return keys
    .filter((key) => setting[key] !== null)
    .map((key) => (typeof setting[key] === 'string' ? '' : `${symbols[key]} = `) + formatValue(setting[key]))
    .join(', ');
}

/** The keys worth showing: those with a meaning somewhere, unless they hold their default throughout. */
export function tellingKeys(settings: readonly Setting[]): SettingKey[] {
  const defaults: Partial<SettingValues> = { emission: 'normal', nu: 1 };
  return settingKeys.filter((key) => settings.some((one) => one[key] !== null && one[key] !== defaults[key]));
}
