import { isDeepStrictEqual } from 'node:util';
import { isBuiltInKey, valueAt } from '../../../experiment/keys.js';
import { axisTitleOf, keysInUse, print, symbolOf } from '../../labels.js';
import type { Study } from '../../study.js';
import { groupBy, valuesOfKey } from '../../sweeps.js';
import { arrange, type Panel } from '../arrange.js';
import { type Axis, fitsScale, scaleFor } from '../axes.js';
import type { Drawing } from '../figure.js';
import { chooseLayout, hasSeveralAxes } from './layout.js';
import { bandOf, heightOf, linesOf, type Look, panelSpec, placeOf } from './marks.js';
import { type PanelPlan, type PanelPoint, selectPoints, settingsOf } from './select.js';

export type { PanelRow } from './select.js';

/** The most panels in a row of the plan. Scenarios with axes of their own may have twice as many. */
const MOST_COLUMNS = 12;

function xAxisOf(points: readonly PanelPoint[]): Axis {
  const [{ axis }] = points;
  if (axis === 'method')
    return { title: '', names: [...new Set(points.map(({ method }) => print.method(method)))] };
  const title = axisTitleOf(axis);
  const all = valuesOfKey(settingsOf(points), axis);
  if (all.some((value) => typeof value !== 'number'))
    return { title, names: all.map((value) => print.value(value, axis)) };
  const values = [...new Set(points.map((point) => Number(placeOf(point, true))))].sort((a, b) => a - b);
  return { title, key: axis, values, scale: isBuiltInKey(axis) ? 'log' : scaleFor(values) };
}

function yAxisOf(points: readonly PanelPoint[], spanned: readonly PanelPoint[], { band }: PanelPlan): Axis {
  const { title, scale, rule } = points[0].row;
  const values = spanned.flatMap((point) => [heightOf(point), ...(bandOf(point, band) ?? [])]);
  return { title, scale, values: rule === undefined ? values : [rule, ...values] };
}

/** A strip of panels for each row of the plan. Rows of a single panel stand side by side. */
function stripsOf(points: readonly PanelPoint[], look: Look, plan: PanelPlan): Panel[][] {
  const { column } = look;
  const isApart = hasSeveralAxes(points);
  const sharedX = isApart ? undefined : xAxisOf(points);
  const strips = groupBy(points, ({ row }) => row).map((own) => {
    // Rows of one quantity, such as the ratios of several competitors, share their y axis's range.
    const alike = points.filter(({ row }) => isDeepStrictEqual(row.quantity, own[0].row.quantity));
    const sharedY = yAxisOf(own, alike, plan);
    // Scenarios may differ by orders of magnitude, but the panels of one are there to be compared.
    const scenarioYs = new Map(
      groupBy(own, ({ setting }) => setting.scenario).map((one) => [
        one[0].setting.scenario,
        yAxisOf(one, one, plan),
      ]),
    );
    const freeY = (inside: readonly PanelPoint[]): Axis =>
      (isApart && scenarioYs.get(inside[0].setting.scenario)) || yAxisOf(inside, inside, plan);
    return (column?.labels ?? [undefined]).flatMap((title): Panel[] => {
      const inside = own.filter((point) => column?.labelOf(point) === title);
      if (inside.length === 0) return [];
      const x = sharedX ?? xAxisOf(inside);
      const y = plan.freeScales ? freeY(inside) : sharedY;
      return [{ title, x, y, spec: (...axes) => panelSpec(inside, look, 'scale' in x, ...axes) }];
    });
  });
  return column ? strips : [strips.flat()];
}

/**
 * Draws medians along the grid, in rows of panels, for whatever grid and methods the study has.
 * What cannot be drawn is counted in the caption.
 * @returns Nothing if there is no point to draw.
 */
export function panels(study: Study, plan: PanelPlan & Omit<Drawing, 'spec'>): Drawing | undefined {
  const selection = selectPoints(study, plan);
  const { notes } = selection;
  let { points } = selection;
  const note = (count: number, what: string): unknown => count > 0 && notes.push(`${what}: ${count}.`);
  const keep = (test: (point: PanelPoint) => boolean, why: string): void => {
    const kept = points.filter(test);
    note(points.length - kept.length, `Points left out ${why}`);
    points = kept;
  };

  for (const key of new Set(points.flatMap(({ axis }) => (axis === 'method' ? [] : axis)))) {
    const valueOf = ({ axis, setting }: PanelPoint): unknown => axis !== key || valueAt(setting, key);
    keep((point) => valueOf(point) !== null, `because their setting has no ${symbolOf(key)}`);
    keep(
      (point) => valueOf(point) !== 0 || !isBuiltInKey(key),
      `because ${symbolOf(key)} is off the log axis`,
    );
  }
  // A row with nothing above zero falls back to a linear scale, so that it is not empty.
  points = groupBy(points, ({ row }) => row).flatMap((own) => {
    const row = { ...own[0].row, scale: 'linear' } as const;
    const isEmpty = own[0].row.scale === 'log' && !own.some((point) => heightOf(point) > 0);
    return isEmpty ? own.map((point) => ({ ...point, row })) : own;
  });
  keep(
    (point) => fitsScale(heightOf(point), point.row.scale),
    'because they are infinite, or zero on a log axis',
  );
  if (points.length === 0) return undefined;

  const layout = chooseLayout(points, plan, study.methods);
  const { column } = layout;
  const most = hasSeveralAxes(points) ? 2 * MOST_COLUMNS : MOST_COLUMNS;
  if (column)
    keep((point) => column.labels.indexOf(column.labelOf(point)) < most, `past the first ${most} panels`);
  note(
    points.filter((point) => !bandOf(point, plan.band)).length,
    'Points without a band because its edge is off the axis',
  );
  if (new Set(points.flatMap(({ summary }) => summary.machine ?? [])).size > 1) {
    notes.push('These points were timed on different machines, each point on one; the tables say which.');
  }

  const hasLonePoints =
    linesOf(points).some((line) => line.length === 1) ||
    points.some(({ axis, setting }) => typeof valueAt(setting, axis) !== 'number');
  const look = { ...layout, band: plan.band, keys: keysInUse(settingsOf(points)), hasLonePoints };
  const strips = stripsOf(points, look, plan);
  const legends = [layout.colour, layout.dash, hasLonePoints && layout.dash].flatMap((guide) => guide || []);
  return {
    title: plan.title,
    caption: [plan.caption, ...notes].join(' '),
    spec: (width) => arrange(strips, legends, width),
  };
}
