// What a figure along the grid asks for, and the points that the results give it.
import { valueAt } from '../../../experiment/keys.js';
import type { Setting } from '../../../experiment/types.js';
import type { QuantileName } from '../../../statistics/summarise.js';
import { keysInUse, labelSetting, listInWords, symbolOf } from '../../labels.js';
import type { Quantity, Study, StudySummary } from '../../study.js';
import { chooseAxis, groupBy, keysBeside, type Sweep, sweepsOf, valuesOfKey } from '../../sweeps.js';

export type Channel = 'colour' | 'dash' | 'column';

/** A row of panels, which share their y axis's title. */
export interface PanelRow {
  readonly title: string;
  readonly quantity: Quantity;
  readonly scale: 'linear' | 'log' | 'sqrt';
  /** All of the study's if left out. */
  readonly methods?: readonly string[];
  /** What to call the method, for a quantity that does not depend on it. */
  readonly methodLabel?: string;
  /** Draws the mean with its standard error, in place of the median with its band. */
  readonly mean?: boolean;
  /** The height of a horizontal line. */
  readonly rule?: number;
}

/** For the x axis and each channel a grid key, or `method`. */
export type Roles = Partial<Record<Channel | 'x', string>>;

/** A figure of medians along the grid. It states wishes, which are fitted to the grid at hand. */
export interface PanelPlan {
  readonly rows: readonly PanelRow[];
  /** All of the experiment's if left out. */
  readonly settings?: readonly Setting[];
  /** Keeps one value of these keys in each scenario, unless that would leave the x axis unswept. */
  readonly only?: Readonly<Record<string, 'smallest' | 'largest'>>;
  /** The quantiles at the edges of a band around each line. */
  readonly band?: readonly [QuantileName, QuantileName];
  /** Whatever else varies takes a free channel, so two settings never share a point. */
  readonly prefer: Roles;
  /** What the user has asked for, and gets whether it suits the grid or not. */
  readonly insist?: Roles;
  /** Gives each panel a y axis of its own. */
  readonly freeScales?: boolean;
}

/** One method's summary in one setting, for one row of panels. */
export interface PanelPoint {
  readonly row: PanelRow;
  readonly setting: Setting;
  readonly method: string;
  readonly summary: StudySummary;
  /** The key along its x axis, or `method` where nothing is swept. */
  readonly axis: string;
  /** The keys that stay fixed along its line. */
  readonly beside: readonly string[];
}

export function settingsOf(points: readonly { readonly setting: Setting }[]): Setting[] {
  return [...new Set(points.map(({ setting }) => setting))];
}

/** Keeps the settings at one extreme of each key of `only`, which each scenario has for itself. */
function narrow({ settings, axis }: Sweep, { only = {}, prefer }: PanelPlan): Sweep {
  for (const [key, end] of Object.entries(only)) {
    const kept = groupBy(settings, ({ scenario }) => scenario).flatMap((own) => {
      const extreme = valuesOfKey(own, key).at(end === 'largest' ? -1 : 0);
      return own.filter((setting) => valueAt(setting, key) === extreme);
    });
    if (kept.length < settings.length && chooseAxis(kept, prefer.x) === axis) settings = kept;
  }
  return { settings, axis };
}

/** The departures of the settings, if all have the same, with the options that do not vary. */
function describeDepartures(shown: readonly Setting[]): string[] {
  const lists = shown.map(({ departures = [] }) => departures);
  if (lists[0].length === 0 || groupBy(lists, (list) => String(list.map(({ name }) => name))).length > 1)
    return [];
  const each = lists[0].map(({ name, options }, i) => {
    const values = Object.keys(options).map((key) => {
      const texts = new Set(lists.map((list) => JSON.stringify(list[i].options[key])));
      return `${key} ${texts.size > 1 ? 'varied' : [...texts][0]}`;
    });
    return values.length > 0 ? `${name} (${values.join(', ')})` : name;
  });
  return [`The data depart from the model that the methods are given by ${listInWords(each)}.`];
}

/** Says which settings are shown: by the values that they share, and by the extremes that differ by scenario. */
function describeShown(
  study: Study,
  all: readonly Setting[],
  shown: readonly Setting[],
  { only = {} }: PanelPlan,
): string[] {
  const isFixed = (key: string): boolean => valuesOfKey(shown, key).length === 1;
  const pairs = (settings: readonly Setting[], key: string): number =>
    groupBy(settings, (setting) => `${setting.scenario} ${valueAt(setting, key)}`).length;
  const uneven = Object.entries(only)
    .filter(([key]) => !isFixed(key) && pairs(shown, key) < pairs(all, key))
    .map(([key, end]) => `the ${end} ${symbolOf(key)} of each scenario`);
  const parts = [
    labelSetting(shown[0], keysInUse(study.experiment.settings).filter(isFixed)),
    ...uneven,
  ].filter(Boolean);
  return parts.length > 0 ? [`Shown for ${listInWords(parts)}.`] : [];
}

/** The summaries that a plan asks for and the results so far provide, with sentences on them for the caption. */
export function selectPoints(study: Study, plan: PanelPlan): { points: PanelPoint[]; notes: string[] } {
  const found = plan.rows.flatMap((row) =>
    (plan.settings ?? study.experiment.settings).flatMap((setting) =>
      (row.methods ?? study.methods).flatMap((method) => {
        const summary = study.summary(setting, method, row.quantity);
        return summary.count > 0 ? [{ row, setting, method: row.methodLabel ?? method, summary }] : [];
      }),
    ),
  );
  if (found.length === 0) return { points: [], notes: [] };
  const all = settingsOf(found);
  const { x, ...channels } = plan.insist ?? {};
  const sweeps = x ? [{ settings: all, axis: x }] : sweepsOf(all, plan.prefer.x);
  const places = new Map(
    sweeps.flatMap((sweep) => {
      const { settings, axis } = narrow(sweep, plan);
      const place = { axis: axis ?? 'method', beside: keysBeside(settings, axis, Object.values(channels)) };
      return settings.map((setting) => [setting, place] as const);
    }),
  );
  const points = found.flatMap((point) => {
    const place = places.get(point.setting);
    return place ? [{ ...point, ...place }] : [];
  });
  const shown = settingsOf(points);
  return { points, notes: [...describeShown(study, all, shown, plan), ...describeDepartures(shown)] };
}
