import { expect, it, vi } from 'vitest';
import { fileOf, runDecode } from './run-decode.js';

const limits = vi.hoisted((): number[] => []);

// The limit is noted and then cut short, since nobody wants to wait a minute.
vi.mock(import('../../src/plugins/import.js'), async (original) => {
  const real = await original();
  return {
    ...real,
    withLoadingLimit: <T>(seconds: number, work: () => T): T => {
      limits.push(seconds);
      return real.withLoadingLimit(0.2, work);
    },
  };
});

it.each([
  [{}, 60],
  [{ timeout: '2min' }, 120],
])('stops an emission plug-in that never finishes loading, with the flags %j', async (options, seconds) => {
  const name = `endless-${seconds}`;
  fileOf('for (;;);', 'js', name);
  await expect(runDecode([0, 1], { emission: `./${name}.js` }, { options })).rejects.toThrow(
    new RegExp(`${name}.js.* 0.2 s`),
  );
  expect(limits.at(-1)).toBe(seconds);
});
