import type { KeyValue, Setting } from '../../experiment/types.js';
import type { CsvValue } from '../../text/csv.js';
import { roundTo } from '../../text/numbers.js';
import { isBuiltInKey, namingValues, valueAt } from '../../experiment/keys.js';
import { keysInUse, labelSetting, type Notation, plain, powerOfTen, print, symbolOf } from '../labels.js';
import { type Estimate, quantileOf, quantileRanks, sortedValues } from '../../statistics/intervals.js';
import { probabilities, type QuantileName } from '../../statistics/summarise.js';
import type { Study, StudySummary } from '../study.js';
import { groupBy, scenarioName, valuesOfKey } from '../sweeps.js';
import type { Topic } from './topics.js';
import type { Table } from './table.js';

interface Entry {
  readonly setting: Setting;
  readonly method: string;
  readonly summary: StudySummary;
}

/** A column for people, and the one or more that it becomes in the CSV. */
interface Column {
  readonly title: string;
  readonly fields: readonly string[];
  text(entry: Entry, notation: Notation): string;
  values(entry: Entry): CsvValue[];
}

const CSV_DIGITS = 4;

/** More rows than this make a table too long to print, and more methods than this make it too wide to condense. */
const MOST_ROWS = 200;
const MOST_ABREAST = 3;

function plainColumn(title: string, field: string, value: (entry: Entry) => KeyValue | null): Column {
  return {
    title,
    fields: [field],
    text: (entry, notation) =>
      field === 'method' ? notation.method(entry.method) : notation.value(value(entry), field),
    values: (entry) => [value(entry)],
  };
}

const keyColumn = (key: string): Column =>
  plainColumn(symbolOf(key), key, ({ setting }) => valueAt(setting, key));

/** A column for each key. But own keys that only some scenarios have would be mostly dashes, so people get them in one. */
function keyColumns(keys: readonly string[], settings: readonly Setting[]): Column[] {
  const sparse = keys.filter((key) => !isBuiltInKey(key) && valuesOfKey(settings, key).includes(null));
  if (sparse.length < 2) return keys.map(keyColumn);
  const joined: Column = {
    title: 'own keys',
    fields: sparse,
    text: ({ setting }, notation) =>
      sparse
        .flatMap((key) =>
          valueAt(setting, key) === null ? [] : `${key}=${notation.value(valueAt(setting, key))}`,
        )
        .join(', '),
    values: ({ setting }) => sparse.map((key) => valueAt(setting, key)),
  };
  return [...keys.filter((key) => !sparse.includes(key)).map(keyColumn), joined];
}

const methodColumn = plainColumn('method', 'method', ({ method }) => method);
const machine = plainColumn('machine', 'machine', ({ summary }) => (summary.machine ?? 0) + 1);
const replicates = plainColumn('replicates', 'replicates', ({ summary }) => summary.count);

function quantile(name: QuantileName): Column {
  const probability = probabilities[name];
  const field = name === 'q50' ? 'median' : name;
  /** NaN marks an end that too few replicates cannot bound, as opposed to an infinite value. */
  const estimateOf = ({ summary }: Entry): Estimate => {
    const { value, low, high } = summary[name];
    const [first, last] = quantileRanks(summary.count, probability);
    return { value, low: first < 1 ? NaN : low, high: last > summary.count ? NaN : high };
  };
  return {
    title: `${name === 'q50' ? 'median' : `${100 * probability}%`} [95% interval]`,
    fields: [field, `${field}_low`, `${field}_high`],
    text(entry, { number }) {
      const { value, low, high } = estimateOf(entry);
      const ends = [low, high].map((end) => (Number.isNaN(end) ? '–' : number(end)));
      return `${number(value)} [${ends.join(', ')}]`;
    },
    values: (entry) => Object.values(estimateOf(entry)).map((value: number) => roundTo(value, CSV_DIGITS)),
  };
}

const mean: Column = {
  title: 'mean (s.e.)',
  fields: ['mean', 'mean_se'],
  text: ({ summary }, { number }) => `${number(summary.mean)} (${number(summary.standardError, 2)})`,
  values: ({ summary }) => [roundTo(summary.mean, CSV_DIGITS), roundTo(summary.standardError)],
};

/** The quantiles from the first name to the last, without their intervals. */
function spread([from, , to]: readonly QuantileName[]): Pick<Column, 'title' | 'text'> {
  return {
    title: `${100 * probabilities[from]}% to ${100 * probabilities[to]}%`,
    text: ({ summary }, { number }) => `${number(summary[from].value)} to ${number(summary[to].value)}`,
  };
}

/** A row per setting, in which each method has the columns `each`. */
function abreast(
  entries: readonly Entry[],
  keys: readonly Column[],
  each: readonly Pick<Column, 'title' | 'text'>[],
  notation: Notation,
): Pick<Table, 'header' | 'rows'> {
  const methods = [...new Set(entries.map(({ method }) => method))];
  const titles = methods.flatMap((method) =>
    each.map(({ title }, i) => (i === 0 ? `${notation.method(method)}: ${title}` : title)),
  );
  return {
    header: [...keys.map(({ title }) => title), 'replicates', ...titles],
    rows: groupBy(entries, ({ setting }) => setting).map((own) => [
      ...keys.map((column) => column.text(own[0], notation)),
      [...new Set(own.map(({ summary }) => summary.count))].join(', '),
      ...methods.flatMap((method) => {
        const entry = own.find((one) => one.method === method);
        return each.map((column) => (entry ? column.text(entry, notation) : ''));
      }),
    ]),
  };
}

/** The power of 1000 in which small values are short to write; 1 for all others. */
function unitOf(entries: readonly Entry[]): number {
  const sizes = entries
    .map(({ summary }) => Math.abs(summary.mean))
    .filter((size) => size > 0 && size < Infinity);
  const typical = quantileOf(sortedValues(sizes), 0.5);
  return typical < 0.1 ? Number(`1e${3 * Math.floor(Math.log10(10 * typical) / 3)}`) : 1;
}

/**
 * The table for a paper. What all rows share stands in the caption, and what those of a scenario share in its heading.
 * Of s and p it has the one that the grid names.
 */
function printedTable(
  { name, title, caption }: Topic,
  entries: readonly Entry[],
  counts: readonly Column[],
  numbers: readonly Pick<Column, 'title' | 'text'>[],
): Table {
  const settings = [...new Set(entries.map(({ setting }) => setting))];
  const scenarios = groupBy(settings, ({ scenario }) => scenario);
  const isFixed = (own: readonly Setting[], key: string): boolean => valuesOfKey(own, key).length === 1;
  const fixed = keysInUse(settings).filter((key) => isFixed(settings, key));
  const naming = new Set(settings.flatMap((setting) => namingValues(setting).map(([key]) => key)));
  const keys = keysInUse(settings).filter(
    (key) => !fixed.includes(key) && (naming.has(key) || (key !== 's' && key !== 'p')),
  );
  const inHeading = keys.filter((key) => scenarios.every((own) => isFixed(own, key)));
  const others = [methodColumn, ...counts];
  const shared = others.filter(
    (column) => groupBy(entries, (entry) => column.text(entry, print)).length === 1,
  );
  const facts = [
    labelSetting(settings[0], fixed),
    ...shared.map((column) => `${column.title}: ${column.text(entries[0], print)}`),
  ].filter(Boolean);
  const labels = [
    ...keyColumns(
      keys.filter((key) => !inHeading.includes(key)),
      settings,
    ),
    ...others.filter((column) => !shared.includes(column)),
  ];
  const unit = unitOf(entries);
  const scaled: Notation = { ...print, number: (value, digits) => print.number(value / unit, digits) };
  const sentences = [
    caption,
    unit !== 1 && `Values are in units of ${powerOfTen(unit)}.`,
    facts.length > 0 && `In every row, ${facts.join('; ')}.`,
  ];
  return {
    name,
    title,
    caption: sentences.filter(Boolean).join(' '),
    header: [...labels, ...numbers].map((column) => column.title),
    rows: groupBy(entries, ({ setting }) => setting.scenario).flatMap((own) => [
      ...(scenarios.length > 1
        ? [[labelSetting(own[0].setting, inHeading) || scenarioName(own[0].setting)]]
        : []),
      ...own.map((entry) => [...labels, ...numbers].map((column) => column.text(entry, scaled))),
    ]),
  };
}

/** The header of the CSV. A key of the user's may be called `mean`, say, and then leaves that name to the summary. */
function fieldsOf(columns: readonly Column[]): string[] {
  const fields = columns.flatMap((column) => column.fields);
  return fields.map((field, i) => (fields.includes(field, i + 1) ? `${field} (key)` : field));
}

/** A row per setting and method with three quantiles and the mean; nothing if no replicate has the quantity. */
export function quantileTable(study: Study, topic: Topic): Table | undefined {
  const { name, title, caption, quantity, methods, methodLabel } = topic;
  const isChange = quantity.contrast === 'change';
  const { settings } = study.experiment;
  const entries = settings
    .filter(({ nu }) => !isChange || nu > 1)
    .flatMap((setting) =>
      methods.map((method) => ({
        setting,
        method: methodLabel ?? method,
        summary: study.summary(setting, method, quantity),
      })),
    )
    .filter(({ summary }) => summary.count > 0);
  if (entries.length === 0) return undefined;

  const namesMachines = study.measure(quantity.measure).kind === 'time' && study.machines.length > 1;
  const quantiles = isChange ? (['q25', 'q50', 'q75'] as const) : (['q10', 'q50', 'q90'] as const);
  const keys = keyColumns(keysInUse(settings), settings);
  const columns = [
    ...keys,
    methodColumn,
    ...(namesMachines ? [machine] : []),
    replicates,
    ...quantiles.map(quantile),
    mean,
  ];
  return {
    name,
    title,
    caption,
    header: columns.map((column) => column.title),
    rows: entries.map((entry) => columns.map((column) => column.text(entry, plain))),
    ...(entries.length > MOST_ROWS &&
      methods.length <= MOST_ABREAST &&
      !namesMachines && {
        condensed: {
          name,
          title,
          caption: `${caption} The means, and the intervals of the outer quantiles, are in ${name}.csv and on the HTML page.`,
          ...abreast(entries, keys, [quantile('q50'), spread(quantiles)], plain),
        },
      }),
    printed: printedTable(
      topic,
      entries,
      [...(namesMachines ? [machine] : []), replicates],
      [quantile('q50'), spread(quantiles), mean],
    ),
    data: [fieldsOf(columns), ...entries.map((entry) => columns.flatMap((column) => column.values(entry)))],
  };
}
