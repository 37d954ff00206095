import { roundTo } from '../../../text/numbers.js';
import { labelSetting, type SettingKey, tellingKeys } from '../../labels.js';
import { keysBeside } from './axis.js';
import type { Layout } from './layout.js';
import type { PanelPlan } from './plan.js';
import { type Point, settingsOf } from './select.js';

/** The fields that hold one number for each point of a line. */
export const pointFields = ['x', 'y', 'low', 'high', 'from', 'to', 'count'] as const;

/**
 * A line as a spec stores it: its labels once, and an array for each of `pointFields`, which Vega flattens.
 * `low` and `high` end the median's interval; `from` and `to` end the band.
 */
export type Line = Record<(typeof pointFields)[number], (number | null)[]> & {
  setting: string;
  method: string;
  colour?: string;
  dash?: string;
  column?: string;
  order: number;
};

/** The height at which a point is drawn. */
export function heightOf({ row, summary }: Point): number {
  return row.mean ? summary.mean : summary.q50.value;
}

/** The two edges of a point's band, if it has one. */
export function bandOf({ row, summary }: Point, band: PanelPlan['band']): number[] {
  if (row.mean)
    return summary.count > 1 ? [-1, 1].map((side) => summary.mean + side * summary.standardError) : [];
  return band?.map((name) => summary[name].value) ?? [];
}

export function fitsScale(value: number, scale: string): boolean {
  return Number.isFinite(value) && (scale !== 'log' || value > 0);
}

/** Joins the points of one row into lines. */
export function linesOf(
  points: readonly Point[],
  x: SettingKey | undefined,
  layout: Layout,
  plan: PanelPlan,
  scale: string,
): Line[] {
  const settings = settingsOf(points);
  const fixed = keysBeside(settings, x);
  const keys = tellingKeys(settings).filter((key) => fixed.includes(key));
  const lines = new Map<string, Line>();
  for (const point of points) {
    const { method, summary } = point;
    const setting = labelSetting(point.setting, keys);
    const [colour, dash, column] = [layout.colour, layout.dash, layout.column].map((guide) =>
      guide?.labelOf(point),
    );
    const order = layout.column?.labels.indexOf(column ?? '') ?? 0;
    const empty = { x: [], y: [], low: [], high: [], from: [], to: [], count: [] };
    const key = JSON.stringify([setting, method]);
    const line: Line = lines.get(key) ?? { setting, method, colour, dash, column, order, ...empty };
    lines.set(key, line);

    const band = bandOf(point, plan.band);
    const [from, to] = band.every((edge) => fitsScale(edge, scale)) ? band : [];
    const values = { ...summary.q50, y: heightOf(point), from, to };
    for (const field of ['y', 'low', 'high', 'from', 'to'] as const) {
      if (band.length === 0 && !plan.band && (field === 'from' || field === 'to')) continue;
      line[field].push(Number.isFinite(values[field]) ? roundTo(values[field]) : null);
    }
    line.x.push(x ? roundTo(Number(point.setting[x]), 6) : 0);
    line.count.push(summary.count);
  }
  return [...lines.values()];
}
