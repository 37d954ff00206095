import { baseBytes } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { methodBytes, shapeOf } from '../experiment/decoders.js';
import type { Experiment } from '../experiment/types.js';
import { MAX_WORKSPACE_BYTES } from '../kernels/workspace.js';
import { generateBytes } from '../simulate/generate.js';
import type { DataGroup } from './groups.js';
import { availableBytes, availableCores } from './machine.js';

/** What a thread takes before it has any data. */
const THREAD_BYTES = 70e6;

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

/** A bound on the memory of one worker that serves `groups`, leaving aside what a plug-in takes for itself. */
export function workerBytes(experiment: Experiment, groups: readonly DataGroup[]): number {
  return THREAD_BYTES + workspaceBytes(experiment, groups);
}

/** One worker per core, or as many as fit in the free memory. */
export function defaultWorkers(
  bytesEach: number,
  cores = availableCores(),
  freeBytes = availableBytes(),
): number {
  return Math.max(1, Math.floor(Math.min(cores, (0.9 * freeBytes - THREAD_BYTES) / bytesEach)));
}
