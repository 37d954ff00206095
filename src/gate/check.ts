import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { readSmallFile, suggestFile } from '../document/read-file.js';
import { InputError } from '../errors.js';
import { loadExperiment } from '../experiment/load.js';
import type { Experiment } from '../experiment/types.js';
import { checkWritable, publish } from '../store/folder.js';
import { withStoredPowers } from '../store/powers.js';
import { formatCount, formatNumber } from '../text/numbers.js';
import {
  checkReplaceable,
  formatBaseline,
  MAX_BASELINE_BYTES,
  parseBaseline,
  type BaselineLine,
} from './baseline.js';
import { compareLines } from './compare-lines.js';
import {
  type Aspect,
  type CheckResult,
  conclude,
  DEFAULT_THRESHOLD,
  DEFAULT_TOLERANCE,
  type Finding,
} from './finding.js';
import { findSource } from './other-version/source.js';
import { checkBaselineSize, record, type RecordOptions, undirectedMeasures } from './record.js';
import { compareSpeed } from './speed/compare-speed.js';
import type { TaskName } from './speed/protocol.js';
import { namedTasks, taskKey } from './tasks.js';

export interface BaselineOptions extends RecordOptions {
  /** The baseline's file. By default it is `<name>.baseline.json` beside the experiment. */
  readonly baseline?: string;
}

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

function baselinePath({ path, name }: Experiment, { baseline }: BaselineOptions): string {
  return baseline ?? join(dirname(path), `${name}.baseline.json`);
}

async function readBaseline(path: string): Promise<BaselineLine[]> {
  if (existsSync(path)) return parseBaseline(await readSmallFile(path, MAX_BASELINE_BYTES), path);
  throw new InputError(`There is no baseline ${path}.${suggestFile(path)} check --update writes one.`);
}

/** Runs an experiment afresh and writes its baseline. If any replicate fails, it writes nothing, and says why. */
export async function updateBaseline(
  experiment: Experiment,
  options: BaselineOptions = {},
): Promise<CheckResult> {
  const path = baselinePath(experiment, options);
  checkBaselineSize(experiment);
  if (existsSync(path)) {
    checkReplaceable(await readSmallFile(path, MAX_BASELINE_BYTES), path);
    if (experiment.overrides.only !== undefined) {
      throw new InputError(`With --only, --update would drop the rest of ${path}. Name a new --baseline.`);
    }
  }
  checkWritable(dirname(path));
  const { series, errors } = await record(experiment, options);
  if (errors.length > 0) return conclude(experiment.name, errors, [], [`${path} was not written.`]);
  publish(dirname(path), basename(path), Buffer.from(formatBaseline(series)));
  return conclude(experiment.name, [], [], [`Wrote ${path}.`]);
}

/** False for the tasks that `--only` left out. A task that is gone from the file is still wanted, and so is missed. */
async function wantedBy(experiment: Experiment): Promise<(task: TaskName) => boolean> {
  if (experiment.overrides.only === undefined) return () => true;
  const left = new Set(namedTasks(await loadExperiment(experiment.path)).map(taskKey));
  for (const task of namedTasks(experiment)) left.delete(taskKey(task));
  return (task) => !left.has(taskKey(task));
}

async function compareWithBaseline(
  experiment: Experiment,
  baseline: readonly BaselineLine[],
  tolerance: number,
  options: RecordOptions,
): Promise<Finding[]> {
  const ids = new Set(baseline.map(({ id }) => id));
  const asRecorded = await withStoredPowers(experiment, ids, ({ settings }) => settings.map(({ id }) => id));
  const { series, errors } = await record(asRecorded, options);
  const failed = new Set(errors.map(taskKey));
  const rest = baseline.filter((one) => !failed.has(taskKey(one)));
  const findings = [...errors, ...compareLines(rest, series, tolerance, undirectedMeasures(experiment))];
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
  if (baseline) checkBaselineSize(experiment);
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
