// The layers that the figures of a single series share.
import type { TopLevelSpec } from 'vega-lite';
import { formatCount } from '../../../text/numbers.js';
import { axisFor, BINS, envelope, type Span } from './thin.js';

// Two types that Vega-Lite does not export by name.

type Stacked = Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number];

export type LayerSpec = Extract<Stacked, { layer: unknown; repeat?: never }>;
export type Data = NonNullable<LayerSpec['data']>;

/** Up to this many observations are drawn one by one. */
const MOST_POINTS = 5000;

/** Rows of numbers as inline CSV, a fraction of the size of objects. NaN is a missing value. */
export function numberTable(fields: readonly string[], rows: readonly (readonly number[])[]): Data {
  const values = [fields, ...rows].map((row) => row.join().replaceAll('NaN', '')).join('\n');
  return {
    values,
    format: { type: 'csv', parse: Object.fromEntries(fields.map((field) => [field, 'number'])) },
  };
}

/** The x channel of a field `k` of positions, counted from 1. Without a title it has no labels either. */
export function positionChannel({ start, end }: Span, title: string | null): object {
  return {
    field: 'k',
    type: 'quantitative',
    scale: { domain: [start + 0.5, end + 0.5], nice: false, zero: false },
    axis: {
      title,
      labels: title !== null,
      ticks: title !== null,
      tickMinStep: 1,
      tickCount: 6,
      format: ',d',
      grid: false,
    },
  } as const;
}

/** The y channel of a field `state`, counted from 1. */
export function stateChannel(states: number, title: string | string[]): object {
  return {
    field: 'state',
    type: 'quantitative',
    scale: { domain: [0.6, states + 0.4], nice: false, zero: false },
    axis: { title, tickMinStep: 1, tickCount: Math.min(states, 5), format: 'd' },
  } as const;
}

/** The observations as points, or if there are too many as the range and the quartiles of each bin. */
export function dataLayer(
  observations: Float64Array,
  span: Span,
  title: string,
  colour = '#444444',
): LayerSpec {
  const shown = observations.subarray(span.start, span.end);
  const { place } = axisFor(shown);
  const y = (field: string) => ({ field, type: 'quantitative', scale: { zero: false }, title }) as const;
  if (shown.length <= MOST_POINTS) {
    const rows = Array.from(shown, (value, k) => [span.start + k + 1, place(value)]);
    const size = shown.length > 1000 ? 5 : shown.length > 200 ? 9 : 14;
    return {
      data: numberTable(['k', 'y'], rows),
      layer: [{ mark: { type: 'circle', size, color: colour, opacity: 1 }, encoding: { y: y('y') } }],
    };
  }
  const rows = envelope(observations, span).map(([k, ...values]) => [k, ...values.map(place)]);
  const band = (low: string, high: string, color: string) =>
    ({
      mark: { type: 'area', color, stroke: color, strokeWidth: 0.5 },
      encoding: { y: y(low), y2: { field: high } },
    }) as const;
  return {
    data: numberTable(['k', 'least', 'lower', 'upper', 'greatest'], rows),
    layer: [band('least', 'greatest', '#dddddd'), band('lower', 'upper', '#999999')],
  };
}

/** What a reader must know about `dataLayer`, if anything. */
export function dataNote(observations: Float64Array, { start, end }: Span): string[] | undefined {
  const { held } = axisFor(observations.subarray(start, end));
  const lines = [
    ...(end - start > MOST_POINTS ? [`Grey: range and quartiles in each of ${BINS} bins`] : []),
    ...(held > 0 ? [`Far out, and drawn nearer: ${formatCount(held, 'value')}`] : []),
  ];
  return lines.length > 0 ? lines : undefined;
}
