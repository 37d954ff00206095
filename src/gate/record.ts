// Runs an experiment afresh, and keeps what a baseline holds: each replicate's errors and counts of work.
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { lossOf, type MeasuredColumn, measuresOf } from '../measures/table.js';
import { planRun } from '../runner/plan.js';
import type { RunOptions } from '../runner/run.js';
import { wholeStudy } from '../runner/work.js';
import { makeRows } from '../runner/workers/pool.js';
import type { RowBlock } from '../store/columns.js';
import { formatCount, roundTo } from '../text/numbers.js';
import { MAX_BASELINE_VALUES, type BaselineLine, STORED_DIGITS } from './baseline.js';
import type { Finding } from './finding.js';
import type { TaskName } from './speed/protocol.js';
import { namedTasks } from './tasks.js';

export type RecordOptions = Omit<RunOptions, 'results'>;

export interface Recording {
  readonly series: readonly BaselineLine[];
  /** One for each task with a failed replicate. Such a task has no series. */
  readonly errors: readonly (Finding & TaskName)[];
}

/** The measures that a baseline holds: the standard ones that have a best value, and all that the file asks for. */
function keptMeasures(experiment: Experiment): MeasuredColumn[] {
  const asked = experiment.measures.map(({ name }) => name);
  return measuresOf(experiment).filter((measure) => lossOf(measure) ?? asked.includes(measure.name));
}

/** The measures that have no best value that we know of. */
export function undirectedMeasures(experiment: Experiment): Set<string> {
  return new Set(keptMeasures(experiment).flatMap((measure) => (lossOf(measure) ? [] : measure.name)));
}

/** The values of one task, by replicate. */
function valuesOf(
  experiment: Experiment,
  blocks: readonly RowBlock[],
): Pick<BaselineLine, 'aspect' | 'measure' | 'values'>[] {
  const rows = blocks
    .flatMap(({ replicates, values, work }) =>
      replicates.map((replicate, i) => ({
        replicate,
        valueOf: (column: string) => values[column][i],
        work: work?.[i] ?? {},
      })),
    )
    .sort((a, b) => a.replicate - b.replicate);
  const stored = (read: (row: (typeof rows)[number]) => number): number[] =>
    rows.map((row) => roundTo(read(row), STORED_DIGITS));
  const counts = [...new Set(rows.flatMap(({ work }) => Object.keys(work)))].sort();
  return keptMeasures(experiment)
    .map((measure): Pick<BaselineLine, 'aspect' | 'measure' | 'values'> => {
      const { name, of } = lossOf(measure) ?? { name: measure.name, of: Number };
      return { aspect: 'accuracy', measure: name, values: stored((row) => of(row.valueOf(measure.name))) };
    })
    .concat(
      counts.map((measure) => ({
        aspect: 'work',
        measure,
        values: stored(({ work }) => work[measure] ?? 0),
      })),
    );
}

function failureOf(blocks: readonly RowBlock[], replicates: number): string | undefined {
  const failed = blocks
    .filter(({ error }) => error !== null)
    .sort((a, b) => a.replicates[0] - b.replicates[0]);
  if (failed.length === 0) return undefined;
  const count = failed.reduce((sum, block) => sum + block.replicates.length, 0);
  const [{ replicates: numbers, error }] = failed;
  return `${count} of ${formatCount(replicates, 'replicate')} failed, first number ${numbers[0]}: ${error}`;
}

/** Refuses an experiment that is too large for a baseline. */
export function checkBaselineSize(experiment: Experiment): void {
  const tasks = experiment.settings.reduce((sum, { methods }) => sum + methods.length, 0);
  const values = tasks * experiment.replicates * keptMeasures(experiment).length;
  if (values <= MAX_BASELINE_VALUES) return;
  throw new InputError(
    `A baseline holds up to ${formatCount(MAX_BASELINE_VALUES)} errors, and ${experiment.name} has ${formatCount(values)}. Lower --replicates.`,
  );
}

/** Never reads or writes stored rows. The series come in an order that does not depend on the file's. */
export async function record(
  experiment: Experiment,
  { workers, signal, onProgress }: RecordOptions,
): Promise<Recording> {
  const blocks = experiment.settings.map(() => experiment.methods.map((): RowBlock[] => []));
  await makeRows(planRun(experiment, wholeStudy(experiment), workers), {
    signal,
    countWork: true,
    onRows: (arrived) => arrived.forEach((block) => blocks[block.setting][block.method].push(block)),
    onProgress,
  });
  signal?.throwIfAborted();

  const series: BaselineLine[] = [];
  const errors: (Finding & TaskName)[] = [];
  const tasks = namedTasks(experiment).sort(
    (a, b) => a.task.settingIndex - b.task.settingIndex || (a.method < b.method ? -1 : 1),
  );
  for (const { setting, method, task } of tasks) {
    const own = blocks[task.settingIndex][task.methodIndex];
    const detail = failureOf(own, experiment.replicates);
    if (detail !== undefined) errors.push({ aspect: 'accuracy', setting, method, verdict: 'error', detail });
    else
      series.push(
        ...valuesOf(experiment, own).map((part) => ({ setting, method, id: task.setting.id, ...part })),
      );
  }
  return { series, errors };
}
