import type { TopLevelSpec } from 'vega-lite';
import type { Setting } from '../../experiment/types.js';
import { standardMeasures } from '../../measures/standard.js';
import { roundTo } from '../../text/numbers.js';
import { labelSetting, tellingKeys } from '../labels.js';
import type { Study } from '../study.js';
import type { Figure } from './figure.js';
import { labelExpr, logTicks } from './ticks.js';

/** More replicates than this would hide each other as dots, and are counted in cells. */
const MOST_DOTS = 500;
const CELLS = 30;

type Dot = Readonly<Record<'d2' | 'seconds', number>>;

/** How far a setting is from the one that the paper shows. */
function distanceFromPaper({ n, m, s, sigma, nu }: Setting): number {
  const ratios = [n / 1_000_001, m / 3, s / 101, sigma ?? 1, nu];
  return ratios.reduce((sum, ratio) => sum + Math.abs(Math.log(ratio)), 0);
}

function dotsOf(study: Study, { id }: Setting): Dot[] {
  const sources = ['d2', 'seconds'].map((measure) => ({ setting: id, method: study.reference, measure }));
  const [errors, times] = study.paired(sources).values;
  return Array.from(errors, (d2, r) => ({ d2, seconds: times[r] }));
}

const isPositive = ({ d2, seconds }: Dot): boolean => d2 > 0 && seconds > 0;

/** A log axis over all dots, cut into `CELLS` equal cells. */
function axisOf(dots: readonly Dot[], field: keyof Dot): { encoding: object; cellOf(dot: Dot): number[] } {
  const values = dots.map((dot) => dot[field]).sort((a, b) => a - b);
  const [low, high] = [values[0] / 1.05, values[values.length - 1] * 1.05];
  const step = Math.log(high / low) / CELLS;
  const scale = { type: 'log', domain: [low, high], nice: false };
  const axis = { labelExpr, values: logTicks([low, high], 7) };
  return {
    encoding: { field, type: 'quantitative', title: standardMeasures[field].title, scale, axis },
    cellOf: (dot) =>
      [0, 1].map((edge) =>
        roundTo(low * Math.exp(step * (Math.floor(Math.log(dot[field] / low) / step) + edge)), 5),
      ),
  };
}

function plot(dots: readonly Dot[]): object {
  const [x, y] = [axisOf(dots, 'd2'), axisOf(dots, 'seconds')];
  const encoding = { x: x.encoding, y: y.encoding, tooltip: [{ field: 'd2' }, { field: 'seconds' }] };
  if (dots.length <= MOST_DOTS) {
    const values = dots.map(({ d2, seconds }) => ({ d2: roundTo(d2), seconds: roundTo(seconds) }));
    return { data: { values }, mark: { type: 'circle', size: 20, opacity: 0.6 }, encoding };
  }
  const cells = new Map<string, Dot & { right: number; top: number; replicates: number }>();
  for (const dot of dots) {
    const [[d2, right], [seconds, top]] = [x.cellOf(dot), y.cellOf(dot)];
    const key = `${d2} ${seconds}`;
    cells.set(key, { d2, right, seconds, top, replicates: (cells.get(key)?.replicates ?? 0) + 1 });
  }
  const count = { field: 'replicates', type: 'quantitative' };
  const color = { ...count, title: 'Replicates', scale: { scheme: 'blues', zero: true } };
  return {
    data: { values: [...cells.values()] },
    mark: 'rect',
    encoding: { ...encoding, x2: { field: 'right' }, y2: { field: 'top' }, color, tooltip: [count] },
  };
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
      `${dots.length} replicates, ${dots.length > MOST_DOTS ? 'counted in cells' : 'a dot each'}, on log scales.`,
      dots.length < all.length
        ? `Replicates left out because they are zero on a log axis: ${all.length - dots.length}.`
        : '',
    ];
    return {
      title: 'Time against error',
      caption: caption.filter(Boolean).join(' '),
      spec: { width: 384, height: 384, ...plot(dots) } as TopLevelSpec,
    };
  },
};
