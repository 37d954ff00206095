import type { Setting } from '../../../experiment/types.js';
import { labelSetting, type SettingKey, symbols, tellingKeys } from '../../labels.js';
import type { Study, StudySummary } from '../../study.js';
import { chooseAxis } from './axis.js';
import type { PanelPlan, PanelRow } from './plan.js';

/** One method's summary in one setting, for one row of panels. */
export interface Point {
  readonly row: PanelRow;
  readonly setting: Setting;
  readonly method: string;
  readonly summary: StudySummary;
}

export interface Selection {
  readonly points: readonly Point[];
  /** Undefined where nothing is swept; the methods then stand along the x axis. */
  readonly x: SettingKey | undefined;
  /** Sentences for the caption, on which settings are shown. */
  readonly notes: readonly string[];
}

export function settingsOf(points: readonly Point[]): Setting[] {
  return [...new Set(points.map(({ setting }) => setting))];
}

function isFixed(settings: readonly Setting[], key: SettingKey): boolean {
  return settings.every((setting) => setting[key] === settings[0][key]);
}

/** The points at one extreme of a key, which each scenario has for itself. */
function atExtreme(points: readonly Point[], key: SettingKey, end: 'smallest' | 'largest'): Point[] {
  const pick = end === 'largest' ? Math.max : Math.min;
  const extremes = new Map<string | null, number>();
  for (const setting of settingsOf(points)) {
    const value = Number(setting[key]);
    extremes.set(setting.scenario, pick(value, extremes.get(setting.scenario) ?? value));
  }
  return points.filter(({ setting }) => Number(setting[key]) === extremes.get(setting.scenario));
}

/** The summaries that a plan asks for and the results so far provide. */
export function selectPoints(study: Study, plan: PanelPlan): Selection {
  let points = plan.rows.flatMap((row) =>
    (row.methods ?? study.methods).flatMap((method) =>
      (plan.settings ?? study.experiment.settings).flatMap((setting): Point[] => {
        const summary = study.summary(setting, method, row.quantity);
        return summary.count > 0 ? [{ row, setting, method: row.methodLabel ?? method, summary }] : [];
      }),
    ),
  );
  if (points.length === 0) return { points, x: undefined, notes: [] };
  const x = chooseAxis(settingsOf(points), plan.prefer.x);
  const uneven: string[] = [];
  for (const [key, end] of Object.entries(plan.only ?? {}) as [SettingKey, 'smallest' | 'largest'][]) {
    const kept = atExtreme(points, key, end);
    if (kept.length === points.length || chooseAxis(settingsOf(kept), plan.prefer.x) !== x) continue;
    points = kept;
    if (!isFixed(settingsOf(kept), key)) uneven.push(`the ${end} ${symbols[key]} of each scenario`);
  }
  const settings = settingsOf(points);
  const fixed = tellingKeys(study.experiment.settings).filter((key) => isFixed(settings, key));
  const shown = [labelSetting(settings[0], fixed), ...uneven].filter(Boolean);
  return { points, x, notes: shown.length > 0 ? [`Shown for ${shown.join(' and ')}.`] : [] };
}
