import { expect, it, vi } from 'vitest';
import { ProgressDisplay } from '../../src/cli/views/progress.js';

function shown(screen: { isTTY?: boolean; columns?: number }, times: number[]): string[] {
  vi.stubEnv('TERM', 'xterm');
  const written: string[] = [];
  const display = new ProgressDisplay({ ...screen, write: (text) => written.push(text) });
  const counts = {
    planned: 9000,
    done: 1200,
    failed: 3,
    failures: [],
    fraction: 0.25,
    remainingSeconds: 4000,
  };
  for (const elapsedSeconds of times) display.update({ ...counts, elapsedSeconds });
  return written;
}

it('writes plain lines where there is no terminal, and few of them in a night', () => {
  const lines = shown(
    {},
    Array.from({ length: 12 * 3600 }, (_, second) => second),
  );
  expect(lines[0]).toBe(' 25%  1,203 of 9,000 rows  3 failed  about 1 h 7 min left\n');
  expect(lines.length).toBeLessThan(200);
});

it.each([30, 80, 200])('redraws one line that fits a terminal of %i columns', (columns) => {
  const [line] = shown({ isTTY: true, columns }, [1]);
  expect(line).toMatch(/^\r[^\n]* 25%[^\n]*$/);
  expect(line.length - '\r\x1b[K'.length).toBeLessThan(columns);
});
