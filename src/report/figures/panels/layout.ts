// Which colour, dash or column shows each thing that varies. Such a dimension is a grid key, or `method`.
import { compareValues, valueAt } from '../../../experiment/keys.js';
import type { KeyValue } from '../../../experiment/types.js';
import { labelSetting, print, symbolOf } from '../../labels.js';
import { palette } from '../../render/theme.js';
import { groupBy, scenarioName } from '../../sweeps.js';
import type { Legend } from '../arrange.js';
import type { Channel, PanelPlan, PanelPoint } from './select.js';

/** How one channel tells points apart. A method keeps its slot from figure to figure. */
export interface Guide extends Legend {
  labelOf(point: PanelPoint): string;
}

export type Layout = Partial<Record<Channel, Guide>>;

/** More dash patterns than this are hard to tell apart. */
const MOST_DASHES = 4;

export function hasSeveralAxes(points: readonly PanelPoint[]): boolean {
  return points.some(({ axis }) => axis !== points[0].axis);
}

/** Null for what runs along the point's own axis, which in another scenario may need a channel. */
function valueOf({ method, setting, beside }: PanelPoint, dimension: string): KeyValue | null {
  if (dimension === 'method') return method;
  return beside.includes(dimension) ? valueAt(setting, dimension) : null;
}

function countDistinct(points: readonly PanelPoint[], dimensions: readonly string[]): number {
  return groupBy(points, (point) => JSON.stringify(dimensions.map((one) => valueOf(point, one)))).length;
}

/** The dimensions that need a channel: those that vary within a row and do not follow from the ones before. */
function activeDimensions(points: readonly PanelPoint[], first: readonly string[]): string[] {
  const active = [...first];
  for (const key of new Set(points.flatMap(({ beside }) => beside))) {
    if (countDistinct(points, [...active, key]) > countDistinct(points, active)) active.push(key);
  }
  const comparesMethods = groupBy(points, ({ row }) => row).some((own) => countDistinct(own, ['method']) > 1);
  return comparesMethods && points.some(({ axis }) => axis !== 'method') ? ['method', ...active] : active;
}

function guideOf(
  points: readonly PanelPoint[],
  dimensions: readonly string[],
  isHeader: boolean,
  methods: readonly string[],
): Guide {
  const keys = dimensions.filter((dimension) => dimension !== 'method');
  const labelOf = (point: PanelPoint): string => {
    const { setting, method, beside } = point;
    if (String(dimensions) === 'scenario') return scenarioName(setting);
    if (keys.length === 1 && dimensions.length === 1 && !isHeader)
      return print.value(valueOf(point, keys[0]), keys[0]);
    const own = labelSetting(
      setting,
      keys.filter((key) => beside.includes(key)),
    );
    return [keys.length < dimensions.length && print.method(method), own].filter(Boolean).join(', ') || '–';
  };
  const slotOf = ({ method }: PanelPoint): number =>
    methods.includes(method) ? methods.indexOf(method) : Math.max(methods.length, palette.indexOf('#000000'));
  const sorted = points.toSorted(
    (a, b) =>
      keys.reduce((order, key) => order || compareValues(valueOf(a, key), valueOf(b, key)), 0) ||
      slotOf(a) - slotOf(b),
  );
  const firsts = groupBy(sorted, labelOf).map(([first]) => first);
  // The longest series has the longest line, so it gets the solid one.
  const slots = firsts.map((point, i) =>
    keys.length === 0 ? slotOf(point) : String(keys) === 'n' ? firsts.length - 1 - i : i,
  );
  const title = dimensions.map((dimension) => (dimension === 'method' ? 'Method' : symbolOf(dimension)));
  return { title: title.join(', '), labels: firsts.map(labelOf), slots, labelOf };
}

/** Gives each dimension that varies a channel: the preferred one if it fits, or else a free one, or the columns. */
export function chooseLayout(
  points: readonly PanelPoint[],
  { prefer, insist }: PanelPlan,
  methods: readonly string[],
): Layout {
  const assigned: Record<Channel, string[]> = { colour: [], dash: [], column: [] };
  for (const channel of ['colour', 'dash', 'column'] as const)
    assigned[channel].push(...[insist?.[channel] ?? []].flat());
  if (hasSeveralAxes(points) && !assigned.column.includes('scenario')) assigned.column.unshift('scenario');
  const given = Object.values(assigned).flat();
  const waiting = new Set(
    activeDimensions(
      points,
      given.filter((one) => one !== 'method'),
    ).filter((one) => !given.includes(one)),
  );

  const hasLines = points.some(
    ({ axis, setting }) => axis !== 'method' && typeof valueAt(setting, axis) === 'number',
  );
  const room = { colour: palette.length, dash: hasLines ? MOST_DASHES : 0, column: Infinity };
  const assign = (channel: Channel, dimension: string | undefined, most = room[channel]): void => {
    if (!dimension || assigned[channel].length > 0 || countDistinct(points, [dimension]) > most) return;
    if (waiting.delete(dimension)) assigned[channel].push(dimension);
  };
  // Methods are compared within a panel. Many of them, or those with nothing else to show, get the colours.
  const wantsColour = countDistinct(points, ['method']) > 3 || !waiting.has(prefer.colour ?? 'method');
  if (wantsColour) assign('colour', 'method', Infinity);
  assign('colour', prefer.colour);
  assign('dash', 'method');
  assign('colour', 'method', Infinity);
  assign('column', prefer.column);
  assign('dash', prefer.dash);
  for (const dimension of waiting) assign('colour', dimension, Infinity);
  // A method's colour with a second key's dash leaves the bands of one colour on top of each other.
  if (assigned.colour[0] !== 'method') for (const dimension of waiting) assign('dash', dimension);
  assigned.column.push(...waiting);
  if (!hasLines && assigned.colour.length === 0) assigned.colour.push('method');

  const used = Object.entries(assigned).filter(([, dimensions]) => dimensions.length > 0);
  return Object.fromEntries(
    used.map(([channel, dimensions]) => [
      channel,
      guideOf(points, dimensions, channel === 'column', methods),
    ]),
  );
}
