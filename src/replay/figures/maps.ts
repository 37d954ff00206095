import type { TopLevelSpec } from 'vega-lite';
import { LEAST_GAIN } from '../../decoders/qats/textbook.js';
import { formatCount, formatNumber, roundTo } from '../../text/numbers.js';
import { palette } from '../../report/render/theme.js';
import { numberTable, positionChannel } from '../../report/figures/series/layers.js';
import { globalMaxima, localMaxima, type Maps } from '../maps.js';
import type { Search } from '../trace-qats.js';

const SIZE = 340;
/** H³ is drawn in at most this many cells a side, each the highest of its points, and in this many shades. */
const CELLS = 110;
const SHADES = 20;
const TRUE_CHANGE = 'True change point';

/** A kind of point to mark on the maps, each with one change point (H²) or two (H³). */
interface Marks {
  readonly name: string;
  readonly points: readonly (readonly number[])[];
}

/** H³ as rectangles [k₁ from, to, k₂ from, to, score]. Neighbours of one shade are joined, which keeps files small. */
function heatRows({ window: { start }, two: { length }, three }: Maps): number[][] {
  const side = Math.ceil(length / CELLS);
  const count = Math.ceil(length / side);
  const cells = new Float64Array(count * count).fill(-Infinity);
  three.forEach((score, index) => {
    const cell = Math.floor(index / length / side) * count + Math.floor((index % length) / side);
    if (score > cells[cell]) cells[cell] = score;
  });
  const finite = cells.filter(Number.isFinite);
  const shade = (Math.max(...finite) - Math.min(...finite)) / SHADES || 1;
  const edge = (cell: number): number => start + Math.min(length, cell * side) + 0.5;
  const rows: number[][] = [];
  cells.forEach((score, cell) => {
    if (score === -Infinity) return;
    const [i, j, level] = [
      Math.floor(cell / count),
      cell % count,
      roundTo(Math.round(score / shade) * shade),
    ];
    const last = rows.at(-1);
    if (last?.[0] === edge(i) && last[3] === edge(j) && last[4] === level) last[3] = edge(j + 1);
    else rows.push([edge(i), edge(i + 1), edge(j), edge(j + 1), level]);
  });
  return rows;
}

/** H² as a curve and H³ as a heat map, with the true change points and some kinds of marked points. */
function mapPanels(
  maps: Maps,
  marks: readonly Marks[],
  title: string,
  about: readonly string[],
): TopLevelSpec {
  const { window, two, three, changes, areGains } = maps;
  const blanks = [two, three].some((map) => map.includes(-Infinity))
    ? ['Blank: no possible path has these change points']
    : [];
  const domain = marks.map(({ name }) => name);
  const legend = { title: null, orient: 'bottom' };
  const isCrowded = marks.some(({ points }) => points.length > 4);
  const marked = (size: number): object[] =>
    marks.map(({ name, points }, kind) => ({
      data: {
        values: points
          .filter((point) => point.length === size)
          .map(([k, k2]) => ({
            kind: name,
            k: k + 1,
            y: size === 1 ? roundTo(two[k - window.start], 8) : k2 + 1,
          })),
      },
      mark: {
        type: 'point',
        opacity: 1,
        stroke: 'black',
        strokeWidth: 0.8,
        size: isCrowded ? 36 : kind === 0 ? 190 : 80,
      },
      encoding: {
        y: { field: 'y', type: 'quantitative' },
        fill: {
          field: 'kind',
          scale: { domain, range: [marks.length > 1 ? 'white' : palette[1], palette[1]] },
          legend,
        },
        shape: { field: 'kind', scale: { domain, range: ['circle', 'triangle'] }, legend },
      },
    }));
  const rules = (encoding: object): object => ({
    data: { values: changes.map((k) => ({ k: k + 1, line: TRUE_CHANGE })) },
    mark: { type: 'rule', color: 'black', strokeWidth: 0.8 },
    encoding: { ...encoding, strokeDash: { field: 'line', scale: { range: [[4, 3]] }, legend } },
  });
  const curve = Array.from(two, (score, i) => [
    window.start + i + 1,
    Number.isFinite(score) ? roundTo(score, 8) : NaN,
  ]);
  const left = {
    title: 'Two segments: H²',
    encoding: { x: positionChannel(window, 'Change point k') },
    layer: [
      rules({}),
      {
        data: numberTable(['k', 'y'], curve),
        mark: 'line',
        encoding: {
          y: {
            field: 'y',
            type: 'quantitative',
            scale: { zero: false, padding: 12 },
            title: areGains ? 'Gain over the best constant path' : 'Score, up to a constant',
          },
        },
      },
      ...marked(1),
    ],
  };
  const y = { ...positionChannel(window, 'Second change point k₂'), field: 'y' };
  const color = {
    field: 'gain',
    type: 'quantitative',
    title: areGains ? 'Gain' : 'Score',
    scale: { range: ['#2a6aa5', '#7fc8d8', '#ffe94d'], interpolate: 'lab' },
  };
  const right = {
    title: 'Three segments: H³',
    encoding: { x: positionChannel(window, 'First change point k₁') },
    layer: [
      {
        data: numberTable(['k', 'kEnd', 'y', 'yEnd', 'gain'], heatRows(maps)),
        // The overlap hides the seams between neighbours.
        mark: { type: 'rect', x2Offset: 0.6, y2Offset: -0.6 },
        encoding: { x2: { field: 'kEnd' }, y, y2: { field: 'yEnd' }, color },
      },
      rules({}),
      rules({ x: { value: 0 }, x2: { value: SIZE }, y: { field: 'k', type: 'quantitative' } }),
      ...marked(2),
    ],
  };
  return {
    title: { text: title, subtitle: [...about, ...blanks], anchor: 'start', offset: 12 },
    hconcat: [left, right].map((panel) => ({ ...panel, width: SIZE, height: SIZE })),
  } as TopLevelSpec;
}

const positions = ({ start, end }: Maps['window']): string =>
  end - start === 1
    ? `position ${formatCount(end)}`
    : `positions ${formatCount(start + 1)} to ${formatCount(end)}`;

/** Whether it was the searches that missed a segment, or the score that they climb. */
function explanation({ maps, found, overlooked }: Search): string[] {
  if (!overlooked) return [];
  const segment = `It overlooks the true segment in state ${overlooked.state + 1} at ${positions(overlooked)}.`;
  if (!maps.areGains) return [segment];
  const highest = (most: number, gain: number): number => (gain > most ? gain : most);
  const best = maps.three.reduce(highest, maps.two.reduce(highest, -Infinity));
  const reached = formatNumber(Math.max(...found.map(({ gain }) => gain)));
  return [
    segment,
    best > LEAST_GAIN
      ? `A split would gain ${formatNumber(best)}, but the searches end at a gain of ${reached}, so the window stays whole.`
      : 'No split on these maps gains over a constant path, so a better search would not find it here.',
  ];
}

/** Figure 9: H² and H³ on one window, with their highest points and what the searches found (section 2.2). */
export function searchMaps(search: Search, about: string): TopLevelSpec {
  const { stage, window, maps, found } = search;
  const isPart = maps.two.length < window.end - window.start;
  const isShown = (k: number): boolean => k > maps.window.start && k < maps.window.end;
  const points = found.map(({ cuts }) => cuts).filter((cuts) => cuts.every(isShown));
  const marks = [
    { name: isPart ? 'Highest point shown' : 'Global maximum', points: globalMaxima(maps) },
    ...(points.length > 0 ? [{ name: 'Found by the search', points }] : []),
  ];
  const ends = found.map(({ cuts }) => cuts.map((k) => formatCount(k + 1)).join(' and ')).join(', and at ');
  const part = isPart ? [`Only ${positions(maps.window)} are shown. The searches end at ${ends}.`] : [];
  const title = `What QATS searches in stage ${stage}, ${positions(window)}`;
  return mapPanels(maps, marks, title, [about, ...explanation(search), ...part]);
}

/** Figure 10: the local maxima of H² and H³ on a series without noise (section 3.1). */
export function localMaximaMaps(noiseless: Maps, about: string): TopLevelSpec {
  // A flat stretch is all maxima. One mark in each cell of a fine grid shows as much as all of them would.
  const cell = Math.ceil(noiseless.two.length / 150);
  const byCell = new Map(
    localMaxima(noiseless).map((point) => [point.map((k) => Math.floor(k / cell)).join(), point]),
  );
  return mapPanels(
    noiseless,
    [{ name: 'Local maximum', points: [...byCell.values()] }],
    'Local maxima of H² and H³ with the noise taken out',
    [about],
  );
}
