import { TOTAL_TIME } from '../../measures/table.js';
import type { Setting } from '../../experiment/types.js';
import { roundTo } from '../../text/numbers.js';
import { keysInUse, labelSetting, print } from '../labels.js';
import type { Study } from '../study.js';
import { groupBy, valuesOfKey } from '../sweeps.js';
import { arrange, type Legend, type Panel } from './arrange.js';
import type { NumberAxis } from './axes.js';
import type { Figure } from './figure.js';
import { selectPoints, settingsOf } from './panels/select.js';

const COLUMNS = 4;
const MOST_ROWS = 4;

/** Up to `count` of the items, evenly spaced, with the first and the last. */
function spread<Item>(items: readonly Item[], count: number): Item[] {
  const picks = Array.from({ length: count }, (_, i) => Math.round((i * (items.length - 1)) / (count - 1)));
  return items.filter((_, i) => picks.includes(i));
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
  return groupBy(settings, ({ scenario }) => scenario)
    .flatMap((scenario) =>
      spread(
        groupBy(scenario, ({ m }) => m),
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
    return [{ method: print.method(method), replicates: error.count, ...Object.fromEntries(rounded) }];
  });
}

function panel(title: string, dots: ReturnType<typeof dotsOf>, legend: Legend): Panel {
  const axis = (fields: readonly string[], label: string): NumberAxis => {
    const values = dots.flatMap((dot) => fields.map((field) => Number(dot[field])));
    // At least a factor of 6, so that a difference of a few percent does not fill the panel.
    const middle = Math.sqrt(Math.min(...values) * Math.max(...values));
    return { title: label, scale: 'log', values: [...values, middle / 2.5, middle * 2.5] };
  };
  const titles = {
    method: 'method',
    d0: 'mean d₀',
    decoding: 'decoding (s)',
    total: 'with preparation (s)',
    replicates: 'replicates',
  };
  const tooltip = Object.entries(titles).map(([field, name]) => ({ field, title: name }));
  const spec: Panel['spec'] = (x, y, encodeBy) => ({
    data: { values: dots },
    encoding: {
      x: { ...x, field: 'decoding' },
      y: { ...y, field: 'd0' },
      color: encodeBy('colour', 'method', legend),
    },
    layer: [
      { mark: { type: 'rule', opacity: 0.6 }, encoding: { x2: { field: 'total' } } },
      { mark: 'rule', encoding: { y: { ...y, field: 'from' }, y2: { field: 'to' } } },
      {
        mark: { type: 'point', filled: true, size: 50, opacity: 0.9 },
        encoding: { shape: encodeBy('shape', 'method', legend), tooltip },
      },
    ],
  });
  return { title, x: axis(['decoding', 'total'], 'Time (s)'), y: axis(['from', 'to'], 'Mean d₀'), spec };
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
    const shown = settingsOf(cells);
    const keys = keysInUse(shown).filter((key) => key !== 'p');
    const varied = keys.filter((key) => valuesOfKey(shown, key).length > 1);
    const fixed = labelSetting(
      shown[0],
      keys.filter((key) => !varied.includes(key)),
    );
    const legend = { title: 'Method', labels: study.methods.map(print.method) };
    const strips = rows.map((row) =>
      row.flatMap(({ setting, dots }) =>
        dots.length > 0 ? panel(labelSetting(setting, varied), dots, legend) : [],
      ),
    );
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
      fixed && `Shown for ${fixed}.`,
      leftOut > 0 && `Points left out because the method made no error: ${leftOut}.`,
      new Set(machines).size > 1 && 'The points were timed on different machines; the tables say which.',
    ];
    return {
      title: 'Error against time, by method',
      caption: caption.filter(Boolean).join(' '),
      spec: (width) => arrange(strips, [legend], width),
    };
  },
};
