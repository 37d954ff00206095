import { messageOf } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { totalsOf } from '../../runner/work.js';
import { findGaps, readQueue, type Job } from '../../cluster/queue.js';
import type { Submission } from '../../cluster/submit.js';
import { oneLine } from '../../text/terminal.js';
import { formatCount, formatDuration } from '../../text/numbers.js';

/** A line for each job, such as "Slurm array 12: 3 RUNNING, 5 PENDING (Priority)". */
function describeJobs(jobs: readonly Job[]): string[] {
  return [...new Set(jobs.map(({ id }) => id))].map((id) => {
    const tasks = jobs.filter((job) => job.id === id);
    const counts = new Map<string, number>();
    for (const { state, reason } of tasks) {
      const label = state === 'PENDING' && reason !== 'None' ? `${state} (${oneLine(reason)})` : state;
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    if (tasks[0].task === null) return `Slurm job ${id}, the report: ${[...counts.keys()].join()}`;
    return `Slurm array ${id}: ${[...counts].map(([label, count]) => `${formatCount(count)} ${label}`).join(', ')}`;
  });
}

function describeArray(array: NonNullable<Submission['array']>, wishedShards = 0): string[] {
  const { id, rows, shards, limit, cores, mebibytes, minutes, expectedSeconds } = array;
  const expected = formatDuration(Number(expectedSeconds.toPrecision(2)));
  return [
    `${id === null ? 'Would submit an array' : `Submitted array ${id}`}: ${formatCount(rows, 'row')} in ` +
      `${formatCount(shards, 'task')} of about ${expected} each.`,
    `A task needs ${formatCount(cores, 'core')} and up to ${formatCount(mebibytes)} MiB.`,
    ...(shards === limit && wishedShards !== limit
      ? [`An array may have no more than ${formatCount(limit, 'task')}.`]
      : []),
    ...(expectedSeconds > 60 * minutes
      ? ['The time limit is likely to end them early. Submit again then.']
      : []),
  ];
}

/** What `submit` says of its work. */
export function describeSubmission(
  { array, report, earlier, folder }: Submission,
  wishedShards?: number,
): string[] {
  const lines = describeJobs(earlier);
  if (array) lines.push(...describeArray(array, wishedShards));
  else if (earlier.length > 0) lines.push('No rows to submit: all are stored or queued.');
  else lines.push('No rows to submit: all are stored. `qats-lab report` writes the report.');
  if (report) {
    const job = report.id === null ? 'A job would write' : `Job ${report.id} will write`;
    lines.push(`${job} the report when all tasks have ended.`);
  }
  if (array?.id ?? report?.id) lines.push(`Scripts and logs: ${folder}`);
  return lines;
}

/** What `status` says of the queue: nothing, if Slurm knows no job of these results. */
export async function describeQueue(experiment: Experiment, results: string): Promise<string> {
  try {
    const jobs = await readQueue(results);
    const latest = jobs.findLast(({ task }) => task !== null) ?? jobs.at(-1);
    if (latest === undefined) return '';
    const gaps = totalsOf(await findGaps(experiment, results, jobs)).rows;
    const advice = `Neither stored nor queued: ${formatCount(gaps, 'row')}. Submit again to run them.`;
    return `\n${[...describeJobs(jobs), ...(gaps > 0 ? [advice] : []), `Latest logs: ${latest.folder}`].join('\n')}\n`;
  } catch (error) {
    return `\nThe state of the Slurm queue is unknown. ${oneLine(messageOf(error))}\n`;
  }
}
