import { type SettingKey, symbols } from '../../labels.js';
import { dashes, palette } from '../../render/theme.js';
import { probabilities } from '../../statistics/summarise.js';
import { labelExpr, logTicks } from '../ticks.js';
import type { Guide, Layout } from './layout.js';
import { type Line, pointFields } from './lines.js';
import type { PanelPlan, PanelRow } from './plan.js';

/** What all rows of a figure have in common. */
export interface Frame {
  readonly plan: PanelPlan;
  readonly layout: Layout;
  readonly x: SettingKey | undefined;
  /** Every value along the x axis. */
  readonly places: readonly number[];
  readonly columns: number;
  readonly width: number;
  readonly height: number;
  /** Whether some line is a single point, which shows no dash. */
  readonly hasLonePoints: boolean;
}

const axisTitles: Partial<Record<SettingKey, string>> = {
  p: 'Exit probability p',
  s: 'Expected segments s',
  n: 'Length n',
  m: 'States m',
  nu: 'Misspecification ν',
  df: 'Degrees of freedom',
};

function xEncoding({ x, places, width, layout }: Frame): object {
  if (!x) {
    const offset = layout.colour?.title === 'Method' ? {} : { xOffset: { field: 'colour', sort: null } };
    return {
      x: { field: 'method', type: 'nominal', sort: null, title: null, axis: { labelAngle: -30 } },
      ...offset,
    };
  }
  const most = Math.floor(width / 42);
  const labels = x === 'p' ? { format: '.3~e' } : { labelExpr };
  const values = x !== 'p' && places.length <= most ? places : logTicks(places, most);
  const scale = { type: 'log', domain: [places[0], places.at(-1)], nice: false, padding: 10 };
  const axis = { ...labels, values, labelFlush: false, labelOverlap: true, labelSeparation: 4 };
  return { x: { field: 'x', type: 'quantitative', title: axisTitles[x] ?? symbols[x], scale, axis } };
}

function yEncoding(row: PanelRow, lines: readonly Line[], { plan, height }: Frame): object {
  const heights = [row.rule, ...lines.flatMap(({ y, from, to }) => [...y, ...from, ...to])].filter(
    (y) => typeof y === 'number',
  );
  const isLog = row.scale === 'log';
  const values = isLog && !plan.freeScales ? logTicks(heights, height / 22) : undefined;
  const scale = { type: row.scale, nice: false, padding: 8, ...(!isLog && { zero: row.scale === 'sqrt' }) };
  const axis = { labelExpr, values, tickCount: 5, minExtent: 42, labelOverlap: 'greedy', title: null };
  return { type: 'quantitative', scale, axis };
}

function guided(field: string, guide: Guide, range?: object): object {
  return { field, type: 'nominal', title: guide.title, scale: { domain: guide.labels, ...range } };
}

function tooltips(row: PanelRow, { x, plan }: Frame): object[] {
  const [from, to] = plan.band?.map((name) => `${100 * probabilities[name]}%`) ?? [];
  const spread = row.mean
    ? { band: '± standard error' }
    : { interval: '95% interval', ...(from && { band: `${from} to ${to}` }) };
  const titles = {
    method: 'method',
    setting: 'setting',
    ...(x && { x: symbols[x] }),
    y: row.mean ? 'mean' : 'median',
    ...spread,
    count: 'replicates',
  };
  return Object.entries(titles).map(([field, title]) => ({ field, title, type: 'nominal' }));
}

function layers(row: PanelRow, lines: readonly Line[], frame: Frame): object[] {
  const { colour, dash } = frame.layout;
  const y = (field: string): object => ({ field, ...yEncoding(row, lines, frame) });
  const scheme = colour && colour.labels.length > palette.length ? { scheme: 'viridis' } : {};
  const base = { ...xEncoding(frame), ...(colour && { color: guided('colour', colour, scheme) }) };
  const joined = { ...base, detail: [{ field: 'setting' }, { field: 'method' }] };
  // Past seven colours, the dash repeats what the colour says.
  const dashed = dash ?? (colour && colour.labels.length > 7 ? colour : undefined);
  const strokeDash =
    dashed && guided(dash ? 'dash' : 'colour', dashed, { range: dash ? dashes : dashes.slice(0, 3) });
  const shape = dash && frame.hasLonePoints ? guided('shape', dash) : undefined;
  const band = { y: y('from'), y2: { field: 'to' } };
  const hasBand = lines.some(({ from }) => from.some((edge) => edge !== null));
  const isSparse = frame.hasLonePoints || frame.places.length <= 4;
  return [
    hasBand && frame.x && { mark: { type: 'area', opacity: 0.15 }, encoding: { ...joined, ...band } },
    hasBand &&
      frame.hasLonePoints && {
        transform: [{ filter: 'datum.lone' }],
        mark: 'rule',
        encoding: { ...base, ...band },
      },
    row.rule !== undefined && {
      transform: [
        { aggregate: [{ op: 'count', as: 'points' }] },
        { calculate: String(row.rule), as: 'rule' },
      ],
      mark: { type: 'rule', color: '#444444' },
      encoding: { y: y('rule') },
    },
    frame.x && { mark: 'line', encoding: { ...joined, y: y('y'), strokeDash } },
    {
      mark: { type: 'point', filled: true, size: frame.hasLonePoints ? 40 : 20, opacity: isSparse ? 1 : 0 },
      encoding: { ...base, y: y('y'), shape, tooltip: tooltips(row, frame) },
    },
  ].filter((layer) => typeof layer === 'object');
}

/** The Vega-Lite spec of one row of panels, with its data. */
export function rowSpec(row: PanelRow, lines: readonly Line[], frame: Frame): object {
  const { plan, layout, width, height } = frame;
  const range = (from: string, to: string, otherwise: string): string =>
    `isValid(datum.${from}) && isValid(datum.${to}) ? datum.${from} + ' to ' + datum.${to} : '${otherwise}'`;
  const common = {
    title: { text: row.title, orient: 'left', anchor: 'middle', fontSize: 12, fontWeight: 'normal' },
    data: { values: lines },
    transform: [
      { calculate: 'length(datum.x) === 1', as: 'lone' },
      { calculate: 'datum.dash', as: 'shape' },
      { flatten: pointFields },
      { calculate: range('low', 'high', 'too few replicates'), as: 'interval' },
      { calculate: range('from', 'to', 'none'), as: 'band' },
    ],
  };
  const panel = { width, height, layer: layers(row, lines, frame) };
  if (!layout.column) return { ...common, ...panel };
  return {
    ...common,
    facet: { field: 'column', type: 'nominal', sort: { field: 'order', op: 'min' }, title: null },
    columns: frame.columns,
    spacing: 12,
    spec: panel,
    resolve: { scale: { y: plan.freeScales ? 'independent' : 'shared' } },
  };
}
