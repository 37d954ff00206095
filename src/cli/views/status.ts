import { describeSetting } from '../../experiment/keys.js';
import type { Experiment } from '../../experiment/types.js';
import { groupBy } from '../../report/sweeps.js';
import { totalOf, type CellStatus, type Counts, type Status } from '../../store/status.js';
import { describeOutdated } from '../../store/versions.js';
import { oneLine, terminalTable } from '../../text/terminal.js';
import { formatCount } from '../../text/numbers.js';

/** The most settings, and the most errors, that are listed. */
const LISTED = 12;

/** Such as "paper: 304 settings, 3 methods, 10,000 replicates". */
export function describeSize({ name, settings, methods, replicates }: Experiment): string {
  const sizes = [formatCount(settings.length, 'setting'), formatCount(methods.length, 'method')];
  return `${oneLine(name)}: ${sizes.join(', ')}, ${formatCount(replicates, 'replicate')}`;
}

export function describeOtherRows(count: number): string {
  return `Kept apart: ${formatCount(count, 'stored row')} of other seeds, settings, methods or replicates.`;
}

function countsTable(heading: string, lines: readonly (readonly [string, Counts])[]): string {
  const rows = lines.map(([label, { done, failed, missing }]) => [
    label,
    ...[done, failed, missing].map((count) => formatCount(count)),
  ]);
  return terminalTable([[heading, 'done', 'failed', 'missing'], ...rows]);
}

function gather<Key>(cells: readonly CellStatus[], keyOf: (cell: CellStatus) => Key): [Key, Counts][] {
  return groupBy(cells, keyOf).map((own) => [keyOf(own[0]), totalOf(own)]);
}

function andMore(count: number, noun: string): string {
  return count > LISTED
    ? `… and ${formatCount(count - LISTED, `more ${noun}`)}; --only narrows the list.\n`
    : '';
}

/** The study's size, and how many of its rows are done, failed and missing. */
export function describeTotals(experiment: Experiment, status: Status, folder: string): string {
  const { done, failed, missing, otherRows } = status;
  const total = formatCount(done + failed + missing, 'row');
  const lines = [
    describeSize(experiment),
    `${formatCount(done)} of ${total} done, ${formatCount(failed)} failed, ${formatCount(missing)} missing, in ${folder}`,
    ...describeOutdated(status).map(oneLine),
    ...(otherRows > 0 ? [describeOtherRows(otherRows)] : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** What `status` prints: the counts by method, the settings that are not finished, and the errors. */
export function describeStatus(experiment: Experiment, status: Status, folder: string): string {
  const { cells, done, failed } = status;
  const parts = [
    describeTotals(experiment, status, folder),
    countsTable(
      'method',
      gather(cells, ({ method }) => method.name),
    ),
  ];
  const open = gather(cells, ({ setting }) => setting).filter(
    ([, counts]) => counts.failed + counts.missing > 0,
  );
  if (open.length > 0 && done + failed > 0) {
    const lines = open
      .slice(0, LISTED)
      .map(([setting, counts]) => [describeSetting(setting), counts] as const);
    parts.push(countsTable('unfinished setting', lines) + andMore(open.length, 'setting'));
  }
  const failing = cells.filter((cell) => cell.failed > 0);
  const errors = failing
    .slice(0, LISTED)
    .map(
      ({ method, setting, failed: count, error }) =>
        `${oneLine(`${method.name} at ${describeSetting(setting)}, ${formatCount(count)} failed: ${error}`)}\n`,
    );
  if (errors.length > 0) parts.push(errors.join('') + andMore(failing.length, 'line'));
  return parts.join('\n');
}
