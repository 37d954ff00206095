// The scales, axes and legends of a row of panels, as Vega-Lite encodings.
import { roundTo } from '../../../text/numbers.js';
import { type SettingKey, symbols } from '../../labels.js';
import { dashes, palette, shapes } from '../../render/theme.js';
import { sortedValues } from '../../../statistics/intervals.js';
import { labelExpr, logTicks } from '../ticks.js';
import type { Guide, Layout } from './layout.js';
import type { Line } from './lines.js';
import type { PanelPlan, PanelRow } from './plan.js';

/** A row of the plan with what it draws. */
export interface FilledRow extends PanelRow {
  readonly lines: readonly Line[];
  /** The lines that its y axis must span. */
  readonly range: readonly Line[];
  readonly hasTitledX: boolean;
}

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

export function xEncoding({ hasTitledX }: FilledRow, { x, places, width, layout }: Frame): object {
  if (!x) {
    const offset = layout.colour?.title === 'Method' ? {} : { xOffset: { field: 'colour', sort: null } };
    return {
      x: { field: 'method', type: 'nominal', sort: null, title: null, axis: { labelAngle: -30 } },
      ...offset,
    };
  }
  const most = Math.floor(width / 32);
  const format = x === 'p' ? '.3~e' : '.9~g';
  const isRound = places.every((place) => place === roundTo(place));
  const values = x !== 'p' && isRound && places.length <= most ? places : logTicks(places, most / 1.3);
  const scale = { type: 'log', domain: [places[0], places.at(-1)], nice: false, padding: 12 };
  const axis = { format, values, labelFlush: false, labelOverlap: 'greedy', labelSeparation: 2 };
  const title = hasTitledX ? (axisTitles[x] ?? symbols[x]) : null;
  return { x: { field: 'x', type: 'quantitative', title, scale, axis } };
}

export function yEncoding(row: FilledRow, { plan, height }: Frame): object {
  const heights = sortedValues(
    [row.rule, ...row.range.flatMap(({ y, from, to }) => [...y, ...from, ...to])].map((y) => y ?? NaN),
  );
  const [low, high] = [heights[0], heights[heights.length - 1]];
  const isLog = row.scale === 'log';
  // An axis needs some height, even if every value is the same.
  const flat = isLog
    ? [low / 2, 2 * high]
    : [Math.min(0, 2 * low), Math.max(0, 2 * high) || Number(low === 0)];
  const domain = low === high ? flat : plan.freeScales ? undefined : [low, high];
  const values = isLog && domain ? logTicks(domain, height / 20) : undefined;
  const scale = {
    type: row.scale,
    domain,
    nice: false,
    padding: 8,
    ...(!isLog && { zero: row.scale === 'sqrt' }),
  };
  const axis = {
    labelExpr,
    values,
    tickCount: values?.length ?? 6,
    minExtent: 50,
    labelOverlap: 'greedy',
    title: null,
  };
  return { field: 'y', type: 'quantitative', scale, axis };
}

function guided(
  field: string,
  { title, labels, slots }: Guide,
  styles: readonly unknown[],
  legend: object,
): object {
  const range = slots.map((slot) => styles[slot % styles.length]);
  return {
    field,
    type: 'nominal',
    title,
    scale: { domain: labels, range },
    legend: { symbolOpacity: 1, ...legend },
  };
}

export function colourEncoding({ layout: { colour } }: Frame): object | undefined {
  if (!colour) return undefined;
  const encoding = guided(
    'colour',
    colour,
    palette,
    colour.labels.length > 7 ? {} : { symbolType: 'square', symbolSize: 140 },
  );
  return colour.labels.length > palette.length
    ? { ...encoding, scale: { domain: colour.labels, scheme: 'viridis' } }
    : encoding;
}

export function dashEncoding({ layout: { dash } }: Frame): object | undefined {
  return (
    dash &&
    guided('dash', dash, dashes, { symbolType: 'stroke', symbolSize: 700, symbolStrokeColor: '#333333' })
  );
}

/** A lone point shows no dash, and more than seven colours are hard to tell apart. Shapes help in both cases. */
export function shapeEncoding({ layout: { colour, dash }, hasLonePoints }: Frame): object | undefined {
  if (dash && hasLonePoints) return guided('shape', dash, shapes, { symbolFillColor: '#333333' });
  return colour && colour.labels.length > 7 ? guided('colour', colour, shapes, {}) : undefined;
}
