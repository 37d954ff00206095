import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listParts } from '../../src/store/folder.js';
import { storedRows, studyText } from '../runner/support.js';
import { cli, scratch, start, timeless, until } from './harness.js';

const folder = scratch({
  'study.yaml': studyText({ replicates: 7, grid: { n: [201, 2001], m: [2, 3], s: 5, sigma: 1, nu: [1, 5] } }),
  // Hours of work, so that only the limit or the signal can end it.
  'long.yaml': studyText({ replicates: 1e7, grid: { n: 100001, m: 2, s: 5, sigma: 1 } }),
});
const run = (results: string, ...words: string[]) =>
  cli(folder, 'run', 'study.yaml', '--workers=1', `--results=${results}`, ...words);
const exported = async (results: string) =>
  timeless((await cli(folder, 'export', 'study.yaml', `--results=${results}`)).stdout);
const stored = (results: string) => storedRows(join(folder, results));

it('three shards in three folders, merged, export the rows of one run', async () => {
  const shards = await Promise.all([1, 2, 3].map((i) => run(`shard-${i}`, `--shard=${i}/3`)));
  expect(shards.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(existsSync(join(folder, 'reports'))).toBe(false);
  expect(
    await cli(folder, 'merge', 'study.yaml', 'shard-1', 'shard-2', 'shard-3', '--results=merged'),
  ).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/Took in 112 new rows; 0 were there already[^]*112 of 112 rows done/),
  });
  await run('whole', '--no-report');
  expect(await exported('merged')).toEqual(await exported('whole'));

  // A shard's share does not shift with what is stored: in a common folder it is the same rows.
  await cli(folder, 'merge', 'study.yaml', 'shard-1', '--results=common');
  expect((await run('common', '--shard=1/3')).stderr).toContain('Nothing is left');
  await run('common', '--shard=2/3');
  expect(stored('common')).toBe(stored('shard-1') + stored('shard-2'));
  const { stderr } = await cli(folder, 'merge', 'study.yaml', 'shard-2', '--results=common');
  expect(stderr).toContain('Took in 0 new rows');
});

async function expectCleanStop(
  results: string,
  { status, stderr }: { status: number | null; stderr: string },
) {
  const saved = /Stopped\. Saved ([\d,]+) rows?/.exec(stderr)?.[1] ?? 'no count';
  expect([status, stored(results)]).toEqual([1, Number(saved.replaceAll(',', ''))]);
  const { stdout } = await cli(folder, 'status', 'long.yaml', `--results=${results}`);
  expect(stdout).toContain(`${saved} of 20,000,000 rows done, 0 failed`);
}

it('a time limit ends the run, and the counts show what really ran', async () => {
  await expectCleanStop(
    'limit',
    await cli(folder, 'run', 'long.yaml', '--workers=1', '--results=limit', '--time-limit=0:03'),
  );
});

it('SIGTERM ends the run, and the rows since the last save are kept too', async () => {
  const { child, finished } = start(folder, 'run', 'long.yaml', '--workers=1', '--results=term');
  await until(() => listParts(join(folder, 'term')).length > 0);
  child.kill('SIGTERM');
  await expectCleanStop('term', await finished);
});

it('refuses a bad shard or duration before any work', async () => {
  for (const [flag, cause] of [
    ['--shard=0/3', 'Shards count from 1/N'],
    ['--time-limit=soon', '"soon" is not a duration'],
  ]) {
    expect(await run('bad', flag)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  }
  expect(existsSync(join(folder, 'bad'))).toBe(false);
});
