import { baseBytes } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { methodBytes, shapeOf } from '../experiment/decoders.js';
import type { Experiment } from '../experiment/types.js';
import { MAX_WORKSPACE_BYTES } from '../kernels/workspace.js';
import { isInterpreted } from '../plugins/file.js';
import { generateBytes } from '../simulate/generate.js';
import type { DataGroup } from './groups.js';
import { availableBytes, availableCores } from './machine.js';

/** What a thread, and R or Python, take before they have any data. */
const THREAD_BYTES = 70e6;
const INTERPRETER_BYTES = 100e6;

/** The capacity of a workspace that serves each of `groups` in turn. */
export function workspaceBytes({ measures }: Experiment, groups: readonly DataGroup[]): number {
  const needsBestPath = measures.some(({ use }) => use === 'log_probability_gap');
  let most = 0;
  for (const { setting, tasks } of groups) {
    const shape = shapeOf(setting);
    let decoding = needsBestPath ? methods.viterbi.bytes(shape, {}) : 0;
    for (const task of tasks) decoding = Math.max(decoding, methodBytes(task.setting, task.method));
    most = Math.max(most, generateBytes(setting.n) + baseBytes(shape) + decoding);
  }
  return Math.min(most, MAX_WORKSPACE_BYTES);
}

/** Each file in R or Python has an interpreter that lives through the run, and may ask for all log-densities. */
function interpreterBytes(groups: readonly DataGroup[]): number {
  const largest = new Map<string, number>();
  for (const { setting, method } of groups.flatMap(({ tasks }) => tasks)) {
    const { plugin } = method;
    if (!isInterpreted(plugin)) continue;
    largest.set(plugin.path, Math.max(largest.get(plugin.path) ?? 0, setting.n * setting.m));
  }
  return [...largest.values()].reduce((sum, densities) => sum + INTERPRETER_BYTES + 40 * densities, 0);
}

/** Copies of the series outside the workspace: one for each departure, and for a plug-in its own and its path. */
function copiedBytes({ setting, tasks }: DataGroup): number {
  const copies = (setting.departures?.length ?? 0) + (tasks.some(({ method }) => method.plugin) ? 2 : 0);
  return 8 * setting.n * copies;
}

/** A bound on the memory of one worker that serves `groups`, leaving aside what a plug-in takes for itself. */
export function workerBytes(experiment: Experiment, groups: readonly DataGroup[]): number {
  const copied = groups.reduce((most, group) => Math.max(most, copiedBytes(group)), 0);
  return THREAD_BYTES + workspaceBytes(experiment, groups) + copied + interpreterBytes(groups);
}

/** One worker per core, or as many as fit in the free memory. */
export function defaultWorkers(
  bytesEach: number,
  cores = availableCores(),
  freeBytes = availableBytes(),
): number {
  return Math.max(1, Math.floor(Math.min(cores, (0.9 * freeBytes - THREAD_BYTES) / bytesEach)));
}
