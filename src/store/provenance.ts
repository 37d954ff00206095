import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { packageRoot, packageVersion } from '../package.js';

/** Where the rows of a part come from. */
export interface Provenance {
  /** Of the package. */
  readonly version: string;
  /** Of the package's checkout, ending in `-dirty` if its source had changes; null for an installed package. */
  readonly commit: string | null;
  readonly node: string;
  /** Such as `linux-x64`. */
  readonly platform: string;
  readonly cpu: string;
  readonly workers: number;
  /** When the run began, in ISO 8601. */
  readonly date: string;
  /** The same in all parts of one run. Times of different runs were not measured side by side. */
  readonly run: string;
}

function gitCommit(): string | null {
  // Without this check, git would answer for the project in whose node_modules the package lies.
  if (!existsSync(join(packageRoot, '.git'))) return null;
  const git = (...words: string[]): string =>
    execFileSync('git', ['--no-optional-locks', '-C', packageRoot, ...words], { stdio: 'pipe' })
      .toString()
      .trim();
  try {
    return git('rev-parse', 'HEAD') + (git('status', '--porcelain', '--', 'src') ? '-dirty' : '');
  } catch {
    return null;
  }
}

/** The provenance of a run that begins now. */
export function currentProvenance(workers: number): Provenance {
  return {
    version: packageVersion,
    commit: gitCommit(),
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
    cpu: cpus()[0]?.model.trim() || 'unknown CPU',
    workers,
    date: new Date().toISOString(),
    run: randomBytes(4).toString('hex'),
  };
}

/** Names what a time depends on besides the decoder. Times are comparable only where this is the same. */
export function machineOf({ cpu, platform, node }: Provenance): string {
  return `${cpu}, ${platform}, Node.js ${node.split('.')[0]}`;
}
