import type { TopLevelSpec } from 'vega-lite';
import { TOTAL_TIME } from '../../measures/table.js';
import type { Setting } from '../../experiment/types.js';
import { roundTo } from '../../text/numbers.js';
import { labelSetting, tellingKeys } from '../labels.js';
import type { Study } from '../study.js';
import type { Figure } from './figure.js';
import { selectPoints, settingsOf } from './panels/select.js';
import { labelExpr, logTicks } from './ticks.js';

const COLUMNS = 4;
const MOST_ROWS = 6;

/** Up to `count` of the items, evenly spaced, with the first and the last. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const picks = Array.from({ length: count }, (_, i) => Math.round((i * (items.length - 1)) / (count - 1)));
  return items.filter((_, i) => picks.includes(i));
}

function distinct<Value>(settings: readonly Setting[], of: (setting: Setting) => Value): Setting[][] {
  return [...new Set(settings.map(of))].map((value) => settings.filter((one) => of(one) === value));
}

/** A row of settings for the fewest and the most states of each scenario, at its largest n and σ. */
function chooseRows(study: Study): Setting[][] {
  const { points } = selectPoints(study, {
    rows: [{ title: '', quantity: { measure: 'd0' }, scale: 'log' }],
    only: { nu: 'smallest', n: 'largest', sigma: 'largest' },
    prefer: {},
  });
  const erring = new Set(settingsOf(points.filter(({ summary }) => summary.mean > 0)));
  const settings = study.experiment.settings.filter((one) => erring.has(one));
  return distinct(settings, ({ scenario }) => scenario)
    .flatMap((scenario) =>
      spread(
        distinct(scenario, ({ m }) => m),
        2,
      ),
    )
    .map((row) => spread(row, COLUMNS))
    .slice(0, MOST_ROWS);
}

function dotsOf(study: Study, setting: Setting): Record<string, string | number>[] {
  return setting.methods.flatMap((method) => {
    const [error, decoding, total] = ['d0', 'seconds', TOTAL_TIME].map((measure) =>
      study.summary(setting, method, { measure }),
    );
    if (error.count === 0) return [];
    const margin = error.standardError || 0;
    const numbers = {
      d0: error.mean,
      // One error among many zeros has a standard error as large as its mean, which a log axis cannot show.
      from: Math.max(error.mean - margin, error.mean / 10),
      to: error.mean + margin,
      decoding: decoding.q50.value,
      total: total.q50.value,
    };
    const rounded = Object.entries(numbers).map(([field, value]) => [field, roundTo(value)]);
    return [{ method, replicates: error.count, ...Object.fromEntries(rounded) }];
  });
}

function panel(
  title: string[],
  dots: ReturnType<typeof dotsOf>,
  methods: readonly string[],
  isFirst: boolean,
): object {
  const axis = (fields: readonly string[], label: string | null, minExtent = 0): object => {
    const values = dots.flatMap((dot) => fields.map((field) => Number(dot[field])));
    // At least a factor of 6, so that a difference of a few percent does not fill the panel.
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const domain = [Math.min(low, Math.sqrt(low * high) / 2.5), Math.max(high, Math.sqrt(low * high) * 2.5)];
    return {
      type: 'quantitative',
      title: label,
      scale: { type: 'log', domain, nice: false, padding: 10 },
      axis: { labelExpr, values: logTicks(domain, 4), labelFlush: false, labelOverlap: true, minExtent },
    };
  };
  const [x, y] = [
    axis(['decoding', 'total'], 'Time (s)'),
    axis(['from', 'to'], isFirst ? 'Mean d₀' : null, 42),
  ];
  const guide = { field: 'method', type: 'nominal', title: 'Method', scale: { domain: methods } };
  const at = (across: string, up: string): object => ({
    x: { field: across, ...x },
    y: { field: up, ...y },
    color: guide,
  });
  const titles = { d0: 'mean d₀', decoding: 'decoding (s)', total: 'with preparation (s)' };
  const tooltip = Object.entries({ method: 'method', ...titles, replicates: 'replicates' }).map(
    ([field, name]) => ({
      field,
      title: name,
    }),
  );
  return {
    title: { text: title, fontSize: 11, fontWeight: 'normal' },
    width: 190,
    height: 130,
    data: { values: dots },
    layer: [
      { mark: { type: 'rule', opacity: 0.6 }, encoding: { ...at('decoding', 'd0'), x2: { field: 'total' } } },
      { mark: 'rule', encoding: { ...at('decoding', 'from'), y2: { field: 'to' } } },
      {
        mark: { type: 'point', filled: true, size: 60, opacity: 0.9 },
        encoding: { ...at('decoding', 'd0'), shape: guide, tooltip },
      },
    ],
  };
}

/** Every method's error against its time, in a few settings from across the grid. */
export const tradeOff: Figure = {
  name: 'trade-off',
  draw(study) {
    if (study.methods.length < 2) return undefined;
    const rows = chooseRows(study).map((row) =>
      row.map((setting) => {
        const all = dotsOf(study, setting);
        const dots = all.filter(({ d0, decoding }) => Number(d0) > 0 && Number(decoding) > 0);
        return { setting, dots, leftOut: all.length - dots.length };
      }),
    );
    const cells = rows.flat();
    if (!cells.some(({ dots }) => dots.length > 1)) return undefined;
    const keys = tellingKeys(cells.map(({ setting }) => setting)).filter((key) => key !== 'p');
    const lines = [keys.slice(0, keys.indexOf('n') + 1), keys.slice(keys.indexOf('n') + 1)];
    const vconcat = rows.map((row) => ({
      hconcat: row.map(({ setting, dots }, i) =>
        panel(
          lines.map((line) => labelSetting(setting, line)),
          dots,
          study.methods,
          i === 0,
        ),
      ),
    }));
    const leftOut = cells.reduce((sum, cell) => sum + cell.leftOut, 0);
    const machines = cells.flatMap(({ setting }) =>
      setting.methods.flatMap(
        (method) => study.summary(setting, method, { measure: 'seconds' }).machine ?? [],
      ),
    );
    const caption = [
      `Mean misclassification rate, ± its standard error (cut at a tenth of the mean), against median decoding time, in ${cells.length} of the`,
      `${study.experiment.settings.length} settings, on log scales. Down and to the left is better.`,
      'The line to the right of a point ends at the time with preparation.',
      leftOut > 0 && `Points left out because the method made no error: ${leftOut}.`,
      new Set(machines).size > 1 && 'The points were timed on different machines; the tables say which.',
    ];
    return {
      title: 'Error against time, by method',
      caption: caption.filter(Boolean).join(' '),
      spec: { vconcat, resolve: { scale: { color: 'shared', shape: 'shared' } } } as TopLevelSpec,
    };
  },
};
