import { describeSetting } from '../../experiment/keys.js';
import { workerBytes } from '../../runner/memory.js';
import type { Plan } from '../../runner/plan.js';
import { totalsOf } from '../../runner/work.js';
import { terminalTable } from '../../text/terminal.js';
import { formatBytes, formatCount, formatDuration } from '../../text/numbers.js';

/** Starting the workers and warming them up. */
const START_SECONDS = 1;

/** An estimate has two digits at best. */
function roughly(seconds: number): string {
  return formatDuration(Number(seconds.toPrecision(2)));
}

/** What `run --dry-run` prints: each setting that lacks rows with its expected time and memory, and the totals. */
export function describePlan(plan: Plan): string {
  const { workers, bytesEach } = plan;
  if (plan.rows === 0) return 'Nothing is left to run.\n';
  const rows = [...new Set(plan.work.map(({ group }) => group))].map((group) => {
    const { rows: count, seconds } = totalsOf(plan.work.filter((work) => work.group === group));
    const nus = [...new Set(group.tasks.map(({ setting }) => setting.nu))].join(', ');
    const label = describeSetting({ ...group.setting, nu: 1 }) + (nus === '1' ? '' : `, nu=${nus}`);
    return [label, formatCount(count), roughly(seconds), formatBytes(workerBytes(plan.experiment, [group]))];
  });
  const guessed = plan.experiment.methods.some(({ plugin }) => plugin)
    ? " A plug-in's cost is only a guess."
    : '';
  return (
    `${terminalTable([['setting', 'rows to run', 'core time', 'memory'], ...rows])}\n` +
    `${formatCount(plan.rows, 'row')} to run: about ${roughly(START_SECONDS + plan.seconds / workers)} on ` +
    `${formatCount(workers, 'worker')}, with up to ${formatBytes(bytesEach)} of memory each.${guessed}\n`
  );
}
