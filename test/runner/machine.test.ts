// Stand-ins for the files of /proc and /sys, laid out as cgroups(7) and Slurm's cgroup plug-ins have them.
import { availableParallelism, totalmem } from 'node:os';
import { describe, expect, it } from 'vitest';
import { availableBytes, availableCores, type System } from '../../src/runner/machine.js';
import { defaultWorkers } from '../../src/runner/memory.js';

const GB = 1e9;

/** A host with 64 threads and 500 GB free. */
function host(files: Record<string, string | number>, rest: Partial<System> = {}): System {
  const missing = () => {
    throw new Error('ENOENT');
  };
  const read = (path) => (path in files ? `${files[path]}\n` : missing());
  return {
    platform: 'linux',
    env: {},
    threads: 64,
    freeBytes: 500 * GB,
    totalBytes: 512 * GB,
    read,
    vmStat: missing,
    ...rest,
  };
}

const under = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const version2 = (cgroup: string, files: object) =>
  host({
    '/proc/self/cgroup': `0::${cgroup}`,
    '/proc/self/mountinfo': `22 1 8:1 / / rw - ext4 /dev/sda1 rw
30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate`,
    ...under('/sys/fs/cgroup', files),
  });

/** With an unused tree of version 2 beside it, as systemd mounts one. */
const version1 = (cgroup: string, root: string, files: object) =>
  host({
    '/proc/self/cgroup': `6:cpuset:/\n5:memory:${cgroup}\n3:cpu,cpuacct:${cgroup}\n0::/`,
    '/proc/self/mountinfo': `31 30 0:27 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw
32 30 0:28 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset
33 30 0:29 ${root} /sys/fs/cgroup/cpu,cpuacct ro master:11 - cgroup cgroup rw,cpu,cpuacct
34 30 0:30 ${root} /sys/fs/cgroup/memory ro master:12 - cgroup cgroup rw,memory`,
    ...under('/sys/fs/cgroup', files),
  });

const UNLIMITED = '9223372036854771712';
const quota1 = (folder, quota) =>
  under(`cpu,cpuacct${folder}`, { 'cpu.cfs_quota_us': quota, 'cpu.cfs_period_us': 100000 });
const workersOn = (system: System, bytesEach: number) =>
  defaultWorkers(bytesEach, availableCores(system), availableBytes(system));

describe('a CPU quota', () => {
  it.each([
    ['of a container, version 2', version2('/', { 'cpu.max': '250000 100000' }), 2.5, 2],
    ['of a container, version 1', version1('/docker/ab', '/docker/ab', quota1('', 400000)), 4, 4],
    [
      'on a parent, version 2',
      version2('/a/b:c', { 'a/cpu.max': '150000 50000', 'a/b:c/cpu.max': 'max 100000' }),
      3,
      3,
    ],
    [
      'on a parent, version 1',
      version1('/a/b', '/', { ...quota1('/a', 200000), ...quota1('/a/b', -1) }),
      2,
      2,
    ],
    ['below one core', version2('/', { 'cpu.max': '50000 100000' }), 0.5, 1],
    ['above the host’s cores', version2('/', { 'cpu.max': '9900000 100000' }), 64, 64],
    ['of another cgroup', version1('/mine', '/theirs', quota1('', 100000)), 64, 64],
    ['that is not set', version2('/', { 'cpu.max': 'max 100000' }), 64, 64],
  ])('%s', (_, system, cores, workers) => {
    expect([availableCores(system), workersOn(system, GB)]).toEqual([cores, workers]);
  });
});

describe('a memory limit', () => {
  it('on a Slurm job holds for its tasks, less what the job uses beside its cached files: version 2', () => {
    const job = 'system.slice/slurmstepd.scope/job_7';
    const system = version2(`/${job}/step_batch/user/task_0`, {
      ...under(job, {
        'memory.max': 8 * GB,
        'memory.high': 'max',
        'memory.current': 7 * GB,
        'memory.stat': `anon ${2 * GB}\ninactive_file ${4 * GB}\nactive_file ${GB}`,
      }),
      ...under(`${job}/step_batch/user/task_0`, { 'memory.max': 'max', 'memory.current': GB }),
    });
    expect([availableBytes(system), workersOn(system, GB)]).toEqual([6 * GB, 5]);
  });

  it('likewise in version 1', () => {
    const job = 'slurm/uid_1000/job_7';
    const system = version1(`/${job}/step_batch/task_0`, '/', {
      'memory/memory.limit_in_bytes': UNLIMITED,
      ...under(`memory/${job}`, {
        'memory.limit_in_bytes': 4 * GB,
        'memory.usage_in_bytes': 3 * GB,
        'memory.stat': `inactive_file 0\ntotal_inactive_file ${2 * GB}`,
      }),
      [`memory/${job}/step_batch/task_0/memory.limit_in_bytes`]: UNLIMITED,
    });
    expect(availableBytes(system)).toBe(3 * GB);
  });

  it('holds if it only throttles, or lies above what a container can see', () => {
    const above = {
      'memory.limit_in_bytes': UNLIMITED,
      'memory.stat': `hierarchical_memory_limit ${3 * GB}`,
    };
    expect(availableBytes(version2('/', { 'memory.high': 2 * GB, 'memory.max': 4 * GB }))).toBe(2 * GB);
    expect(availableBytes(version1('/pod/ab', '/pod/ab', under('memory', above)))).toBe(3 * GB);
  });

  it('gives no more than the host has free', () => {
    expect(availableBytes(version2('/', { 'memory.max': 900 * GB }))).toBe(500 * GB);
  });
});

it.each([
  [{ SLURM_CPUS_ON_NODE: '4', SLURM_MEM_PER_CPU: '512' }, 4, 2 ** 31],
  [{ SLURM_CPUS_ON_NODE: '2', SLURM_MEM_PER_NODE: '1024' }, 2, 2 ** 30],
  [{ SLURM_CPUS_ON_NODE: '2', SLURM_MEM_PER_NODE: '0' }, 2, 500 * GB],
  [{ SLURM_MEM_PER_NODE: '1024' }, 64, 500 * GB],
])('keeps to what Slurm grants without cgroups: %j', (env, cores, bytes) => {
  expect([availableCores(host({}, { env })), availableBytes(host({}, { env }))]).toEqual([cores, bytes]);
});

it.each([
  ['0-7', 8, 4],
  ['0-1,4-5', 4, 2],
  ['0,1,2', 3, 3],
])('counts two threads of one core once, among the CPUs %s', (allowed, threads, cores) => {
  const siblings = [0, 1, 2, 3, 4, 5, 6, 7].map((id) => [
    `/sys/devices/system/cpu/cpu${id}/topology/thread_siblings_list`,
    `${id % 4},${(id % 4) + 4}`,
  ]);
  const files = {
    '/proc/self/status': `Name:\tnode\nCpus_allowed_list:\t${allowed}`,
    ...Object.fromEntries(siblings),
  };
  expect(availableCores(host(files, { threads }))).toBe(cores);
});

it('on macOS counts the pages that the system would hand over', () => {
  const printed = `Mach Virtual Memory Statistics: (page size of 16384 bytes)
Pages free:                                4000.
Pages active:                            400000.
Pages inactive:                          390000.
Pages speculative:                         6000.
Pages wired down:                        120000.`;
  const mac = { platform: 'darwin', threads: 8, freeBytes: 10000 * 16384, totalBytes: 16 * GB };
  const system = host({}, { ...mac, vmStat: () => printed });
  expect([availableBytes(system), workersOn(system, 0.3 * GB)]).toEqual([400000 * 16384, 8]);
  expect(availableBytes(host({}, mac))).toBe(8 * GB);
});

it('takes the word of Node.js where the system tells no more, and reads this machine', () => {
  expect([availableCores(host({})), availableBytes(host({}))]).toEqual([64, 500 * GB]);
  expect(availableCores() > 0 && availableCores() <= availableParallelism()).toBe(true);
  expect(availableBytes() > 0 && availableBytes() <= totalmem()).toBe(true);
});
