import { runInNewContext } from 'node:vm';
import { InputError } from '../errors.js';
import { callPlugin } from './call.js';

/** In milliseconds. A timer that is set for longer fires at once. */
export const LONGEST_DELAY = 2 ** 31 - 1;

/** Loading a plug-in includes compiling it, which a short `timeout` must not cut off. */
export const LEAST_LOADING_SECONDS = 10;

export function hangError(seconds: number, subject = 'It', setting = '`timeout`'): InputError {
  return new InputError(
    `${subject} did not return within ${Number(seconds.toPrecision(3))} s. If it is only slow, raise ${setting}.`,
  );
}

/** Does some work that calls a plug-in, in a thread that nobody watches, and cuts it off if it hangs. */
export function withinSeconds<T>(seconds: number, work: () => T, subject?: string, setting?: string): T {
  if (seconds === Infinity) return work();
  const timeout = Math.min(Math.ceil(1000 * seconds), LONGEST_DELAY);
  try {
    // Code that is cut off skips its `finally` blocks, so this call tidies up after those inside it.
    return callPlugin(() => runInNewContext('work()', { work }, { timeout, displayErrors: false }) as T);
  } catch (error) {
    throw (error as NodeJS.ErrnoException | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT'
      ? hangError(seconds, subject, setting)
      : error;
  }
}
