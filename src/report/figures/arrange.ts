// Sets a figure's panels, titles and legends in a given width. Text keeps its size, and panels shrink or wrap.
import { sum } from 'simple-statistics';
import type { TopLevelSpec } from 'vega-lite';
import { shorten, textWidth, wrapText } from '../render/font.js';
import { dashes, palette, shapes } from '../render/theme.js';
import { type Axis, fitAxis, type FittedAxis, LABEL_SIZE, labelled } from './axes.js';

const TITLE_SIZE = 11;
const LINE_HEIGHT = 13;
const MARGIN = 6;
/** Between two panels, and between a label and its panel. */
const GAP = 12;
const LABEL_GAP = 4;
const NARROWEST_PANEL = 78;
const WIDEST_PANEL = 480;
/** More lines of panels than this do not fit a page, so the panels shrink as far as they can. */
const MOST_LINES = 5;
const LONGEST_LEGEND_TITLE = 90;

export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  /** Neighbours that have the very same object share its labels. */
  readonly y: Axis;
  /** Its data and marks, given the encodings of the two axes, which lack only their field. */
  spec(x: object, y: object, encodeBy: EncodeBy): object;
}

export interface Legend {
  readonly title: string;
  readonly labels: readonly string[];
  /** For each label, which colour, shape or dash it takes. The labels take them in turn if left out. */
  readonly slots?: readonly number[];
}

const styles = {
  colour: { range: palette, symbolWidth: 14, legend: { symbolSize: 70, symbolStrokeWidth: 0 } },
  shape: { range: shapes, symbolWidth: 14, legend: { symbolSize: 70, symbolStrokeWidth: 0 } },
  dash: {
    range: dashes,
    symbolWidth: 30,
    legend: { symbolType: 'stroke', symbolSize: 500, symbolStrokeColor: '#333333' },
  },
};

/** The encoding of a field by colour, shape or dash. Those of one field share a legend. */
export type EncodeBy = (style: keyof typeof styles, field: string, legend: Legend) => object;

/** The widths of a legend's title and of each of its entries. */
function legendWidths({ title, labels }: Legend, symbolWidth: number): number[] {
  const entries = labels.map((label) => textWidth(label, LABEL_SIZE) + symbolWidth + GAP);
  return [Math.min(LONGEST_LEGEND_TITLE, textWidth(title, TITLE_SIZE)) + GAP, ...entries];
}

/** A legend stands in one line if that fits in `room`, and otherwise in as many columns as do. */
function encoder(room: number): EncodeBy {
  return (style, field, guide) => {
    const { title, labels, slots } = guide;
    const { range, symbolWidth, legend } = styles[style];
    const [head, ...entries] = legendWidths(guide, symbolWidth);
    const columns =
      head + sum(entries) <= room + GAP
        ? 0
        : Math.max(1, Math.floor((room + GAP - head) / Math.max(...entries)));
    const scale =
      style === 'colour' && labels.length > range.length
        ? { scheme: 'viridis' }
        : { range: labels.map((_, i) => range[(slots?.[i] ?? i) % range.length]) };
    return {
      field,
      type: 'nominal',
      title: shorten(title, TITLE_SIZE, LONGEST_LEGEND_TITLE) || null,
      scale: { domain: labels, ...scale },
      legend: {
        symbolOpacity: 1,
        columns,
        ...labelled(
          labels,
          labels.map((label) => shorten(label, LABEL_SIZE, room - head - symbolWidth)),
        ),
        ...legend,
      },
    };
  };
}

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Legends stand above the panels: side by side if they fit, and otherwise stacked. */
function legendConfig(legends: readonly Legend[], room: number): object {
  const isAbreast = sum(legends.flatMap((legend) => legendWidths(legend, styles.dash.symbolWidth))) <= room;
  return {
    orient: 'top',
    direction: 'horizontal',
    columnPadding: GAP,
    clipHeight: LINE_HEIGHT,
    titleOrient: 'left',
    titleFontWeight: 'normal',
    titleFontSize: TITLE_SIZE,
    titlePadding: GAP,
    labelFontSize: LABEL_SIZE,
    gradientLength: 120,
    layout: {
      top: { direction: isAbreast ? 'horizontal' : 'vertical', margin: isAbreast ? 2 * GAP : 3, offset: 8 },
    },
  };
}

type YAxis = FittedAxis & { readonly height: number; readonly hasLabels: boolean; readonly title: string[] };

interface Sizes {
  readonly panelWidth: number;
  /** By line and column. */
  readonly yAxes: readonly (readonly YAxis[])[];
  /** For each column, the room that its y axes take: for their labels, and in all. */
  readonly gutters: readonly { readonly labels: number; readonly all: number }[];
}

/** How large the panels can be when they stand in these lines. */
function measure(lines: readonly (readonly Panel[])[], width: number, aspect: number): Sizes {
  const columns = Math.max(...lines.map((line) => line.length));
  const heightOf = ({ y }: Panel, panelWidth: number): number =>
    'names' in y
      ? Math.max(52, 26 * y.names.length)
      : Math.round(Math.min(340 * aspect, Math.max(100, aspect * panelWidth)));
  const yAxisOf = (line: readonly Panel[], i: number, panelWidth: number): YAxis => {
    const { y } = line[i];
    const height = heightOf(line[i], panelWidth);
    const hasTitle = y.title !== '' && y.title !== line[i - 1]?.y.title;
    return {
      ...fitAxis(y, height, true),
      height,
      hasLabels: y !== line[i - 1]?.y,
      title: hasTitle ? wrapText(y.title, TITLE_SIZE, height) : [],
    };
  };
  // The labels depend on the panels' size, and that on the labels. Shrinking until it fits ends within a few steps.
  for (let panelWidth = Math.min(WIDEST_PANEL, Math.floor(width / columns) - GAP); ;) {
    const yAxes = lines.map((line) => line.map((_, i) => yAxisOf(line, i, panelWidth)));
    const gutters = Array.from({ length: columns }, (_, i) => {
      const own = yAxes.flatMap((line) => line[i] ?? []);
      const labels = Math.max(...own.map((axis) => (axis.hasLabels ? axis.labelWidth + LABEL_GAP : 0)));
      return {
        labels,
        all:
          labels +
          Math.max(...own.map(({ title }) => title.length && title.length * LINE_HEIGHT + LABEL_GAP)),
      };
    });
    const taken = gutters.reduce((total, { all }) => total + all + GAP, MARGIN);
    const room = Math.max(40, Math.floor((width - taken) / columns));
    if (room >= panelWidth) return { panelWidth, yAxes, gutters };
    panelWidth = room;
  }
}

/**
 * A figure of at most `width` pixels. Each strip of panels starts a new line, and wraps where it must.
 * @param aspect A panel's height over its width.
 */
export function arrange(
  strips: readonly (readonly Panel[])[],
  legends: readonly Legend[],
  width: number,
  aspect = 0.68,
): TopLevelSpec {
  const panels = strips.flat();
  const longest = Math.max(...strips.map((strip) => strip.length));
  const linesOf = (columns: number): Panel[][] => strips.flatMap((strip) => chunks(strip, columns));
  const fit = (least: number): Panel[][] => {
    const narrowest = Math.max(
      least,
      ...panels.map(({ x }) => ('names' in x ? LINE_HEIGHT * x.names.length : 0)),
    );
    let most = Math.max(1, Math.min(longest, Math.floor(width / narrowest)));
    while (most > 1 && measure(linesOf(most), width, aspect).panelWidth < narrowest) most--;
    // Five panels with room for four stand as three and two.
    return linesOf(Math.ceil(longest / Math.ceil(longest / most)));
  };
  const roomy = fit(NARROWEST_PANEL / 2 + width / 8);
  const lines = roomy.length > MOST_LINES ? fit(NARROWEST_PANEL) : roomy;
  const { panelWidth, yAxes, gutters } = measure(lines, width, aspect);

  const legendRoom = width - gutters[0].all - 2 * MARGIN;
  const sharesX = panels.every(({ x }) => x.title === panels[0].x.title);
  const panelSpec = (panel: Panel, line: number, column: number): object => {
    const x = fitAxis(panel.x, panelWidth, false);
    const y = yAxes[line][column];
    const isLowest = !lines.slice(line + 1).some((below) => below[column]);
    const xTitle =
      panel.x.title && (isLowest || !sharesX)
        ? wrapText(panel.x.title, TITLE_SIZE, panelWidth + GAP / 2)
        : null;
    const extent = gutters[column].labels;
    return {
      ...(panel.title && { title: { text: wrapText(panel.title, TITLE_SIZE, panelWidth + GAP / 2) } }),
      width: panelWidth,
      height: y.height,
      ...panel.spec(
        { type: x.type, scale: x.scale, axis: { ...x.axis, title: xTitle } },
        {
          type: y.type,
          scale: y.scale,
          axis: {
            ...y.axis,
            labels: y.hasLabels,
            title: y.title.length > 0 ? y.title : null,
            minExtent: extent,
            maxExtent: extent,
          },
        },
        encoder(legendRoom),
      ),
    };
  };
  const columns = gutters.length;
  // An empty view fills up a short line, so that one grid aligns all panels.
  const blank = {
    data: { values: [] },
    mark: 'rule',
    encoding: {},
    width: 1,
    height: 1,
    view: { stroke: null },
  };
  return {
    columns,
    concat: lines.flatMap((line, i) => [
      ...line.map((panel, column) => panelSpec(panel, i, column)),
      ...Array<object>(i < lines.length - 1 ? columns - line.length : 0).fill(blank),
    ]),
    align: 'each',
    spacing: { row: GAP, column: GAP - 8 },
    resolve: { scale: { color: 'shared', strokeDash: 'shared', shape: 'shared' } },
    config: {
      padding: MARGIN,
      title: {
        fontSize: TITLE_SIZE,
        lineHeight: LINE_HEIGHT,
        fontWeight: 'normal',
        frame: 'group',
        anchor: 'middle',
        offset: 4,
      },
      axis: {
        labelFontSize: LABEL_SIZE,
        labelPadding: LABEL_GAP,
        titleFontSize: TITLE_SIZE,
        titleLineHeight: LINE_HEIGHT,
        titlePadding: LABEL_GAP,
      },
      legend: legendConfig(legends, legendRoom),
    },
  } as TopLevelSpec;
}
