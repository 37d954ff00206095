import { compareValues, keysOf, namingValues, valueAt } from '../../experiment/keys.js';
import { groupBy } from '../../report/sweeps.js';
import type { DataGroup } from '../../runner/groups.js';
import { workerBytes } from '../../runner/memory.js';
import type { Plan } from '../../runner/plan.js';
import { totalsOf } from '../../runner/work.js';
import { dataPlugins } from '../../runner/workers/crashes.js';
import { terminalTable } from '../../text/terminal.js';
import { formatBytes, formatCount, formatDuration } from '../../text/numbers.js';

/** Starting the workers and warming them up. */
const START_SECONDS = 1;

const GUESSED =
  'Plug-ins were not timed. They are taken to be as quick as built-in code, and may be a thousand times slower. ' +
  'A run with --replicates 2 shows their pace, and its rows are kept.\n';

export function hasPlugins({ methods, measures, settings }: Plan['experiment']): boolean {
  return (
    methods.some(({ plugin }) => plugin) ||
    measures.some(({ use }) => use === 'plugin') ||
    settings.some((setting) => dataPlugins(setting).length > 0)
  );
}

/** An estimate has two digits at best. */
function roughly(seconds: number): string {
  return formatDuration(Number(seconds.toPrecision(2)));
}

/** The settings that share their data, such as `n=1001, m=2, s=11, sigma=1, nu=1, 5, k=3, 7`. */
function describeGroup({ tasks }: DataGroup): string {
  const settings = [...new Set(tasks.map(({ setting }) => setting))];
  const named = new Set(settings.flatMap((setting) => namingValues(setting).map(([key]) => key)));
  const listed = keysOf(settings).filter(({ name }) => named.has(name));
  const valuesOf = (key: string): string =>
    [...new Set(settings.flatMap((setting) => valueAt(setting, key) ?? []))].sort(compareValues).join(', ');
  return listed.map(({ name }) => `${name}=${valuesOf(name)}`).join(', ');
}

/** What `run --dry-run` prints: each setting that lacks rows with its expected time and memory, and the totals. */
export function describePlan(plan: Plan): string {
  const { workers, bytesEach } = plan;
  if (plan.rows === 0) return 'Nothing is left to run.\n';
  const rows = groupBy(plan.work, ({ group }) => group).map((work) => {
    const [{ group }] = work;
    const { rows: count, seconds } = totalsOf(work);
    const bytes = workerBytes(plan.experiment, [group]);
    return [describeGroup(group), formatCount(count), roughly(seconds), formatBytes(bytes)];
  });
  return (
    `${terminalTable([['setting', 'rows to run', 'core time', 'memory'], ...rows])}\n` +
    `${formatCount(plan.rows, 'row')} to run: about ${roughly(START_SECONDS + plan.seconds / workers)} on ` +
    `${formatCount(workers, 'worker')}, with up to ${formatBytes(bytesEach)} of memory each.\n` +
    (hasPlugins(plan.experiment) ? GUESSED : '')
  );
}
