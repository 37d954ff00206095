// The tables that say what ran, and what did not.
import { valueAt } from '../../experiment/keys.js';
import { keysInUse, plain, symbolOf } from '../labels.js';
import type { Study } from '../study.js';
import { groupBy, scenarioName } from '../sweeps.js';
import type { Table } from './table.js';

/** Who made the rows. Runs that differ in nothing but their date, such as the tasks of a job array, share a line. */
export function runsTable({ results, machines }: Study): Table {
  const groups = new Map<string, { cells: string[]; dates: string[] }>();
  for (const { machine, cpu, platform, node, workers, version, commit, date } of results.runs) {
    const cells = [machines.indexOf(machine) + 1, cpu, platform, node, workers, version].map(String);
    cells.push(commit?.replace(/^(\w{12})\w+/, '$1') ?? '–');
    const group = groups.get(String(cells)) ?? { cells, dates: [] };
    groups.set(String(cells), group);
    group.dates.push(date.slice(0, 10));
  }
  return {
    name: 'runs',
    title: 'Runs',
    caption: [
      'Where and when the rows were made.',
      ...(machines.length > 1 ? machines.map((machine, i) => `Machine ${i + 1} is ${machine}.`) : []),
    ].join(' '),
    header: ['machine', 'CPU', 'platform', 'Node.js', 'workers', 'qats-lab', 'commit', 'runs', 'date (UTC)'],
    rows: [...groups.values()].map(({ cells, dates }) => [
      ...cells,
      String(dates.length),
      [...new Set([dates.sort()[0], dates.at(-1)])].join(' to '),
    ]),
  };
}

/** What each method's name stands for. */
export function methodsTable({ experiment }: Study): Table {
  const list = (values: object): string[] =>
    Object.entries(values).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return {
    name: 'methods',
    title: 'Methods',
    caption: 'With their defaults filled in.',
    header: ['method', 'uses', 'implementation', 'options', 'assumes', 'method_id'],
    rows: experiment.methods.map(({ name, use, plugin, implementation, options, assume, assumption, id }) => [
      name,
      use.replace(/.*[\\/]/, ''),
      plugin ? 'plug-in' : implementation,
      list(options).join(', '),
      (assumption
        ? list(assumption)
        : assume
          ? [assume.name, ...list(assume.parameters)]
          : ['the true model']
      ).join(', '),
      id,
    ]),
  };
}

/** How each scenario's data depart from the model; nothing if none do. */
export function departuresTable({ experiment }: Study): Table | undefined {
  const entries = experiment.settings.flatMap((setting) =>
    (setting.departures ?? []).map((departure, i) => ({ scenario: scenarioName(setting), i, ...departure })),
  );
  if (entries.length === 0) return undefined;
  return {
    name: 'departures',
    title: 'Departures',
    caption: 'How the data depart from the model. The methods are not told of it.',
    header: ['scenario', 'departure', 'options'],
    rows: groupBy(entries, ({ scenario, i, name }) => JSON.stringify([scenario, i, name])).map((own) => {
      const values = (key: string): string[] => [
        ...new Set(own.map(({ options }) => JSON.stringify(options[key]))),
      ];
      const options = Object.keys(own[0].options).map((key) => `${key}: ${values(key).join(', ')}`);
      return [own[0].scenario, own[0].name, options.join('; ')];
    }),
  };
}

/** An error's first line, with each absolute path cut down to its file's name, since a report is passed on. */
function withoutPaths(message: string): string {
  const [line] = message.split('\n');
  return line.replace(/(?<![\w./])(?:file:\/\/|[A-Za-z]:)?(?:[\\/][^\\/:'"\n]*[^\\/:'"\s])+[\\/](?=\S)/g, '');
}

/** The settings and methods that lack replicates; nothing if all are done. */
export function incompleteTable({ experiment, results }: Study): Table | undefined {
  const keys = keysInUse(experiment.settings);
  const cells = results.cells.filter(({ count }) => count < experiment.replicates);
  if (cells.length === 0) return undefined;
  return {
    name: 'incomplete',
    title: 'Failed and missing replicates',
    caption: 'Each of these is summarised from the replicates that are done.',
    header: [...keys.map((key) => symbolOf(key)), 'method', 'done', 'failed', 'missing', 'first error'],
    rows: cells.map(({ setting, method, count, failures }) => [
      ...keys.map((key) => plain.value(valueAt(setting, key))),
      method.name,
      ...[count, failures.size, experiment.replicates - count - failures.size].map(String),
      withoutPaths(failures.values().next().value ?? ''),
    ]),
  };
}
