import { formatValue, symbols, tellingKeys } from '../labels.js';
import type { Study } from '../study.js';
import type { Table } from './table.js';

/** An error's first line, with each absolute path cut down to its file's name, since a report is passed on. */
function withoutPaths(message: string): string {
  const [line] = message.split('\n');
  return line.replace(/(?<![\w./])(?:file:\/\/|[A-Za-z]:)?(?:[\\/][^\\/:'"\n]*[^\\/:'"\s])+[\\/](?=\S)/g, '');
}

/** The settings and methods that lack replicates; nothing if all are done. */
export function incompleteTable({ experiment, results }: Study): Table | undefined {
  const keys = tellingKeys(experiment.settings);
  const cells = results.cells.filter(({ count }) => count < experiment.replicates);
  if (cells.length === 0) return undefined;
  return {
    name: 'incomplete',
    title: 'Failed and missing replicates',
    caption: 'Each of these is summarised from the replicates that are done.',
    header: [...keys.map((key) => symbols[key]), 'method', 'done', 'failed', 'missing', 'first error'],
    rows: cells.map(({ setting, method, count, failures }) => [
      ...keys.map((key) => formatValue(setting[key])),
      method.name,
      ...[count, failures.size, experiment.replicates - count - failures.size].map(String),
      withoutPaths(failures.values().next().value ?? ''),
    ]),
  };
}
