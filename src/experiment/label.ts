import type { SettingValues } from './types.js';

/** The values that define a setting, in the order that settings are sorted by. */
export const settingKeys = ['scenario', 'emission', 'n', 'm', 's', 'p', 'sigma', 'df', 'nu'] as const;

/**
 * A setting in a few words that `--only` reads too, such as `n=1001, m=2, s=11, sigma=1`. Baselines and other
 * releases know a setting by these words, so they must not change: a new key needs a value that is implied.
 */
export function describeSetting(setting: SettingValues): string {
  const isImplied: Partial<Record<keyof SettingValues, boolean>> = {
    emission: setting.emission === 'normal',
    s: setting.p === null,
    p: true,
    nu: setting.nu === 1,
  };
  const shown = settingKeys.filter((key) => setting[key] !== null && !isImplied[key]);
  return shown.map((key) => `${key}=${setting[key]}`).join(', ');
}
