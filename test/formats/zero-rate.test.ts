import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { cli, scratch, timeless } from '../cli/harness.js';

it("shows release 0.1.0's rows of QATS under a rate of 0 with a notice, until a run has replaced just those", async () => {
  const folder = scratch();
  cpSync(fileURLToPath(new URL('fixtures/zero-rate', import.meta.url)), folder, { recursive: true });
  const qatsLab = (command, ...flags) => cli(folder, command, 'study.yaml', '--results=results', ...flags);
  const errors = ({ stdout }) =>
    timeless(stdout).flatMap(({ scenario, method, d0 }) =>
      scenario === 'zero' && method === 'qats' ? [Number(d0)] : [],
    );
  const notice = '4 rows of qats are from an earlier version';

  const before = await qatsLab('export');
  expect([timeless(before.stdout).length, before.stderr]).toEqual([16, expect.stringContaining(notice)]);
  expect(Math.min(...errors(before))).toBeGreaterThan(0.2);
  expect(await qatsLab('status')).toMatchObject({ status: 0, stdout: expect.stringContaining(notice) });

  expect((await qatsLab('run', '--no-report', '--workers=1')).stderr).toContain('Saved 4 rows');
  const after = await qatsLab('export');
  expect([errors(after).length, after.stderr]).toEqual([4, '']);
  expect(Math.max(...errors(after))).toBeLessThan(0.1);
});
