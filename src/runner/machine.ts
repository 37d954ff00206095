// The cores and the memory that this process may use.
//
// Node.js's own answers are those of libuv, and fall short. In Node.js 20 it ignores a CPU quota, and reads the memory
// limit of the process's own cgroup alone, while Slurm and systemd set theirs further up. On macOS it counts only pages
// that nothing has touched, of which a machine that has been up for a while has few.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism, freemem, totalmem } from 'node:os';
import { posix } from 'node:path';

/** What the system says of itself. */
export interface System {
  readonly platform: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The hardware threads that the process may run on. */
  readonly threads: number;
  readonly freeBytes: number;
  readonly totalBytes: number;
  /** These two throw if there is no such file, or no such program. */
  read(path: string): string;
  vmStat(): string;
}

function thisSystem(): System {
  return {
    platform: process.platform,
    env: process.env,
    threads: availableParallelism(),
    freeBytes: freemem(),
    totalBytes: totalmem(),
    read: (path) => readFileSync(path, 'utf8'),
    vmStat: () => execFileSync('/usr/bin/vm_stat', { encoding: 'utf8', stdio: 'pipe' }),
  };
}

/** The system's answer, or no text if it has none. That then counts as no limit. */
function orEmpty(ask: () => string): string {
  try {
    return ask().trim();
  } catch {
    return '';
  }
}

function textOf(system: System, ...path: string[]): string {
  return orEmpty(() => system.read(posix.join(...path)));
}

/** A limit, or infinity for anything else: no text, `max`, 0 or −1. */
function asLimit(value: string | number | undefined): number {
  return Number(value) > 0 ? Number(value) : Infinity;
}

/** The number on the line that starts with `name`, or 0. */
function field(text: string, name: string): number {
  return Number(new RegExp(`^${name}:?\\s+(\\d+)`, 'm').exec(text)?.[1] ?? 0);
}

/**
 * The folders of the process's cgroup and of those above it, whose limits all apply. Version 1 has a tree for each
 * controller, and version 2 one for all. See cgroups(7), and proc(5) for `mountinfo`.
 */
function cgroupFolders(system: System, controller: 'cpu' | 'memory'): string[] {
  const lists = (names: string): boolean => names.split(',').includes(controller);
  const cgroups = [...textOf(system, '/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const version1 = cgroups.find(([, names]) => lists(names));
  const own = (version1 ?? cgroups.find(([, names]) => names === ''))?.[2];
  if (own === undefined) return [];
  const mounts = textOf(system, '/proc/self/mountinfo').matchAll(
    /^(?:\S+ ){3}(\S+) (\S+) .* - (\S+) \S+ (\S+)$/gm,
  );
  return [...mounts].flatMap(([, root, mountPoint, type, options]) => {
    if (version1 ? type !== 'cgroup' || !lists(options) : type !== 'cgroup2') return [];
    // A container mounts only its own part of the tree, which begins at `root`.
    const steps = posix.relative(root, own).split('/').filter(Boolean);
    if (steps[0] === '..') return [];
    return [mountPoint, ...steps.map((_, i) => posix.join(mountPoint, ...steps.slice(0, i + 1)))];
  });
}

function quotaOf(system: System, folder: string): number {
  const read = (file: string): string => textOf(system, folder, file);
  const [quota, period] = (
    read('cpu.max') || `${read('cpu.cfs_quota_us')} ${read('cpu.cfs_period_us')}`
  ).split(' ');
  return asLimit(Number(quota) / Number(period));
}

/** A cgroup's limit less what it uses. Files that it has cached count as used, but give way when memory is needed. */
function roomIn(system: System, folder: string): number {
  const read = (file: string): string => textOf(system, folder, file);
  const stat = read('memory.stat');
  const limits = ['memory.max', 'memory.high', 'memory.limit_in_bytes'].map(read);
  const limit = Math.min(...[...limits, field(stat, 'hierarchical_memory_limit')].map(asLimit));
  const used = Number(read('memory.current') || read('memory.usage_in_bytes'));
  // Only version 1 has the `total_` lines, and there only they include the cgroups below.
  const cached = (name: string): number => field(stat, `total_${name}`) || field(stat, name);
  return limit - Math.max(0, used - cached('active_file') - cached('inactive_file'));
}

/** The cores behind the hardware threads that the process may run on, where Linux tells. */
function wholeCores(system: System): number {
  const allowed = /^Cpus_allowed_list:(.*)$/m.exec(textOf(system, '/proc/self/status'))?.[1] ?? '';
  const threads = [...allowed.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i),
  );
  const cores = threads.map((id) =>
    textOf(system, `/sys/devices/system/cpu/cpu${id}/topology/thread_siblings_list`),
  );
  return asLimit(new Set(cores.filter(Boolean)).size);
}

/** What Slurm has granted on this node. A cluster need not enforce it by cgroups. */
function slurmGrant({ env }: System): { cpus: number; bytes: number } {
  const cpus = asLimit(env.SLURM_CPUS_ON_NODE);
  // The shell of `salloc` has the job's memory in its environment, but may run on a login node.
  if (cpus === Infinity) return { cpus, bytes: Infinity };
  const mebibytes = Math.min(asLimit(env.SLURM_MEM_PER_NODE), cpus * asLimit(env.SLURM_MEM_PER_CPU));
  return { cpus, bytes: mebibytes * 2 ** 20 };
}

/** How many threads can be timed at once, none waiting for another. Under a CPU quota it need not be whole. */
export function availableCores(system = thisSystem()): number {
  const quotas = cgroupFolders(system, 'cpu').map((folder) => quotaOf(system, folder));
  return Math.min(system.threads, wholeCores(system), slurmGrant(system).cpus, ...quotas);
}

/** macOS hands inactive and speculative pages to whoever asks. If it does not say, half of its memory is assumed. */
function macBytes(system: System): number {
  const printed = orEmpty(() => system.vmStat());
  const pages = ['free', 'inactive', 'speculative'].reduce(
    (sum, kind) => sum + field(printed, `Pages ${kind}`),
    0,
  );
  return pages * Number(/page size of (\d+)/.exec(printed)?.[1]) || system.totalBytes / 2;
}

/** The memory that the process can take without swapping or being killed. */
export function availableBytes(system = thisSystem()): number {
  if (system.platform === 'darwin') return Math.max(system.freeBytes, macBytes(system));
  const rooms = cgroupFolders(system, 'memory').map((folder) => roomIn(system, folder));
  return Math.min(system.freeBytes, slurmGrant(system).bytes, ...rooms);
}
