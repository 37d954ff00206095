import { palette } from '../../render/theme.js';
import { dataLayer, dataNote, numberTable, positionChannel, stateChannel, type LayerSpec } from './layers.js';
import { binsOf, steps, type Span } from './thin.js';

/** A path under its name. States count from 0. */
export interface NamedPath {
  readonly name: string;
  readonly path: ArrayLike<number>;
}

export interface Lanes {
  readonly observations: Float64Array;
  readonly states: number;
  readonly paths: readonly NamedPath[];
  /** If given it has the first lane, and the others are shaded where they differ from it. */
  readonly truth?: ArrayLike<number>;
  readonly xTitle: string;
  readonly yTitle: string;
}

/** Shades each bin by the share of its positions that are wrong, and visibly even for a single one. */
function errorLayer(path: ArrayLike<number>, truth: ArrayLike<number>, span: Span): LayerSpec {
  const rows: number[][] = [];
  for (const { start, end } of binsOf(span)) {
    let wrong = 0;
    for (let k = start; k < end; k++) if (path[k] !== truth[k]) wrong++;
    if (wrong === 0) continue;
    const share = Math.ceil((10 * wrong) / (end - start)) / 10;
    const last = rows.at(-1);
    if (last?.[1] === start + 0.5 && last[2] === share) last[1] = end + 0.5;
    else rows.push([start + 0.5, end + 0.5, share]);
  }
  const opacity = {
    field: 'wrong',
    type: 'quantitative',
    scale: { domain: [0, 1], range: [0.15, 0.7] },
    legend: null,
  };
  return {
    data: numberTable(['k', 'end', 'wrong'], rows),
    layer: [{ mark: { type: 'rect', color: palette[4] }, encoding: { x2: { field: 'end' }, opacity } }],
  } as LayerSpec;
}

/** Panels to stack: the observations in `span`, and below them one lane for each path. */
export function lanePanels(lanes: Lanes, span: Span, width: number, title: string): LayerSpec[] {
  const { observations, states, truth, xTitle, yTitle } = lanes;
  const paths = truth ? [{ name: 'True path', path: truth }, ...lanes.paths] : lanes.paths;
  const levels = Array.from({ length: states }, (_, i) => i + 1);
  const top = {
    title: { text: title, subtitle: dataNote(observations, span), anchor: 'start', frame: 'group' },
    width,
    height: 150,
    encoding: { x: positionChannel(span, null) },
    layer: [dataLayer(observations, span, yTitle)],
  };
  const below = paths.map(({ name, path }, i) => {
    const { corners, averaged } = steps(path, levels, span);
    const line = {
      data: numberTable(['k', 'state'], corners),
      mark: {
        type: 'line',
        interpolate: 'step-after',
        strokeWidth: 1.2,
        color: path === truth ? 'black' : palette[0],
      },
      encoding: { y: stateChannel(states, averaged ? ['Mean', 'state'] : 'State') },
    };
    return {
      title: {
        text: name,
        anchor: 'start',
        frame: 'group',
        fontSize: 11,
        fontWeight: 'normal',
        offset: 2,
        limit: width,
      },
      width,
      height: Math.min(90, 30 + 8 * states),
      encoding: { x: positionChannel(span, i === paths.length - 1 ? xTitle : null) },
      layer: [...(truth && path !== truth ? [errorLayer(path, truth, span)] : []), line],
    };
  });
  return [top, ...below] as LayerSpec[];
}
