import { formatValue, labelSetting, type SettingKey, symbols } from '../../labels.js';
import { palette } from '../../render/theme.js';
import { keysBeside } from './axis.js';
import type { Channel, Dimension, PanelPlan } from './plan.js';
import { type Point, settingsOf } from './select.js';

/** How one channel tells points apart. */
export interface Guide {
  readonly title: string;
  /** Every label, in the order of the legend. */
  readonly labels: readonly string[];
  /** For each label, which colour or dash it takes. A method keeps its own from figure to figure. */
  readonly slots: readonly number[];
  labelOf(point: Point): string;
}

export type Layout = Partial<Record<Channel, Guide>>;

/** More dash patterns than this are hard to tell apart. */
const MOST_DASHES = 4;

function valueOf(point: Point, dimension: Dimension): string | number | null {
  return dimension === 'method' ? point.method : point.setting[dimension];
}

function countDistinct(points: readonly Point[], dimensions: readonly Dimension[]): number {
  return new Set(points.map((point) => JSON.stringify(dimensions.map((one) => valueOf(point, one))))).size;
}

/** The dimensions that need a channel: those that vary within a row and do not follow from the ones before. */
function activeDimensions(points: readonly Point[], x: SettingKey | undefined): Dimension[] {
  const active: Dimension[] = [];
  const rows = [...new Set(points.map(({ row }) => row))];
  const comparesMethods = rows.some(
    (one) =>
      countDistinct(
        points.filter(({ row }) => row === one),
        ['method'],
      ) > 1,
  );
  for (const key of keysBeside(settingsOf(points), x)) {
    if (countDistinct(points, [...active, key]) > countDistinct(points, active)) active.push(key);
  }
  return x && comparesMethods ? ['method', ...active] : active;
}

function guideOf(
  points: readonly Point[],
  dimensions: readonly Dimension[],
  isHeader: boolean,
  methods: readonly string[],
): Guide {
  const keys = dimensions.filter((dimension) => dimension !== 'method');
  const labelOf = (point: Point): string => {
    if (String(dimensions) === 'scenario') return point.setting.scenario ?? "the paper's family";
    if (dimensions.length === 1 && !isHeader) return formatValue(valueOf(point, dimensions[0]));
    const parts = [keys.length < dimensions.length ? point.method : '', labelSetting(point.setting, keys)];
    return parts.filter(Boolean).join(', ') || '–';
  };
  // Numbers rise; names keep the order in which they come.
  const rank = (point: Point, key: SettingKey): number => Number(point.setting[key]) || 0;
  const sorted = points.toSorted((a, b) =>
    keys.reduce((order, key) => order || rank(a, key) - rank(b, key), 0),
  );
  const title = dimensions
    .map((dimension) => (dimension === 'method' ? 'Method' : symbols[dimension]))
    .join(', ');
  const labels = [...new Set(sorted.map(labelOf))];
  if (title !== 'Method') {
    // The longest series has the longest line, so it gets the solid one.
    return {
      title,
      labels,
      slots: labels.map((_, i) => (title === 'n' ? labels.length - 1 - i : i)),
      labelOf,
    };
  }
  const slotOf = (label: string): number =>
    methods.includes(label) ? methods.indexOf(label) : Math.max(methods.length, palette.indexOf('#000000'));
  labels.sort((a, b) => slotOf(a) - slotOf(b));
  return { title, labels, slots: labels.map(slotOf), labelOf };
}

/** Gives each dimension that varies a channel: the preferred one if it fits, or else a free one, or the columns. */
export function chooseLayout(
  points: readonly Point[],
  x: SettingKey | undefined,
  prefer: PanelPlan['prefer'],
  methods: readonly string[],
): Layout {
  const waiting = new Set(activeDimensions(points, x));
  const assigned: Record<Channel, Dimension[]> = { colour: [], dash: [], column: [] };
  const room = { colour: palette.length, dash: x ? MOST_DASHES : 0, column: Infinity };
  const assign = (channel: Channel, dimension: Dimension | undefined, most = room[channel]): void => {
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
  if (!x && assigned.colour.length === 0) assigned.colour.push('method');

  const used = Object.entries(assigned).filter(([, dimensions]) => dimensions.length > 0);
  return Object.fromEntries(
    used.map(([channel, dimensions]) => [
      channel,
      guideOf(points, dimensions, channel === 'column', methods),
    ]),
  );
}
