import { symbols } from '../../labels.js';
import { probabilities } from '../../../statistics/summarise.js';
import {
  colourEncoding,
  dashEncoding,
  type FilledRow,
  type Frame,
  shapeEncoding,
  xEncoding,
  yEncoding,
} from './encodings.js';
import { pointFields } from './lines.js';

function tooltips(row: FilledRow, { x, plan }: Frame): object[] {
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

/** From back to front: the rule, the bands, the lines, and the points, which are invisible where the lines say it all. */
function layers(row: FilledRow, frame: Frame): object[] {
  const y = yEncoding(row, frame);
  const shape = shapeEncoding(frame);
  const detail = [{ field: 'setting' }, { field: 'method' }];
  const band = { y: { field: 'from' }, y2: { field: 'to' } };
  const hasBand = row.lines.some(({ from }) => from.some((edge) => edge !== null));
  const showsPoints = frame.hasLonePoints || frame.places.length <= 4 || shape !== undefined;
  const marks = [
    hasBand &&
      frame.x && {
        mark: { type: 'area', opacity: (frame.layout.colour?.labels.length ?? 0) > 5 ? 0.06 : 0.15 },
        encoding: { ...band, detail },
      },
    hasBand && frame.hasLonePoints && { transform: [{ filter: 'datum.lone' }], mark: 'rule', encoding: band },
    frame.x && { mark: 'line', encoding: { detail, strokeDash: dashEncoding(frame) } },
    {
      mark: {
        type: 'point',
        filled: true,
        size: shape || frame.hasLonePoints ? 45 : 20,
        opacity: Number(showsPoints),
      },
      encoding: { shape, tooltip: tooltips(row, frame) },
    },
  ];
  const rule = {
    transform: [{ aggregate: [{ op: 'count', as: 'points' }] }, { calculate: String(row.rule), as: 'y' }],
    mark: { type: 'rule', color: '#444444' },
    encoding: { y },
  };
  const encoding = { ...xEncoding(row, frame), y, color: colourEncoding(frame) };
  return [...(row.rule === undefined ? [] : [rule]), { encoding, layer: marks.filter(Boolean) }];
}

/** The Vega-Lite spec of one row of panels, with its data. */
export function rowSpec(row: FilledRow, frame: Frame): object {
  const { plan, layout, width, height } = frame;
  const range = (from: string, to: string, otherwise: string): string =>
    `isValid(datum.${from}) && isValid(datum.${to}) ? datum.${from} + ' to ' + datum.${to} : '${otherwise}'`;
  const common = {
    title: { text: row.title, orient: 'left', anchor: 'middle', fontSize: 12, fontWeight: 'normal' },
    data: { values: row.lines },
    transform: [
      { calculate: 'length(datum.x) === 1', as: 'lone' },
      { calculate: 'datum.dash', as: 'shape' },
      { flatten: pointFields },
      { calculate: range('low', 'high', 'unbounded on these replicates'), as: 'interval' },
      { calculate: range('from', 'to', 'none'), as: 'band' },
    ],
  };
  const panel = { width, height, layer: layers(row, frame) };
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
