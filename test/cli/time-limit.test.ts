import { afterEach, expect, it, vi } from 'vitest';
import { TimeLimit } from '../../src/cli/views/interruptible.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** The second of the process's life at which a limit aborts, on a made-up clock that stands at 2 s. */
function abortsAt(seconds: number): number | undefined {
  vi.useFakeTimers({ now: 2000 });
  vi.spyOn(process, 'uptime').mockReturnValue(2);
  let second;
  new TimeLimit(seconds).signal.addEventListener('abort', () => (second = Date.now() / 1000));
  vi.runAllTimers();
  return second;
}

it.each([10, 600, 86_400])('a limit of %d s counts from the start, and leaves time to save', (seconds) => {
  expect(abortsAt(seconds)).toBeLessThanOrEqual(seconds - 1);
  expect(abortsAt(seconds)).toBeGreaterThanOrEqual(Math.max(0.85 * seconds, seconds - 30));
});

it('a limit that has passed aborts at once, and one beyond the range of timers does not', () => {
  expect([abortsAt(1), abortsAt(30 * 86_400), abortsAt(Infinity)]).toEqual([2, undefined, undefined]);
});
