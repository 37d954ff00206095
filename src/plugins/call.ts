// Calls a JavaScript plug-in's code so that it neither prints into a command's data nor draws unseeded numbers.
import { AsyncLocalStorage } from 'node:async_hooks';
import { isMainThread } from 'node:worker_threads';
import type { Random } from '../hmm/emission.js';

/** Whether a plug-in is being called. `callPlugin` sets it, and so does code that is too hot to pay for that call. */
export const running = { now: false };
/** Set while a plug-in's file is run, and in the promises and timers that it leaves behind. */
const loading = new AsyncLocalStorage<boolean>();
let isDiverted = false;

/** Sends what plug-ins print to stderr, since stdout holds a command's data. A worker's output goes there anyway. */
function divertPrinting(): void {
  if (isDiverted) return;
  isDiverted = true;
  const { stdout, stderr } = process;
  const write = stdout.write;
  stdout.write = (...given: unknown[]): boolean =>
    running.now || loading.getStore()
      ? Reflect.apply(stderr.write, stderr, given)
      : Reflect.apply(write, stdout, given);
}

/** Runs a plug-in's file. */
export function runFile<T>(work: () => T): T {
  if (!isMainThread) return work();
  divertPrinting();
  return loading.run(true, work);
}

/**
 * Calls a plug-in's code.
 * @param random What `Math.random` draws from meanwhile, so that the seed fixes those numbers too.
 */
export function callPlugin<T>(work: () => T, random?: Random): T {
  const wasRunning = running.now;
  const outerRandom = Math.random;
  if (random) Math.random = (): number => random.uniform();
  running.now = true;
  try {
    return work();
  } finally {
    running.now = wasRunning;
    if (Math.random !== outerRandom) Math.random = outerRandom;
  }
}
