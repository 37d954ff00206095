import type { Setting } from '../../experiment/types.js';
import { standardMeasures } from '../../measures/standard.js';
import { roundTo } from '../../text/numbers.js';
import { keysInUse, labelSetting, print } from '../labels.js';
import type { Study } from '../study.js';
import { groupBy } from '../sweeps.js';
import { arrange, type Panel } from './arrange.js';
import type { NumberAxis } from './axes.js';
import type { Figure } from './figure.js';

/** More replicates than this would hide each other as dots, and are counted in cells. */
const MOST_DOTS = 500;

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

/** A log axis over all dots, cut into equal cells whose number grows with that of the dots. */
function axisOf(dots: readonly Dot[], field: keyof Dot): NumberAxis & { cellOf(dot: Dot): number[] } {
  const values = dots.map((dot) => dot[field]).sort((a, b) => a - b);
  const [low, high] = [values[0] / 1.05, values[values.length - 1] * 1.05];
  const step = Math.log(high / low) / Math.round(2 * Math.cbrt(dots.length));
  const edge = (cell: number): number => roundTo(low * Math.exp(step * cell), 5);
  return {
    title: standardMeasures[field].title,
    scale: 'log',
    values: [low, high],
    cellOf: (dot) => [0, 1].map((side) => edge(Math.floor(Math.log(dot[field] / low) / step) + side)),
  };
}

function panelOf(dots: readonly Dot[]): Panel {
  const [x, y] = [axisOf(dots, 'd2'), axisOf(dots, 'seconds')];
  const cells = groupBy(dots, (dot) => String([x.cellOf(dot), y.cellOf(dot)])).map((own) => {
    const [[d2, right], [seconds, top]] = [x.cellOf(own[0]), y.cellOf(own[0])];
    return { d2, right, seconds, top, replicates: own.length };
  });
  const spec = (across: object, up: object): object => {
    const encoding = { x: { ...across, field: 'd2' }, y: { ...up, field: 'seconds' } };
    if (dots.length <= MOST_DOTS) {
      const values = dots.map(({ d2, seconds }) => ({ d2: roundTo(d2), seconds: roundTo(seconds) }));
      const tooltip = [{ field: 'd2' }, { field: 'seconds' }];
      return {
        data: { values },
        mark: { type: 'circle', size: 20, opacity: 0.6 },
        encoding: { ...encoding, tooltip },
      };
    }
    const count = { field: 'replicates', type: 'quantitative' };
    const color = { ...count, title: 'Replicates', scale: { scheme: 'blues', zero: true } };
    return {
      data: { values: cells },
      mark: 'rect',
      encoding: { ...encoding, x2: { field: 'right' }, y2: { field: 'top' }, color, tooltip: [count] },
    };
  };
  return { x, y, spec };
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
      `Decoding time of ${print.method(study.reference)} against its error d₂ at ${labelSetting(setting, keysInUse([setting]))}:`,
      `${dots.length} replicates, ${dots.length > MOST_DOTS ? 'counted in cells' : 'a dot each'}, on log scales.`,
      dots.length < all.length
        ? `Replicates left out because they are zero on a log axis: ${all.length - dots.length}.`
        : '',
    ];
    return {
      title: 'Time against error',
      caption: caption.filter(Boolean).join(' '),
      spec: (width) => arrange([[panelOf(dots)]], [], width, 0.8),
    };
  },
};
