import type { TopLevelSpec } from 'vega-lite';
import { settingKeys } from '../../experiment/keys.js';
import type { MethodEntry, Setting } from '../../experiment/types.js';
import { meanWithError } from '../../statistics/mean-interval.js';
import { roundTo } from '../../text/numbers.js';
import { labelSetting, type SettingKey } from '../labels.js';
import type { Study } from '../study.js';
import type { Figure } from './figure.js';
import { fitsScale } from './panels/lines.js';
import { labelExpr, logTicks } from './ticks.js';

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
  const kind = ({ use, implementation, assume }: MethodEntry): string =>
    JSON.stringify([use, implementation, assume]);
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

function panel(title: string, dots: readonly Dot[], variants: readonly string[], isFirst: boolean): object {
  // The axis always spans a factor of 2 each way, so that a small effect looks small.
  const ratios = [0.5, 2, ...dots.map(({ ratio }) => ratio)];
  const domain = [Math.min, Math.max].map((pick) => ratios.reduce((a, b) => pick(a, b)));
  const x = {
    type: 'quantitative',
    title,
    scale: { type: 'log', domain, nice: false, padding: 10 },
    axis: { labelExpr, values: logTicks(domain, 8), labelFlush: false },
  };
  const axis = { labels: isFirst, ticks: false, grid: true, tickBand: 'extent', labelPadding: 6 };
  const encoding = {
    x: { field: 'ratio', ...x },
    y: {
      field: 'method',
      type: 'nominal',
      title: null,
      scale: { type: 'band', domain: variants, padding: 0 },
      axis,
    },
    yOffset: { field: 'group', type: 'nominal', sort: null, scale: { type: 'point', padding: 1 } },
    color: { field: 'group', type: 'nominal', sort: null, title: null },
    tooltip: ['method', 'setting', 'ratio'].map((field) => ({ field })),
  };
  const layer = [
    {
      data: { values: [{ ratio: 1 }] },
      mark: { type: 'rule', color: '#444444' },
      encoding: { x: encoding.x },
    },
    { data: { values: dots }, mark: { type: 'circle', size: 36, opacity: 0.8 }, encoding },
  ];
  return { width: 320, height: 40 * variants.length, layer };
}

/** What each choice of options costs and gains against the reference method, setting by setting. */
export const tuning: Figure = {
  name: 'tuning',
  draw(study) {
    const { reference, experiment } = study;
    const variants = variantsOf(study);
    const count = (keys: readonly SettingKey[]): number =>
      new Set(experiment.settings.map((one) => labelSetting(one, keys))).size;
    const varied = settingKeys.filter((key) => count([key]) > 1);
    const grouping: SettingKey[] = [];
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
        .map(({ method, labels, ratios }) => ({ method, ...labels, ratio: roundTo(ratios[side]) }))
        .filter(({ ratio }) => fitsScale(ratio, 'log')),
    }));
    const drawn = sides.filter(({ dots }) => dots.length > 0);
    if (drawn.length === 0) return undefined;
    const leftOut = 2 * pairs.length - sides[0].dots.length - sides[1].dots.length;
    return {
      title: 'Tuning',
      caption:
        `Each variant against ${reference} on the same data sets, with a dot for each setting: the median ratio of ` +
        'their decoding times, and the ratio of their mean errors, on log scales. Left of the line the variant does better.' +
        (leftOut > 0 ? ` Dots left out because an error or a time is zero: ${leftOut}.` : ''),
      spec: {
        hconcat: drawn.map(({ title, dots }, i) => panel(title, dots, variants, i === 0)),
      } as TopLevelSpec,
    };
  },
};
