// What a real cluster cannot be made to do on cue. The PATH holds nothing but stand-ins for Slurm's commands.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { submissionNames } from '../../src/cluster/queue.js';
import { submitStudy } from '../../src/cluster/submit.js';
import { cli, scratch } from '../cli/harness.js';
import { saveAll, storedRows, study, studyText } from '../runner/support.js';

afterEach(() => vi.unstubAllEnvs());

/** Puts shell scripts, and only these, on the PATH. Each notes its arguments. */
function standIns(scripts: Record<string, string>) {
  const folder = scratch();
  for (const [name, body] of Object.entries(scripts)) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho "$*" >>"$0.calls"\n${body}\n`);
    writeFileSync(join(folder, `${name}.calls`), '');
    chmodSync(join(folder, name), 0o755);
  }
  vi.stubEnv('PATH', folder);
  return (name: string) =>
    readFileSync(join(folder, `${name}.calls`), 'utf8')
      .split('\n')
      .slice(0, -1);
}

const experiment = await study();
const paper = await loadExperiment('paper');
const dryRun = async (options = {}, which = experiment) =>
  (await submitStudy(which, { results: scratch(), dryRun: true, ...options })).array;

/** A folder in which an array of two tasks, with four rows each, has been submitted. */
async function submitted() {
  const results = scratch();
  standIns({ sbatch: 'echo "Welcome"; echo "7;cluster"' });
  expect((await submitStudy(experiment, { results, shards: 2 })).array).toMatchObject({ id: '7', rows: 8 });
  return { results, name: submissionNames(results)[0] };
}

it('writes down the submitted rows in the form that every release reads', async () => {
  const { results, name } = await submitted();
  const cells = experiment.methods.map(({ id }) => [experiment.settings[0].id, id]);
  expect(JSON.parse(readFileSync(join(results, '_slurm', name, 'booking.json'), 'utf8'))).toEqual({
    format: 1,
    shards: 2,
    work: [{ cells, spans: [[1, 4]], seconds: expect.any(Number) }],
  });
});

it('without sbatch, says so and points to --shard', async () => {
  standIns({});
  const folder = scratch({ 'study.yaml': studyText() });
  expect(await cli(folder, 'submit', 'study.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no sbatch.*--shard/),
  });
  expect(readdirSync(folder)).toEqual(['study.yaml']);
});

it('prints a script in which names and paths stay text, and writes nothing', async () => {
  standIns({});
  const file = `a;touch b 'c' "d" $(touch e) \`touch f\`\n#SBATCH --mem=1\ntouch g.yaml`;
  const [method, results] = ['a;touch h', `-x y';touch i;' $HOME *`];
  const folder = scratch({ [file]: studyText({ methods: ['qats', { use: 'viterbi', name: method }] }) });
  const flags = [`--results=${results}`, `--only=method=${method}`, '--replicates=6', '--shards=2'];
  const { status, stdout } = await cli(folder, 'submit', file, ...flags, '--dry-run');
  expect([status, readdirSync(folder)]).toEqual([0, [file]]);

  // With the real PATH, a `touch` that escaped its quotes would leave a file.
  vi.unstubAllEnvs();
  const env = { ...process.env, SLURM_ARRAY_TASK_ID: '2' };
  execFileSync('/bin/sh', { input: stdout, cwd: folder, env, stdio: 'pipe' });
  expect(readdirSync(folder).sort()).toEqual([results, file]);
  expect(storedRows(join(folder, results))).toBe(3);
});

it('asks for time and memory that follow the work', async () => {
  standIns({});
  const [whole, short, wide] = [
    await dryRun({}, paper),
    await dryRun({ timeLimit: 600 }, paper),
    await dryRun({ workers: 4 }, paper),
  ];
  expect(whole?.minutes).toBeLessThanOrEqual(60);
  expect(60 * Number(whole?.minutes)).toBeGreaterThan(3 * Number(whole?.expectedSeconds));
  // The log-densities alone of n = 10⁶ and m = 10 take 80 MB a worker.
  expect(Number(whole?.mebibytes) - Number((await dryRun())?.mebibytes)).toBeGreaterThan(80);
  expect(Number(wide?.mebibytes) - Number(whole?.mebibytes)).toBeGreaterThan(3 * 80);
  expect(short?.script).toContain('#SBATCH --time=10\n');
  expect(short?.expectedSeconds).toBeLessThan(250);
  expect((await dryRun({ timeLimit: Infinity }))?.script).toContain('#SBATCH --time=0\n');
  expect(await dryRun({ shards: 50 })).toMatchObject({ shards: 4 });
});

it.each([
  ['a departure', {}, { departures: [{ use: 'ar1', rho: 0.5 }] }],
  ['a fit', {}, { methods: [{ use: 'qats', assume: 'fitted' }] }],
  ['R, over JavaScript', { methods: ['./a.mjs'] }, { methods: ['./a.R'] }],
  ['Python, over JavaScript', { methods: ['./a.mjs'] }, { methods: ['./a.py'] }],
])('asks for more time and memory for %s', async (_, without, added) => {
  standIns({});
  const base = { grid: { n: 1e7, m: 3, s: 5, sigma: 1 }, methods: ['qats'] };
  const files = { 'a.mjs': '', 'a.R': '', 'a.py': '' };
  const request = async (changes) => dryRun({ shards: 1 }, await study({ ...base, ...changes }, files));
  const [before, after] = [await request(without), await request(added)];
  expect(after.expectedSeconds).toBeGreaterThan(before.expectedSeconds);
  expect(after.mebibytes).toBeGreaterThan(before.mebibytes);
});

it.each([
  ['', 1000],
  ['MaxArraySize            = 101', 100],
  ['MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=40', 40],
])('keeps within the array limit of %j', async (config, shards) => {
  standIns({ scontrol: `echo '${config}'` });
  expect(await dryRun({ shards: 5000 }, paper)).toMatchObject({ shards });
});

it("passes on sbatch's options, but none that would break the bookkeeping", async () => {
  standIns({});
  const script = (await dryRun({ sbatch: ['--mem-per-cpu=2G', '-p', 'short', '--wait-all-nodes=1'] }))
    ?.script;
  expect(script).toContain('#SBATCH --mem-per-cpu=2G\n#SBATCH -p short\n');
  expect(script).not.toContain('--mem=');
  for (const sbatch of [
    ['--array=1-9'],
    ['--arr', '1'],
    ['-Jmine'],
    ['-c', '4'],
    ['--wrap=ls'],
    ['other.sh'],
    ['--comment=a\nb'],
  ]) {
    await expect(dryRun({ sbatch })).rejects.toThrow(/cannot be passed on|not an sbatch option|line break/);
  }
});

it('asks for whole cores, unless the user has spoken of threads', async () => {
  standIns({});
  expect((await dryRun()).script).toContain('#SBATCH --threads-per-core=1\n');
  // Beside --threads-per-core, sbatch would ignore the hint.
  expect((await dryRun({ sbatch: ['--hint=multithread'] })).script).not.toContain('--threads-per-core');
});

it.each([
  [['--mem-per-cpu=500M'], '--mem-per-cpu=1472M'],
  [['--mem-per-cpu', '500'], '--mem-per-cpu=1472M'],
  [['--mem=1g'], '--mem=1472M'],
  [['--mem=8G'], '--mem=8G'],
  [['--mem=0'], '--mem=0'],
])('gives the tasks %j, and the report job %s', async (sbatch, expected) => {
  standIns({});
  const { array, report } = await submitStudy(experiment, {
    results: scratch(),
    report: 'here',
    dryRun: true,
    sbatch,
  });
  const memory = ({ script }) => script.match(/--mem.*/g);
  expect([memory(array), memory(report)]).toEqual([[sbatch.join(' ')], [expected]]);
});

it('throttles an array, which then waits for the tasks of an earlier one', async () => {
  const { results, name } = await submitted();
  const calls = standIns({ sbatch: 'echo 8', squeue: `echo '${name}|7|1|RUNNING|None'` });
  await submitStudy(experiment, { results, shards: 2, throttle: 1 });
  expect(calls('sbatch')).toEqual([expect.stringMatching(/--array=1-2%1 .*--dependency=afterany:7 /)]);
  await expect(dryRun({ throttle: 0 })).rejects.toThrow('whole numbers from 1');
});

it.each([
  ...['PENDING', 'RUNNING', 'SUSPENDED', 'CONFIGURING', 'REQUEUE_HOLD', 'A_NEW_STATE'].map((state) => [
    state,
    0,
  ]),
  ...['CANCELLED', 'TIMEOUT', 'OUT_OF_MEMORY', 'NODE_FAIL', 'PREEMPTED', 'FAILED'].map((state) => [state, 4]),
])('beside a task that is %s, submits %d rows', async (state, rows) => {
  const { results, name } = await submitted();
  standIns({ sbatch: 'echo 8', squeue: `echo '${name}|7|1|RUNNING|None'; echo '${name}|7|2|${state}|None'` });
  expect((await submitStudy(experiment, { results })).array?.rows ?? 0).toBe(rows);
});

it('looks for its jobs on the cluster that sbatch sends them to', async () => {
  const { results, name } = await submitted();
  vi.stubEnv('SBATCH_CLUSTERS', 'far');
  standIns({
    sbatch: 'echo 8',
    squeue: `[ "$SLURM_CLUSTERS" = far ] && echo 'CLUSTER: far' && echo '${name}|7|1|RUNNING|None'`,
  });
  expect((await submitStudy(experiment, { results })).array).toMatchObject({ rows: 4 });
});

it('waits for a task that is just ending, and then fills its gap', async () => {
  const { results, name } = await submitted();
  const squeue = `echo '${name}|7|1|RUNNING|None'; [ -e "$0.asked" ] || echo '${name}|7|2|COMPLETING|None'; : >"$0.asked"`;
  standIns({ sbatch: 'echo 8', squeue });
  expect((await submitStudy(experiment, { results })).array).toMatchObject({ rows: 4 });
});

it('submits nothing while the queue cannot be read, but `status` still counts the rows', async () => {
  const { results } = await submitted();
  const calls = standIns({
    sbatch: 'echo 8',
    squeue: 'echo "Unable to contact slurm controller" >&2; exit 1',
  });
  await expect(submitStudy(experiment, { results })).rejects.toThrow('squeue failed: Unable to contact');
  expect([calls('sbatch'), existsSync(join(results, '_slurm/lock'))]).toEqual([[], false]);
  const { stdout } = await cli(results, 'status', experiment.path, '--results=.');
  expect(stdout).toMatch(/0 of 8 rows done[^]*queue is unknown.*Unable to contact/);
});

it('finds an array that was accepted although sbatch failed, and adds the report job that it lacks', async () => {
  const results = scratch();
  standIns({ sbatch: 'echo "Socket timed out on send/recv operation" >&2; exit 1' });
  await expect(submitStudy(experiment, { results, report: 'here' })).rejects.toThrow('Socket timed out');
  const calls = standIns({
    sbatch: 'echo 8',
    squeue: `echo '${submissionNames(results)[0]}|7|1|PENDING|Priority'`,
  });
  expect(await submitStudy(experiment, { results, report: 'here' })).toMatchObject({
    array: null,
    report: { id: '8' },
  });
  expect(calls('sbatch')).toEqual([expect.stringContaining('--dependency=afterany:7 ')]);
});

it('submits nothing for a study that is done', async () => {
  const results = scratch();
  saveAll(experiment, results);
  const calls = standIns({ sbatch: 'echo 8' });
  expect(await submitStudy(experiment, { results, report: 'here' })).toMatchObject({
    array: null,
    report: null,
  });
  expect(calls('sbatch')).toEqual([]);
});
