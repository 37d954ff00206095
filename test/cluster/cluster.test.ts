// Against the real Slurm that .ci/with-slurm starts. Each step waits for a state, never for a time.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { regenerate } from '../../src/runner/regenerate.js';
import { readQueue, type Job } from '../../src/cluster/queue.js';
import { cli, scratch, timeless } from '../cli/harness.js';
import { storedRows, studyText } from '../runner/support.js';

const hasSlurm = process.env.QATS_LAB_TEST_SLURM === '1';
if (!hasSlurm)
  process.stderr.write('Skipped the tests on a real Slurm. To run them: .ci/with-slurm npm test\n');

const slurm = (command: string, ...words: string[]) =>
  execFileSync(command, words, { encoding: 'utf8' }).trim();

async function untilQueue(results: string, condition: (jobs: Job[]) => boolean): Promise<Job[]> {
  for (;;) {
    const jobs = await readQueue(results);
    if (condition(jobs)) return jobs;
    // With nothing active, nothing will change. The logs say why.
    if (!jobs.some(({ active }) => active)) expect.fail(JSON.stringify(jobs.map((job) => [job, logOf(job)])));
    await sleep(300);
  }
}

function logOf({ folder, task }: Job): string {
  const path = join(folder, task === null ? 'report.log' : `task-${task}.log`);
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

const untilIdle = (results: string) => untilQueue(results, (jobs) => jobs.every(({ active }) => !active));

/** While the file `hold` exists, it stops at the data set whose first value is in there, and leaves the file `held`. */
const holder = `import { existsSync, readFileSync, writeFileSync } from 'node:fs';
  export default { prepare: (problem) => problem.observations, decode(y) {
    if (existsSync('hold') && readFileSync('hold', 'utf8') === String(y[0]))
      for (writeFileSync('held', ''); ; ) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    return y.map((value) => (value > 1.5 ? 1 : 0)); } };`;

describe.skipIf(!hasSlurm)('on a real Slurm', { timeout: 900_000 }, () => {
  it('an array with one task cancelled midway, and submitted again, exports the rows of one run', async () => {
    const name = `my "study's"; touch x 100%j`;
    const methods = ['qats', './holder.mjs'];
    const folder = scratch({
      [`${name}.yaml`]: studyText({ replicates: 30, timeout: 3600, methods }),
      'holder.mjs': holder,
    });
    // Replicate 20 is the last of task 2.
    const experiment = await loadExperiment(join(folder, `${name}.yaml`));
    const { observations } = await regenerate(experiment, experiment.settings[0], 20);
    writeFileSync(join(folder, 'hold'), String(observations[0]));
    const results = join(folder, 'results', name);
    const qatsLab = (command: string, ...words: string[]) => cli(folder, command, `${name}.yaml`, ...words);

    const first = await qatsLab('submit', '--shards=3');
    expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('60 rows in 3 tasks') });
    const array = first.stdout.trim();
    const isDone = ({ state }: Job) => state === 'COMPLETED';
    await untilQueue(results, (jobs) => existsSync(join(folder, 'held')) && jobs.filter(isDone).length === 2);
    expect((await qatsLab('status')).stdout).toMatch(
      /Slurm array \d+: 2 COMPLETED, 1 RUNNING\nSlurm job \d+, the report: PENDING.*\nLatest logs/,
    );
    expect(await qatsLab('submit', '--shards=2')).toMatchObject({ status: 0, stdout: '' });

    slurm('scancel', `${array}_2`);
    const ended = await untilIdle(results);
    expect(
      ended.map(({ state }) => state),
      ended.map(logOf).join('\n'),
    ).toEqual(['COMPLETED', 'CANCELLED', 'COMPLETED', 'COMPLETED']);
    const left = 60 - storedRows(results);
    expect(left).toBeGreaterThan(0);
    expect(left).toBeLessThan(20);
    expect((await qatsLab('status')).stdout).toContain(`Neither stored nor queued: ${left} row`);

    rmSync(join(folder, 'hold'));
    rmSync(join(folder, 'reports'), { recursive: true });
    expect((await qatsLab('submit', '--shards=2')).stderr).toContain(`: ${left} row`);
    await untilIdle(results);
    await qatsLab('run', '--results=whole', '--no-report', '--workers=1');
    const exported = async (...words: string[]) => timeless((await qatsLab('export', ...words)).stdout);
    expect(await exported()).toEqual(await exported('--results=whole'));
    expect(storedRows(results)).toBe(60);
    expect([existsSync(join(folder, 'reports', name, 'index.html')), existsSync(join(folder, 'x'))]).toEqual([
      true,
      false,
    ]);
  });

  it('never doubles queued work: not in a race, nor with other shards, nor after the file has changed', async () => {
    const folder = scratch({ 'study.yaml': studyText({ replicates: 8 }) });
    const results = join(folder, 'results/study');
    const submit = (shards: number) =>
      cli(folder, 'submit', 'study.yaml', `--shards=${shards}`, '--no-report', '--', '--hold');

    const racers = await Promise.all([submit(2), submit(2), submit(2)]);
    expect(racers.map(({ status }) => status)).toEqual([0, 0, 0]);
    const [array, ...others] = racers.map(({ stdout }) => stdout.trim()).filter(Boolean);
    expect(others).toEqual([]);

    // Task 2 keeps 4 replicates of 2 methods, out of what now are 10 of 3.
    slurm('scancel', `${array}_1`);
    writeFileSync(
      join(folder, 'study.yaml'),
      studyText({ replicates: 10, methods: ['pmap', 'viterbi', 'qats'] }),
    );
    vi.stubEnv('SQUEUE_PARTITION', 'short');
    const again = await submit(3).finally(() => vi.unstubAllEnvs());
    expect(again.stderr).toContain('22 rows in 3 tasks');

    // Each array keeps to its own rows, even when it runs first and finds the other's missing.
    slurm('scontrol', 'release', array);
    await untilQueue(results, (jobs) => jobs.every(({ id, active }) => id !== array || !active));
    expect(storedRows(results)).toBe(8);
    slurm('scontrol', 'release', again.stdout.trim());
    await untilIdle(results);
    expect([storedRows(results), (await cli(folder, 'status', 'study.yaml')).status]).toEqual([30, 0]);
  });

  it("keeps within the array limit, and gives both jobs the user's options as they were typed", async () => {
    const folder = scratch({ 'study.yaml': studyText({ replicates: 20 }) });
    const comment = `a "b" 'c' \\ #d; $(e)`;
    const flags = ['--shards=9', '--workers=2', '--time-limit=1h30m', '--partition=short', '--account=lab'];
    const passedOn = ['--', '--hold', '--comment', comment, '--mem-per-cpu=700M'];
    const submit = (...words: string[]) => cli(folder, 'submit', 'study.yaml', ...words);
    const script = (await submit(...flags, '--dry-run', ...passedOn)).stdout;
    const byHand = execFileSync('sbatch', ['--parsable'], {
      input: script,
      encoding: 'utf8',
      cwd: folder,
    }).trim();
    expect(await submit('--partition=none')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('invalid partition'),
    });
    expect((await submit(...flags, ...passedOn)).stderr).toContain('no more than 5 tasks');

    const [array, report] = new Set((await readQueue(join(folder, 'results/study'))).map(({ id }) => id));
    const shown = (id: string) =>
      slurm('squeue', '--noheader', `--jobs=${id}`, '--format=%K|%c|%l|%P|%a|%m|%k|%E');
    for (const id of [array, byHand])
      expect(shown(id)).toBe(`1-5|2|1:30:00|short|lab|700M|${comment}|(null)`);
    expect(shown(report)).toContain(`|short|lab|1472M|${comment}|afterany:${array}_*`);
    slurm('scancel', report, array, byHand);
  });

  it('gives each worker both threads of a core, and runs no more tasks than the throttle allows', async () => {
    const waits = `import { existsSync } from 'node:fs';
      export default { prepare: (problem) => problem.observations, decode(y) {
        while (existsSync('hold')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
        return y.map(() => 0); } };`;
    const study = studyText({ replicates: 3, timeout: 3600, methods: ['./waits.mjs'] });
    const folder = scratch({ 'study.yaml': study, 'waits.mjs': waits, hold: '' });
    const results = join(folder, 'results/study');
    const submit = () =>
      cli(folder, 'submit', 'study.yaml', '--shards=3', '--throttle=1', '--workers=2', '--no-report');
    const array = (await submit()).stdout.trim();
    const jobs = await untilQueue(results, (all) => all.some(({ reason }) => reason === 'JobArrayTaskLimit'));
    expect(jobs.map(({ task, state }) => `${task} ${state}`)).toEqual([
      '1 RUNNING',
      '2 PENDING',
      '3 PENDING',
    ]);
    expect(slurm('squeue', '--noheader', `--jobs=${array}_1`, '--format=%C')).toBe('4');
    expect(await submit()).toMatchObject({ status: 0, stdout: '' });
    rmSync(join(folder, 'hold'));
    await untilIdle(results);
    expect(storedRows(results)).toBe(3);
  });
});
