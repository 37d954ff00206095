// What a reader must know before trusting the numbers, and how to make them again.
import { basename, dirname } from 'node:path';
import { shippedFolder } from '../experiment/paths.js';
import { quoteForShell } from '../text/escape.js';
import type { Cell } from '../store/read.js';
import { describeOutdated } from '../store/versions.js';
import { formatCount } from '../text/numbers.js';
import { fewestForInterval } from '../statistics/intervals.js';
import { regionOf } from './findings/region.js';
import { listInWords } from './labels.js';
import type { Study } from './study.js';
import { groupBy } from './sweeps.js';

function total(cells: readonly Cell[], of: (cell: Cell) => number): number {
  return cells.reduce((sum, cell) => sum + of(cell), 0);
}

/** With more different numbers of replicates than this, only their range is given. */
const MOST_COUNTS = 3;

/** How many replicates are done; where a short rule tells which settings have how many, with that rule. */
function describeReplicates({ experiment, results }: Study): string {
  const groups = groupBy(results.cells, ({ count }) => count).sort((a, b) => b[0].count - a[0].count);
  const counts = groups.map(([{ count }]) => count);
  const most = formatCount(counts[0], 'replicate');
  if (groups.length === 1) return most;
  const range = `${formatCount(counts[counts.length - 1])} to ${most}`;
  const settings = groups.map((cells) => [...new Set(cells.map(({ setting }) => setting))]);
  // A setting whose methods differ in their counts is in several groups.
  if (groups.length > MOST_COUNTS || settings.flat().length > experiment.settings.length) return range;
  const regions = settings.map((chosen) => regionOf(chosen, experiment.settings));
  if (regions.some((region) => region?.covers !== 'exactly')) return range;
  return listInWords(
    regions.map((region, i) => `${i === 0 ? most : formatCount(counts[i])} at ${region?.text}`),
  );
}

/** The study's size, by what really ran. */
export function describeSize(study: Study): string {
  const { settings, methods, seed } = study.experiment;
  const replicates = describeReplicates(study);
  return `${formatCount(settings.length, 'setting')}, ${formatCount(methods.length, 'method')}, ${replicates}, seed ${seed}`;
}

function incomplete({ experiment, results: { cells } }: Study): string | undefined {
  const planned = cells.length * experiment.replicates;
  const done = total(cells, ({ count }) => count);
  const failed = total(cells, ({ failures }) => failures.size);
  if (done === planned) return undefined;
  return `Partial results: ${formatCount(done)} of ${formatCount(planned, 'row')} done, ${formatCount(failed)} failed, ${formatCount(planned - done - failed)} missing.`;
}

function damaged({ results }: Study): string | undefined {
  const names = results.damaged.map(({ path }) => basename(path));
  return names.length > 0 ? `Damaged parts of the results were not used: ${names.join(', ')}.` : undefined;
}

function severalMachines({ machines }: Study): string | undefined {
  if (machines.length < 2) return undefined;
  return (
    `The rows come from ${machines.length} machines, where another timing revision of a method or another interpreter counts as another machine. ` +
    'Times are neither pooled nor paired across them: each summary of times uses the one that gave it most replicates, ' +
    'which its table names. Errors use all rows.'
  );
}

function timedApart(study: Study): string | undefined {
  const reference = study.experiment.methods[study.methods.indexOf(study.reference)];
  const apart = study.results.cells.filter(({ setting, run }) => {
    const others = study.results.cell(setting, reference)?.run ?? [];
    return run.some((own, r) => own >= 0 && others[r] >= 0 && own !== others[r]);
  });
  const names = [...new Set(apart.map(({ method }) => method.name))];
  if (names.length === 0) return undefined;
  return (
    `Some times of ${names.join(', ')} were not taken in the same run as those of ${study.reference}, so a change in ` +
    "the machine's load enters their ratios. A run into a fresh results folder times them side by side."
  );
}

function tooFew({ results }: Study): string | undefined {
  const [median, quartile, tail] = [0.5, 0.25, 0.1].map((probability) => fewestForInterval(probability));
  if (!results.cells.some(({ count }) => count > 0 && count < tail)) return undefined;
  return `Too few replicates for some 95% intervals: a median needs ${median}, a quartile ${quartile}, the 10% and 90% quantiles ${tail}.`;
}

export function notices(study: Study): string[] {
  const others = [incomplete, damaged, severalMachines, timedApart, tooFew].flatMap(
    (notice) => notice(study) ?? [],
  );
  return [...describeOutdated(study.results), ...others];
}

/** The command that makes these results again. A user's file is named without its folder. */
export function reproducingCommand(study: Study): string {
  const { name, path, overrides, seed, replicates } = study.experiment;
  const isShipped = dirname(path) === shippedFolder;
  const words = ['qats-lab', 'run', isShipped ? name : basename(path).replace(/^-/, './-')];
  if (overrides.seed !== undefined) words.push('--seed', String(seed));
  // The highest replicate that was tried, for a report on a study that was run with fewer than its file asks for.
  const tried = study.results.cells.reduce(
    (most, { run, failures }) =>
      [...failures.keys()].reduce(
        (a, b) => Math.max(a, b),
        Math.max(most, run.findLastIndex((index) => index >= 0) + 1),
      ),
    0,
  );
  if (overrides.replicates !== undefined || tried < replicates) words.push('--replicates', String(tried));
  for (const filter of [overrides.only ?? []].flat()) words.push('--only', filter);
  return words.map(quoteForShell).join(' ');
}
