import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { methods } from '../decoders/table.js';
import type { MethodEntry } from '../experiment/types.js';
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
  /** The `timingRevision` of each built-in method. One that is left out is 1. */
  readonly timing?: Readonly<Record<string, number>>;
  /** The version of each interpreter that ran a method, by its language. */
  readonly interpreters?: Readonly<Record<string, string>>;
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
    timing: Object.fromEntries(
      Object.entries(methods).map(([name, method]) => [name, method.timingRevision]),
    ),
  };
}

export function machineOf({ cpu, platform, node }: Provenance): string {
  return `${cpu}, ${platform}, Node.js ${node.split('.')[0]}`;
}

/**
 * For each run, all that the times of `entries` depend on: the machine, the timing revisions of the built-in methods
 * among them, and the interpreters. Revisions and interpreters are named only where the runs differ in them.
 */
export function machinesOf(runs: readonly Provenance[], entries: readonly MethodEntry[]): string[] {
  const builtIn = new Set(entries.flatMap(({ use, plugin }) => (plugin ? [] : [use])));
  const languages = new Set(runs.flatMap(({ interpreters }) => Object.keys(interpreters ?? {})));
  const traits = [
    ...Array.from(builtIn, (use) =>
      runs.map(({ timing }) => `${use} at timing revision ${timing?.[use] ?? 1}`),
    ),
    ...Array.from(languages, (language) => {
      // A run without methods in a language goes with the first that had some, so a method can be added later.
      const first = runs.find(({ interpreters }) => interpreters?.[language])?.interpreters?.[language];
      return runs.map(({ interpreters }) => `${language} ${interpreters?.[language] ?? first}`);
    }),
  ].filter((words) => new Set(words).size > 1);
  return runs.map((run, i) => [machineOf(run), ...traits.map((words) => words[i])].join(', '));
}
