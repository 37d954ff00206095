// Stopping work early: on Ctrl-C, or in time for a limit.
import { LONGEST_DELAY } from '../../plugins/time-limit.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs `work` with a signal that Ctrl-C or a request to end aborts. The handlers stay until the work has wound up:
 * one Ctrl-C often arrives twice, from the terminal and from npm.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const stop = (): void => interruption.abort();
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await work(interruption.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}

/** The time by which the process is to have ended. It counts from the process's start, as a scheduler does. */
export class TimeLimit {
  /** Aborts early enough for the workers to stop and the last rows to be saved. */
  readonly signal: AbortSignal;

  constructor(private readonly seconds = Infinity) {
    // Stopping takes under a second. A longer run can spare more, for a file system that is slow just then.
    const reserve = Math.min(seconds / 4, 1 + seconds / 100, 30);
    const delay = 1000 * Math.max(0, this.secondsLeft - reserve);
    const controller = new AbortController();
    if (delay <= LONGEST_DELAY) setTimeout(() => controller.abort(), delay).unref();
    this.signal = controller.signal;
  }

  get secondsLeft(): number {
    return this.seconds - process.uptime();
  }
}
