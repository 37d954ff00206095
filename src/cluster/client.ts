// Slurm's own commands. Arguments reach them as a list, never through a shell.
import { execFile } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../errors.js';

type SlurmCommand = 'sbatch' | 'scontrol' | 'squeue';

export function isInstalled(command: SlurmCommand): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, command), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

export function checkSbatch(): void {
  if (!isInstalled('sbatch')) {
    throw new InputError(
      'There is no sbatch on the PATH, so nothing was submitted. Without Slurm, give each machine a share with `qats-lab run --shard i/N`, and join them with `qats-lab merge`.',
    );
  }
}

/** What a command prints. If it fails, the error holds its own words. */
export function callSlurm(command: SlurmCommand, args: readonly string[]): Promise<string> {
  // A user's defaults for squeue, such as SQUEUE_PARTITION, would hide jobs from us.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  // Where sbatch sends the jobs, the other commands must look for them.
  if (env.SBATCH_CLUSTERS) env.SLURM_CLUSTERS = env.SBATCH_CLUSTERS;
  return new Promise((resolve, reject) => {
    execFile(command, args, { env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const cause = error.code === 'ENOENT' ? 'it is not on the PATH.' : stderr.trim() || error.message;
      reject(new InputError(`${command} failed: ${cause}`));
    }).stdin?.end();
  });
}

/** Submits a script file, and returns the job's id. */
export async function sbatch(
  options: readonly string[],
  script: string,
  scriptArguments: readonly string[],
): Promise<string> {
  const printed = await callSlurm('sbatch', [...options, '--parsable', script, ...scriptArguments]);
  // The line is `id` or `id;cluster`. Some sites print notices around it.
  const id = /^(\d+)(;.*)?$/m.exec(printed)?.[1];
  if (id === undefined) throw new InputError(`sbatch gave no job id. It printed: ${printed.trim()}`);
  return id;
}

/** Slurm's default for MaxArraySize. */
const DEFAULT_ARRAY_SIZE = 1001;

/** The most tasks, counted from 1, that one array may have: by Slurm's default if the cluster does not say. */
export async function arrayLimit(): Promise<number> {
  const config = await callSlurm('scontrol', ['show', 'config']).catch(() => '');
  // MaxArraySize bounds the index, which may start at 0; max_array_tasks bounds the count.
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_ARRAY_SIZE;
  const tasks = /^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)/im.exec(config)?.[1] ?? Infinity;
  const limit = Math.min(Number(size) - 1, Number(tasks));
  if (limit < 1) {
    throw new InputError(
      'This cluster allows no job arrays. Submit `qats-lab run --shard i/N` as jobs of your own.',
    );
  }
  return limit;
}
