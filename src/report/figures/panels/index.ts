import { isDeepStrictEqual } from 'node:util';
import type { TopLevelSpec } from 'vega-lite';
import { symbols } from '../../labels.js';
import type { Study } from '../../study.js';
import type { Drawing } from '../figure.js';
import type { Frame } from './encodings.js';
import { chooseLayout } from './layout.js';
import { bandOf, fitsScale, heightOf, linesOf } from './lines.js';
import type { PanelPlan } from './plan.js';
import { rowSpec } from './row-spec.js';
import { type Point, selectPoints, settingsOf } from './select.js';

export type { PanelPlan, PanelRow } from './plan.js';

/** The most panels in a row of the plan, which wraps after `MOST_ABREAST`. */
const MOST_COLUMNS = 12;
const MOST_ABREAST = 5;

/**
 * Draws medians along the grid, in rows of panels, for whatever grid and methods the study has.
 * What cannot be drawn is counted in the caption.
 * @returns Nothing if there is no point to draw.
 */
export function panels(study: Study, plan: PanelPlan & Omit<Drawing, 'spec'>): Drawing | undefined {
  const selection = selectPoints(study, plan);
  const { x } = selection;
  const notes = [...selection.notes];
  let { points } = selection;
  const note = (count: number, what: string): unknown => count > 0 && notes.push(`${what}: ${count}.`);
  const keep = (test: (point: Point) => boolean, why: string): void => {
    const kept = points.filter(test);
    note(points.length - kept.length, `Points left out ${why}`);
    points = kept;
  };

  if (x)
    keep(({ setting }) => fitsScale(Number(setting[x]), 'log'), `because ${symbols[x]} is off the log axis`);
  // A row with nothing above zero falls back to a linear scale, so that it is not empty.
  const positive = new Set(points.filter((point) => heightOf(point) > 0).map(({ row }) => row));
  const scales = new Map(
    plan.rows.map((row) => [row, row.scale === 'log' && !positive.has(row) ? 'linear' : row.scale]),
  );
  const fits = ({ row }: Point, value: number): boolean => fitsScale(value, scales.get(row) ?? row.scale);
  keep((point) => fits(point, heightOf(point)), 'because they are infinite, or zero on a log axis');
  if (points.length === 0) return undefined;

  const layout = chooseLayout(points, x, plan.prefer, study.methods);
  const { column } = layout;
  const shown = new Set(column?.labels.slice(0, MOST_COLUMNS));
  if (column) keep((point) => shown.has(column.labelOf(point)), `past the first ${MOST_COLUMNS} panels`);
  const unbanded = points.filter((point) => !bandOf(point, plan.band).every((edge) => fits(point, edge)));
  note(unbanded.length, 'Points without a band because its edge is off the axis');
  if (new Set(points.flatMap(({ summary }) => summary.machine ?? [])).size > 1) {
    notes.push('These points were timed on different machines, each point on one; the tables say which.');
  }

  const rows = [...scales]
    .map(([row, scale]) => ({ row: { ...row, scale }, own: points.filter((point) => point.row === row) }))
    .filter(({ own }) => own.length > 0)
    .map(({ row, own }) => ({ row, lines: linesOf(own, x, layout, plan, row.scale) }));
  const isAbreast = plan.sideBySide === true && !column;
  const columns = isAbreast ? rows.length : Math.ceil(shown.size / Math.ceil(shown.size / MOST_ABREAST)) || 1;
  const frame: Frame = {
    plan,
    layout,
    x,
    places: x
      ? [...new Set(settingsOf(points).map((setting) => Number(setting[x])))].sort((a, b) => a - b)
      : [],
    columns,
    width: [440, 330, 230, 190, 160][columns - 1] ?? 160,
    height: columns > 3 || rows.length > 3 ? 160 : 230,
    hasLonePoints: rows.some(({ lines }) => lines.some((line) => line.x.length === 1)),
  };
  const spec = {
    [isAbreast ? 'hconcat' : 'vconcat']: rows.map(({ row, lines }, i) => {
      // Rows of one quantity, such as the ratios of several competitors, share their y axis's range.
      const alike = rows.filter((other) => isDeepStrictEqual(other.row.quantity, row.quantity));
      return rowSpec(
        {
          ...row,
          lines,
          range: alike.flatMap((other) => other.lines),
          hasTitledX: isAbreast || i === rows.length - 1,
        },
        frame,
      );
    }),
    resolve: { scale: { color: 'shared', strokeDash: 'shared', shape: 'shared' } },
  };
  return {
    title: plan.title,
    caption: [plan.caption, ...notes].join(' '),
    spec: spec as unknown as TopLevelSpec,
  };
}
