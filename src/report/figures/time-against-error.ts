import type { TopLevelSpec } from 'vega-lite';
import type { Setting } from '../../experiment/types.js';
import { standardMeasures } from '../../measures/standard.js';
import { roundTo } from '../../text/numbers.js';
import { labelSetting, tellingKeys } from '../labels.js';
import { type GridAxis, kernelDensity } from '../../statistics/density.js';
import type { Study } from '../study.js';
import type { Figure } from './figure.js';
import { labelExpr, logTicks } from './ticks.js';

const CELLS = 64;
const SHADES = 12;
/** Up to this many replicates are drawn as dots too, since a density of few points says little. */
const MOST_DOTS = 99;

interface Dot {
  readonly replicate: number;
  readonly d2: number;
  readonly seconds: number;
}

/** How far a setting is from the one that the paper shows. */
function distanceFromPaper({ n, m, s, sigma, nu }: Setting): number {
  const ratios = [n / 1_000_001, m / 3, s / 101, sigma ?? 1, nu];
  return ratios.reduce((sum, ratio) => sum + Math.abs(Math.log(ratio)), 0);
}

function dotsOf(study: Study, setting: Setting): Dot[] {
  const [times, errors] = ['seconds', 'd2'].map(
    (measure) => study.sample(setting, study.reference, { measure }).values,
  );
  const dots = Array.from(times, (seconds, r) => ({ replicate: r + 1, d2: errors[r], seconds }));
  return dots.filter(({ seconds }) => !Number.isNaN(seconds));
}

const isPositive = ({ d2, seconds }: Dot): boolean => d2 > 0 && seconds > 0;

/** The density in `SHADES` steps, as runs of equal cells along each row of the grid. The lowest shade is left out. */
function runsOf(
  density: readonly Float64Array[],
  peak: number,
): Record<'row' | 'from' | 'to' | 'density', number[]> {
  const runs: ReturnType<typeof runsOf> = { row: [], from: [], to: [], density: [] };
  density.forEach((cells, row) => {
    const shades = cells.map((value) => Math.round((SHADES * value) / peak));
    for (let from = 0, to = 1; from < CELLS; to++) {
      if (shades[to] === shades[from]) continue;
      if (shades[from] > 0) {
        runs.row.push(row);
        runs.from.push(from);
        runs.to.push(to);
        runs.density.push(roundTo((shades[from] * peak) / SHADES));
      }
      from = to;
    }
  });
  return runs;
}

function heatMap(dots: readonly Dot[]): TopLevelSpec {
  const logs = (field: 'd2' | 'seconds'): number[] => dots.map((dot) => Math.log10(dot[field]));
  const { x, y, density } = kernelDensity(logs('d2'), logs('seconds'), CELLS);
  const peak = Math.max(...density.map((cells) => Math.max(...cells)));
  const edge = ({ start, step }: GridAxis, cell: string): string => `pow(10, ${start} + ${step} * (${cell}))`;
  const position = (field: 'd2' | 'seconds', { start, step }: GridAxis): object => {
    const domain = [10 ** start, 10 ** (start + CELLS * step)];
    const axis = { labelExpr, values: logTicks(domain, 7), grid: false, ticks: true };
    return {
      field,
      type: 'quantitative',
      title: standardMeasures[field].title,
      scale: { type: 'log', domain, nice: false },
      axis,
    };
  };
  const encoding = { x: position('d2', x), y: position('seconds', y) };
  const shading = {
    data: { values: [runsOf(density, peak)] },
    transform: [
      { flatten: ['row', 'from', 'to', 'density'] },
      { calculate: edge(x, 'datum.from'), as: 'd2' },
      { calculate: edge(x, 'datum.to'), as: 'right' },
      { calculate: edge(y, 'datum.row'), as: 'seconds' },
      { calculate: edge(y, 'datum.row + 1'), as: 'top' },
    ],
    mark: 'rect',
    encoding: {
      ...encoding,
      x2: { field: 'right' },
      y2: { field: 'top' },
      color: {
        field: 'density',
        type: 'quantitative',
        title: 'Density',
        scale: { domain: [0, peak], range: ['#ffffff', '#9ecae1', '#2b7bba', '#08306b'], interpolate: 'rgb' },
      },
      tooltip: dots.length > MOST_DOTS ? [{ field: 'density' }] : undefined,
    },
  };
  const scatter = {
    data: { values: dots.map((dot) => ({ ...dot, d2: roundTo(dot.d2), seconds: roundTo(dot.seconds) })) },
    mark: { type: 'circle', color: '#d55e00', size: 16, opacity: 1 },
    encoding: { ...encoding, tooltip: ['replicate', 'd2', 'seconds'].map((field) => ({ field })) },
  };
  const layer = dots.length > MOST_DOTS ? [shading] : [shading, scatter];
  return { width: 6 * CELLS, height: 6 * CELLS, layer } as TopLevelSpec;
}

/** The paper's heat map of time against error, in its setting or the nearest that has errors to show. */
export const timeAgainstError: Figure = {
  name: 'time-against-error',
  draw(study) {
    const { settings } = study.experiment;
    const setting = settings
      .toSorted((a, b) => distanceFromPaper(a) - distanceFromPaper(b))
      .find((one) => dotsOf(study, one).filter(isPositive).length > 1);
    if (!setting) return undefined;
    const all = dotsOf(study, setting);
    const dots = all.filter(isPositive);
    const caption = [
      `Decoding time of ${study.reference} against its error d₂ at ${labelSetting(setting, tellingKeys([setting]))}:`,
      `a Gaussian kernel density of ${dots.length} replicates, on log scales.`,
      dots.length > MOST_DOTS ? 'The axes span the central 98% of each.' : 'The dots are the replicates.',
      dots.length < all.length
        ? `Replicates left out because they are zero on a log axis: ${all.length - dots.length}.`
        : '',
    ];
    return { title: 'Time against error', caption: caption.filter(Boolean).join(' '), spec: heatMap(dots) };
  },
};
