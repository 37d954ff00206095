import type { Config } from 'vega-lite';

/**
 * Colours that stay distinct under the common kinds of colour blindness: six of Okabe and Ito's palette and black,
 * then five of Paul Tol's muted one. Give a second cue too, such as a shape, for print without colour.
 */
export const palette = [
  ...['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'],
  ...['#882255', '#999933', '#332288', '#44aa99', '#888888'],
];

/** Dash patterns, the solid line first. */
export const dashes = [
  [1, 0],
  [6, 3],
  [2, 2],
  [8, 3, 2, 3],
  [12, 4],
  [1, 4],
  [4, 2, 1, 2, 1, 2],
  [4, 6],
];

export const shapes = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'cross',
  'triangle-down',
  'triangle-left',
  'triangle-right',
];

/** The PNG is drawn in the first of these, which the package brings along. */
const fontFamily = 'DejaVu Sans, Verdana, sans-serif';

/** The look that all figures share. A spec's own `config` wins over it. */
export const theme: Config = {
  font: fontFamily,
  aria: false, // A label on every mark would double the file. The page gives each figure one.
  background: 'white',
  padding: 10,
  view: { stroke: '#999999', continuousWidth: 320, continuousHeight: 220 },
  range: { category: palette, heatmap: { scheme: 'viridis' }, ramp: { scheme: 'viridis' } },
  mark: { color: palette[0] },
  line: { strokeWidth: 1.6, strokeJoin: 'round' },
  axis: {
    gridColor: '#ebebeb',
    domain: false,
    ticks: false,
    labelPadding: 5,
    titleFontSize: 12,
    titleFontWeight: 'normal',
  },
  header: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal' },
  legend: { labelFontSize: 11, titleFontSize: 12, labelLimit: 260 },
  title: { fontSize: 13 },
};
