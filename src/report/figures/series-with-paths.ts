import type { TopLevelSpec } from 'vega-lite';
import { formatCount } from '../../text/numbers.js';
import { palette } from '../render/theme.js';
import { lanePanels, type NamedPath } from './series/lanes.js';
import { dataLayer, dataNote, positionChannel, type LayerSpec } from './series/layers.js';
import { steps } from './series/thin.js';

const WIDTH = 760;
const MOST_GROUPS = 60;

/** A series with the paths decoded from it. */
export interface SeriesPlot {
  /** NaN is a gap. */
  readonly observations: Float64Array;
  readonly paths: readonly NamedPath[];
  /** The mean of each state. With these the paths lie over the data; without, each has a lane of its own below. */
  readonly means?: readonly number[];
  /** Stretches to name and to part by lines, such as chromosomes, each with its first position, counted from 0. */
  readonly groups?: readonly { readonly name: string; readonly start: number }[];
  readonly title?: string;
  readonly xTitle?: string;
  readonly yTitle?: string;
}

/** A line at the start of each group, and its name above where there is room. */
function groupLayers({ groups = [], observations }: SeriesPlot): unknown[] {
  if (groups.length < 2 || groups.length > MOST_GROUPS) return [];
  const values = groups.map(({ name, start }, i) => {
    const end = groups[i + 1]?.start ?? observations.length;
    const room = (WIDTH * (end - start)) / observations.length;
    return { k: start + 0.5, middle: (start + end + 1) / 2, name: room >= 6 * name.length ? name : '' };
  });
  return [
    { data: { values }, mark: { type: 'rule', color: '#bbbbbb' } },
    {
      data: { values },
      mark: { type: 'text', y: -7, fontSize: 9 },
      encoding: { x: { field: 'middle', type: 'quantitative' }, text: { field: 'name' } },
    },
  ];
}

/** Of several paths the first is drawn wide and light, so that it shows under those that agree with it. */
function pathLayers({ paths, observations }: SeriesPlot, means: readonly number[]): unknown[] {
  const span = { start: 0, end: observations.length };
  const lines = paths.map(({ name, path }) => {
    const { corners, averaged } = steps(path, means, span);
    return { name: averaged ? `${name}, mean per bin` : name, corners };
  });
  const colours =
    paths.length === 1 ? [palette[1]] : [palette[5], palette[1], palette[2], palette[3], 'black'];
  const scale = { domain: lines.map(({ name }) => name), range: colours };
  return lines.map(({ name, corners }, i) => ({
    data: { values: corners.map(([k, y]) => ({ k, y, method: name })) },
    mark: {
      type: 'line',
      interpolate: 'step-after',
      ...(i === 0 && paths.length > 1 && { strokeWidth: 7, strokeOpacity: 0.8 }),
    },
    encoding: {
      y: { field: 'y', type: 'quantitative' },
      color: { field: 'method', scale, legend: { title: 'Method', symbolStrokeWidth: 3 } },
    },
  }));
}

/** Figure 7, the array CGH data of section 5, and any other series with its paths. */
export function seriesWithPaths(plot: SeriesPlot): TopLevelSpec {
  const {
    observations,
    paths,
    means,
    title = formatCount(plot.observations.length, 'position'),
    xTitle = 'Position',
    yTitle = 'y',
  } = plot;
  const span = { start: 0, end: observations.length };
  if (means === undefined) {
    const highest = (path: ArrayLike<number>): number =>
      Uint8Array.from(path).reduce((a, b) => Math.max(a, b), 1);
    const states = 1 + Math.max(1, ...paths.map(({ path }) => highest(path)));
    const [top, ...lanes] = lanePanels({ observations, paths, states, xTitle, yTitle }, span, WIDTH, title);
    return {
      vconcat: [{ ...top, layer: [...groupLayers(plot), ...top.layer] } as LayerSpec, ...lanes],
      spacing: 6,
    };
  }
  return {
    title: { text: title, subtitle: dataNote(observations, span), anchor: 'start', frame: 'group' },
    width: WIDTH,
    height: 280,
    encoding: { x: positionChannel(span, xTitle) },
    layer: [...groupLayers(plot), dataLayer(observations, span, yTitle), ...pathLayers(plot, means)],
  } as TopLevelSpec;
}
