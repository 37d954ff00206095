import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { Workspace } from '../../kernels/workspace.js';
import { packageRoot } from '../../package.js';
import { dataGroups } from '../../runner/groups.js';
import { workspaceBytes } from '../../runner/memory.js';
import { formatCount } from '../../text/numbers.js';
import { absentFrom, type Finding, type Subject } from '../finding.js';
import { buildOtherVersion } from '../other-version/build.js';
import { isOwn } from '../other-version/paths.js';
import type { VersionSource } from '../other-version/source.js';
import { namedTasks, taskKey } from '../tasks.js';
import { type Protocol, type TaskName, TIMER_PATH, type Version } from './protocol.js';
import { timeRound } from './round.js';
import { decideSpeed } from './sequential.js';
import { TimerProcess } from './timer-process.js';

export interface SpeedOptions {
  readonly threshold: number;
  /** Whether the user has not left a task out with `--only`. */
  isWanted(task: TaskName): boolean;
  /** The verdict on what only one version has. */
  readonly unmatched: 'missing' | 'skipped';
  readonly signal?: AbortSignal;
  onStep?(step: string): void;
}

async function tasksOf(
  version: Version,
  seed: number,
  signal?: AbortSignal,
): Promise<Protocol['open']['answer']['tasks']> {
  const timer = new TimerProcess(version, signal);
  try {
    return (await timer.open(seed)).tasks;
  } catch (thrown) {
    signal?.throwIfAborted();
    throw new InputError(`Cannot time ${messageOf(thrown)}`);
  } finally {
    timer.end();
  }
}

function unmatchedFindings(
  others: readonly TaskName[],
  these: readonly TaskName[],
  { verdict, detail }: Pick<Finding, 'verdict' | 'detail'>,
): Finding[] {
  const subject = ({ setting, method }: TaskName): Subject => ({ aspect: 'speed', setting, method });
  return absentFrom(others.map(subject), these.map(subject)).map((absent) => ({
    ...absent,
    verdict,
    detail,
  }));
}

async function compareVersions(
  experiment: Experiment,
  other: Version,
  { threshold, isWanted, unmatched: verdict, signal, onStep }: SpeedOptions,
): Promise<Finding[]> {
  const ours = namedTasks(experiment);
  const theirs = (await tasksOf(other, experiment.seed, signal)).filter(isWanted);
  const theirTasks = new Map(theirs.map((task) => [taskKey(task), task]));
  const shared = ours.filter((task) => theirTasks.has(taskKey(task)));
  // An absolute path leads both versions to one file, and no change to it could ever show.
  const oneFile = shared.filter((named) => {
    const path = named.task.method.plugin?.path;
    return path !== undefined && path === theirTasks.get(taskKey(named))?.plugin && isOwn('/', path);
  });
  const tasks = shared.filter((task) => !oneFile.includes(task));

  const own = { label: 'this version', timer: join(packageRoot, TIMER_PATH), experiment: experiment.path };
  const pair = {
    experiment,
    versions: [other, own] as const,
    otherName: (task: TaskName) => theirTasks.get(taskKey(task)) ?? task,
    workspace: new Workspace(workspaceBytes(experiment, dataGroups(experiment))),
    signal,
  };
  const findings = await decideSpeed(
    tasks,
    (open, round) => {
      onStep?.(`Timing round ${round}: ${open.length} of ${formatCount(tasks.length, 'case')} still open.`);
      return timeRound(pair, open, round);
    },
    threshold,
    (named) => Boolean(named.task.method.fitted && theirTasks.get(taskKey(named))?.fitted),
  );
  const ourTasks = new Map(ours.map((task) => [taskKey(task), task]));
  const renamed = theirs.map((task) => ourTasks.get(taskKey(task)) ?? task);
  return [
    ...unmatchedFindings(ours, renamed, { verdict, detail: `in ${other.label}, but not in this version` }),
    ...unmatchedFindings(renamed, ours, { verdict, detail: `in this version, but not in ${other.label}` }),
    ...unmatchedFindings(tasks, oneFile, { verdict, detail: 'both versions load the same plug-in file' }),
    ...findings,
  ];
}

/** Builds the other version in a temporary folder, and times it against this one. */
export async function compareSpeed(
  experiment: Experiment,
  source: VersionSource,
  options: SpeedOptions,
): Promise<Finding[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'qats-lab-check-'));
  try {
    options.onStep?.(`Building ${source.label}.`);
    const other = await buildOtherVersion(source, experiment, scratch, options.signal);
    return await compareVersions(experiment, other, options);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
