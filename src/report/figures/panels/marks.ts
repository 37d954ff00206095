// One panel's data and marks, as Vega-Lite.
import { valueAt } from '../../../experiment/keys.js';
import { probabilities } from '../../../statistics/summarise.js';
import { roundTo } from '../../../text/numbers.js';
import { labelSetting, print, symbolOf } from '../../labels.js';
import { groupBy } from '../../sweeps.js';
import type { EncodeBy } from '../arrange.js';
import { fitsScale } from '../axes.js';
import type { Layout } from './layout.js';
import type { PanelPlan, PanelPoint } from './select.js';

/** A line of more points than this has a marker on every third. */
const MOST_MARKERS = 7;

/** What all panels of a figure have in common. */
export interface Look extends Layout {
  readonly band: PanelPlan['band'];
  /** The keys by which a tooltip names a line's setting. */
  readonly keys: readonly string[];
  /** Whether some point stands on no line, and so shows no dash. The shapes then stand for the dashes. */
  readonly hasLonePoints: boolean;
}

export function heightOf({ row, summary }: PanelPoint): number {
  return row.mean ? summary.mean : summary.q50.value;
}

/** The two edges of a point's band; none if it has no band, and undefined if the scale cannot show it. */
export function bandOf({ row, summary }: PanelPoint, band: PanelPlan['band']): number[] | undefined {
  const edges = row.mean
    ? (summary.count > 1 ? [-1, 1] : []).map((side) => summary.mean + side * summary.standardError)
    : (band?.map((name) => summary[name].value) ?? []);
  return edges.every((edge) => fitsScale(edge, row.scale)) ? edges : undefined;
}

/** A point's place along x: a number, or a name unless all are numbers. */
export function placeOf({ axis, method, setting }: PanelPoint, isNumeric: boolean): number | string {
  if (axis === 'method') return print.method(method);
  return isNumeric
    ? Number(Number(valueAt(setting, axis)).toPrecision(12))
    : print.value(valueAt(setting, axis), axis);
}

export function linesOf(points: readonly PanelPoint[]): PanelPoint[][] {
  return groupBy(points, ({ row, method, setting, beside }) =>
    JSON.stringify([row.title, method, beside.map((key) => valueAt(setting, key))]),
  );
}

/** A line as a spec stores it: its labels once, and then an array for each field, which Vega flattens. */
function lineData(line: readonly PanelPoint[], index: number, look: Look, isNumeric: boolean): object {
  const [first] = line;
  const points = isNumeric
    ? line.toSorted((a, b) => Number(placeOf(a, true)) - Number(placeOf(b, true)))
    : line;
  const field = (of: (point: PanelPoint) => number | undefined): (number | null)[] =>
    points.map(of).map((value = NaN) => (Number.isFinite(value) ? roundTo(value) : null));
  return {
    line: index,
    setting: labelSetting(
      first.setting,
      look.keys.filter((key) => first.beside.includes(key)),
    ),
    method: print.method(first.method),
    colour: look.colour?.labelOf(first),
    dash: (look.dash ?? look.colour)?.labelOf(first),
    shape: look.dash?.labelOf(first),
    lone: points.length === 1 || !isNumeric,
    x: points.map((point) => placeOf(point, isNumeric)),
    y: field(heightOf),
    low: field(({ summary }) => summary.q50.low),
    high: field(({ summary }) => summary.q50.high),
    from: field((point) => bandOf(point, look.band)?.[0]),
    to: field((point) => bandOf(point, look.band)?.[1]),
    count: points.map(({ summary }) => summary.count),
    marked: points.map((_, i) => Number(points.length <= MOST_MARKERS || (i + index) % 3 === 0)),
  };
}

function tooltips({ row, axis }: PanelPoint, { band }: Look): object[] {
  const [from, to] = band?.map((name) => `${100 * probabilities[name]}%`) ?? [];
  const spread = row.mean
    ? { band: '± standard error' }
    : { interval: '95% interval', ...(from && { band: `${from} to ${to}` }) };
  const titles = {
    method: 'method',
    setting: 'setting',
    // A key of the user's may be called `median` too.
    ...(axis !== 'method' && { x: `at ${symbolOf(axis)}` }),
    y: row.mean ? 'mean' : 'median',
    ...spread,
    count: 'replicates',
  };
  return Object.entries(titles).map(([field, title]) => ({ field, title, type: 'nominal' }));
}

/** From back to front: the rule, the bands, the lines and the markers. A point without a marker still has its tooltip. */
export function panelSpec(
  points: readonly PanelPoint[],
  look: Look,
  isNumeric: boolean,
  x: object,
  y: object,
  encodeBy: EncodeBy,
): object {
  const { colour, dash } = look;
  const { row, axis } = points[0];
  const lines = linesOf(points);
  const detail = { field: 'line' };
  const band = { y: { ...y, field: 'from' }, y2: { field: 'to' } };
  const hasBand = points.some((point) => bandOf(point, look.band)?.length);
  const hasLonePoints = !isNumeric || lines.some((line) => line.length === 1);
  const shape =
    dash && look.hasLonePoints
      ? encodeBy('shape', 'shape', dash)
      : colour && encodeBy('shape', 'colour', colour);
  // Where lines coincide, a later one must let those below it show. The markers name them in the legend.
  const strokeDash = dash
    ? encodeBy('dash', 'dash', dash)
    : colour && { ...encodeBy('dash', 'dash', colour), legend: null };
  const marks = [
    hasBand &&
      isNumeric && {
        mark: { type: 'area', opacity: (colour?.labels.length ?? 0) > 3 ? 0.08 : 0.15 },
        encoding: { ...band, detail },
      },
    hasBand && hasLonePoints && { transform: [{ filter: 'datum.lone' }], mark: 'rule', encoding: band },
    isNumeric && {
      mark: { type: 'line', strokeWidth: 1.3 },
      encoding: { detail, strokeDash },
    },
    {
      mark: { type: 'point', filled: true, size: hasLonePoints ? 45 : lines.length > 8 ? 14 : 26 },
      encoding: {
        shape,
        opacity: { field: 'marked', type: 'quantitative', scale: null },
        tooltip: tooltips(points[0], look),
      },
    },
  ];
  const rule = {
    data: { values: [{ y: row.rule }] },
    mark: { type: 'rule', color: '#444444' },
    encoding: { y: { ...y, field: 'y' } },
  };
  const range = (from: string, to: string, otherwise: string): string =>
    `isValid(datum.${from}) && isValid(datum.${to}) ? datum.${from} + ' to ' + datum.${to} : '${otherwise}'`;
  const isDodged = !isNumeric && colour && !(axis === 'method' && colour.title === 'Method');
  const curves = {
    data: { values: lines.map((line, i) => lineData(line, i, look, isNumeric)) },
    transform: [
      { flatten: ['x', 'y', 'low', 'high', 'from', 'to', 'count', 'marked'] },
      { calculate: range('low', 'high', 'unbounded on these replicates'), as: 'interval' },
      { calculate: range('from', 'to', 'none'), as: 'band' },
    ],
    encoding: {
      x: { ...x, field: 'x' },
      ...(isDodged && { xOffset: { field: 'colour', scale: { domain: colour.labels } } }),
      y: { ...y, field: 'y' },
      color: colour && encodeBy('colour', 'colour', colour),
    },
    layer: marks.filter(Boolean),
  };
  return row.rule === undefined ? curves : { layer: [rule, curves] };
}
