import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { scratch } from '../cli/harness.js';

vi.mock('../../src/plugins/time-limit.js', async (original) => ({
  ...(await original<object>()),
  LEAST_LOADING_SECONDS: 0,
}));

test.each(['emission', 'departures'])(
  'a plug-in under %s that loops while it loads is cut off',
  async (key) => {
    const file = {
      grid: { n: 11, m: 2, s: 2, sigma: 1 },
      methods: 'qats',
      timeout: 0.2,
      [key]: './loops.js',
    };
    const folder = scratch({ 'study.json': JSON.stringify(file), 'loops.js': 'for (;;);' });
    await expect(loadExperiment(join(folder, 'study.json'))).rejects.toThrow(
      /loops.js does not load: It did not return within 0.2 s/,
    );
  },
);
