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
