import type { MethodEntry, Setting } from '../../experiment/types.js';
import { meanWithError } from '../../statistics/mean-interval.js';
import { roundTo } from '../../text/numbers.js';
import { keysInUse, labelSetting, print } from '../labels.js';
import type { Study } from '../study.js';
import { arrange, type Legend, type Panel } from './arrange.js';
import { fitsScale, type NameAxis } from './axes.js';
import type { Figure } from './figure.js';

/** More colours than this are hard to tell apart among so many dots. */
const MOST_COLOURS = 6;

interface Dot {
  readonly method: string;
  readonly setting: string;
  readonly group: string;
  readonly ratio: number;
}

/** The methods that differ from the reference in nothing but their options. */
function variantsOf({ experiment, reference }: Study): string[] {
  const kind = ({ use, implementation, assume, assumption, fitted }: MethodEntry): string =>
    JSON.stringify([use, implementation, assume, assumption, fitted]);
  const base = experiment.methods.find(({ name }) => name === reference);
  return experiment.methods
    .filter((one) => base && one !== base && kind(one) === kind(base))
    .map(({ name }) => name);
}

/** The ratio of two methods' mean errors, over the replicates that both have. */
function errorRatio(study: Study, setting: Setting, method: string): number {
  const sources = [method, study.reference].map((name) => ({
    setting: setting.id,
    method: name,
    measure: 'd0',
  }));
  const [own, base] = study.paired(sources).values.map((values) => meanWithError(values).mean);
  return own / base;
}

function panel(title: string, dots: readonly Dot[], y: NameAxis, legend: Legend): Panel {
  const spec: Panel['spec'] = (across, up, encodeBy) => {
    const x = { ...across, field: 'ratio' };
    const encoding = {
      x,
      y: { ...up, field: 'method' },
      yOffset: {
        field: 'group',
        type: 'nominal',
        scale: { type: 'point', domain: legend.labels, padding: 1 },
      },
      color: encodeBy('colour', 'group', legend),
      shape: encodeBy('shape', 'group', legend),
      tooltip: ['method', 'setting', 'ratio'].map((field) => ({ field })),
    };
    const rule = {
      data: { values: [{ ratio: 1 }] },
      mark: { type: 'rule', color: '#444444' },
      encoding: { x },
    };
    return {
      layer: [
        rule,
        { data: { values: dots }, mark: { type: 'point', filled: true, size: 30, opacity: 0.8 }, encoding },
      ],
    };
  };
  // The axis always spans a factor of 2 each way, so that a small effect looks small.
  return { x: { title, scale: 'log', values: [0.5, 2, ...dots.map(({ ratio }) => ratio)] }, y, spec };
}

/** What each choice of options costs and gains against the reference method, setting by setting. */
export const tuning: Figure = {
  name: 'tuning',
  draw(study) {
    const { experiment } = study;
    const reference = print.method(study.reference);
    const variants = variantsOf(study);
    const count = (keys: readonly string[]): number =>
      new Set(experiment.settings.map((one) => labelSetting(one, keys))).size;
    const varied = keysInUse(experiment.settings).filter((key) => count([key]) > 1);
    const grouping: string[] = [];
    for (const key of varied.filter((one) => one !== 's' && one !== 'p')) {
      if (count([...grouping, key]) <= MOST_COLOURS) grouping.push(key);
    }
    const pairs = variants.flatMap((method) =>
      experiment.settings.flatMap((setting) => {
        const { count: replicates, q50 } = study.summary(setting, method, {
          measure: 'seconds',
          contrast: 'ratio',
        });
        const labels = {
          setting: labelSetting(setting, varied),
          group: labelSetting(setting, grouping) || 'setting',
        };
        return replicates > 0
          ? [{ method, labels, ratios: [q50.value, errorRatio(study, setting, method)] }]
          : [];
      }),
    );
    const titles = [`Time relative to ${reference}`, `Mean d₀ relative to ${reference}`];
    const sides = titles.map((title, side) => ({
      title,
      dots: pairs
        .map(({ method, labels, ratios }) => ({
          method: print.method(method),
          ...labels,
          ratio: roundTo(ratios[side]),
        }))
        .filter(({ ratio }) => fitsScale(ratio, 'log')),
    }));
    const drawn = sides.filter(({ dots }) => dots.length > 0);
    if (drawn.length === 0) return undefined;
    const leftOut = 2 * pairs.length - sides[0].dots.length - sides[1].dots.length;
    const names = { title: '', names: variants.map(print.method) };
    const legend = { title: '', labels: [...new Set(pairs.map(({ labels }) => labels.group))] };
    return {
      title: 'Tuning',
      caption:
        `Each variant against ${reference} on the same data sets, with a dot for each setting: the median ratio of ` +
        'their decoding times, and the ratio of their mean errors, on log scales. Left of the line the variant does better.' +
        (leftOut > 0 ? ` Dots left out because an error or a time is zero: ${leftOut}.` : ''),
      spec: (width) =>
        arrange([drawn.map(({ title, dots }) => panel(title, dots, names, legend))], [legend], width),
    };
  },
};
