import { existsSync, realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { InputError } from '../errors.js';
import { loadExperiment } from '../experiment/load.js';
import type { Experiment } from '../experiment/types.js';
import { formatCount, formatNumber } from '../text/numbers.js';
import { type BaselineOptions, baselinePath, readBaseline } from './baseline-file.js';
import type { Series } from './baseline.js';
import { compareSeries } from './compare-series.js';
import { DEFAULT_THRESHOLD, DEFAULT_TOLERANCE } from './defaults.js';
import { type Aspect, type CheckResult, conclude, type Finding } from './finding.js';
import { findSource } from './other-version/source.js';
import { checkSize, record, type RecordOptions, undirectedMeasures } from './record.js';
import { compareSpeed } from './speed/compare-speed.js';
import type { TaskName } from './speed/protocol.js';
import { namedTasks, taskKey } from './tasks.js';

export interface CheckOptions extends BaselineOptions {
  /** A git ref or a folder: the version to compare speed with. With it, the default baseline need not exist. */
  readonly against?: string;
  /** The share by which a mean error or count of work may rise. By default 0.05. */
  readonly tolerance?: number;
  /** The share by which a time may rise. By default 0.1. */
  readonly threshold?: number;
  /** Told of each step as it begins. */
  onStep?(step: string): void;
}

/** Whether a task is not one of those that `--only` left out. One that the file lacks altogether stays wanted. */
async function wantedBy(experiment: Experiment): Promise<(task: TaskName) => boolean> {
  if (experiment.overrides.only === undefined) return () => true;
  const left = new Set(namedTasks(await loadExperiment(experiment.path)).map(taskKey));
  for (const task of namedTasks(experiment)) left.delete(taskKey(task));
  return (task) => !left.has(taskKey(task));
}

async function compareWithBaseline(
  experiment: Experiment,
  baseline: readonly Series[],
  tolerance: number,
  options: RecordOptions,
): Promise<Finding[]> {
  const { series, errors } = await record(experiment, options);
  const failed = new Set(errors.map(taskKey));
  const rest = baseline.filter((one) => !failed.has(taskKey(one)));
  const findings = [...errors, ...compareSeries(rest, series, tolerance, undirectedMeasures(experiment))];
  const stored = baseline[0]?.values.length ?? experiment.replicates;
  if (stored === experiment.replicates) return findings;
  const detail = `the baseline has ${formatCount(stored, 'replicate')} and this run ${experiment.replicates}; the surplus is not compared`;
  return [...findings, { aspect: 'accuracy', verdict: 'skipped', detail }];
}

/**
 * The regression gate. It runs the experiment afresh and compares accuracy and work with the baseline, and with
 * `against` it times another version beside this one. A regression is a result; only bad input throws.
 */
export async function checkStudy(experiment: Experiment, options: CheckOptions = {}): Promise<CheckResult> {
  const { against, tolerance = DEFAULT_TOLERANCE, threshold = DEFAULT_THRESHOLD, signal, onStep } = options;
  for (const [name, limit] of Object.entries({ tolerance, threshold })) {
    if (!(limit >= 0 && limit < Infinity)) throw new InputError(`${name} must be 0 or more, not ${limit}.`);
  }
  const percent = (share: number): string => `${formatNumber(100 * share)}%`;
  const path = baselinePath(experiment, options);
  const shown = options.baseline ?? relative('.', path);
  const isSpeedAlone = against !== undefined && options.baseline === undefined && !existsSync(path);
  const baseline = isSpeedAlone ? undefined : await readBaseline(path);
  if (baseline) checkSize(experiment);
  const isWanted = await wantedBy(experiment);
  const parts: { aspect: Aspect; findings: Finding[]; note: string }[] = [];

  // Speed comes first, so that a version that cannot be built is refused before any other work.
  if (against !== undefined) {
    const source = await findSource(against, realpathSync(experiment.path));
    // A change that adds or drops a method cannot alter the other version. It has its baseline to vouch for it.
    const unmatched = baseline ? 'skipped' : 'missing';
    const findings = await compareSpeed(experiment, source, {
      threshold,
      isWanted,
      unmatched,
      signal,
      onStep,
    });
    parts.push({
      aspect: 'speed',
      findings,
      note: `Speed against ${source.label}: threshold ${percent(threshold)}.`,
    });
  }
  if (baseline) {
    onStep?.(`Running ${formatCount(experiment.replicates, 'replicate')} of each setting.`);
    const findings = await compareWithBaseline(experiment, baseline.filter(isWanted), tolerance, options);
    const note = `Accuracy and work against ${shown}: tolerance ${percent(tolerance)}.`;
    parts.unshift({ aspect: 'accuracy', findings, note });
  }

  const { only } = experiment.overrides;
  const notes = [
    ...parts.map(({ note }) => note),
    ...(baseline ? [] : [`Accuracy and work were not checked: there is no baseline ${shown}.`]),
    ...(against === undefined ? ['Speed was not checked: that takes --against.'] : []),
    ...(only === undefined ? [] : [`Nothing was checked outside --only ${[only].flat().join(',')}.`]),
  ];
  const required = parts.map(({ aspect }) => aspect);
  return conclude(
    experiment.name,
    parts.flatMap(({ findings }) => findings),
    required,
    notes,
  );
}
