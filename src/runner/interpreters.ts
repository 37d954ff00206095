import { messageOf } from '../errors.js';
import { isInterpreted } from '../plugins/file.js';
import { openInterpreted, withInterpreters } from '../plugins/interpreted.js';
import type { Plan } from './plan.js';
import type { Failure } from './progress.js';
import { loadingSeconds } from './workers/crashes.js';

export interface InterpreterCheck {
  /** By language, such as `{ R: '4.2.2' }`. */
  readonly versions: Record<string, string>;
  /** The methods that do not load, by their index, each with the first row that it fails. */
  readonly unloadable: ReadonlyMap<number, Failure>;
}

/** Loads each method in R or Python once, so that a missing interpreter or package is known before any work. */
export async function checkInterpreters(
  { experiment, work }: Plan,
  signal?: AbortSignal,
): Promise<InterpreterCheck> {
  const versions: Record<string, string> = {};
  const unloadable = new Map<number, Failure>();
  const faults = new Map<string, string | undefined>();
  const stopped = new Promise<undefined>((resolve) =>
    signal?.addEventListener('abort', () => resolve(undefined)),
  );
  for (const { tasks, spans } of work) {
    for (const { setting, methodIndex } of tasks) {
      const method = experiment.methods[methodIndex];
      const { plugin } = method;
      if (!isInterpreted(plugin) || signal?.aborted) continue;
      if (!faults.has(plugin.path)) {
        try {
          const seconds = loadingSeconds(experiment, setting);
          const code = await withInterpreters(() =>
            Promise.race([openInterpreted(plugin, seconds), stopped]),
          );
          if (code?.interpreter) versions[plugin.language] = code.interpreter;
          faults.set(plugin.path, undefined);
        } catch (error) {
          faults.set(plugin.path, messageOf(error));
        }
      }
      const error = faults.get(plugin.path);
      if (error === undefined || unloadable.has(methodIndex)) continue;
      unloadable.set(methodIndex, { setting, method, replicate: spans[0][0], error });
    }
  }
  return { versions, unloadable };
}
