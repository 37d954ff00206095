import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  symlinkSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { packageRoot } from '../../package.js';
import { TIMER_PATH, type Version } from '../speed/protocol.js';
import { counterpart, isInside, isOwn, packageAround } from './paths.js';
import type { VersionSource } from './source.js';
import { runTool } from './tool.js';

const npmLocks = ['package-lock.json', 'npm-shrinkwrap.json'];
const locks = [...npmLocks, 'pnpm-lock.yaml', 'yarn.lock'];

/** All that decides what a package installs. */
function requirements(home: string): string {
  const read = (name: string): string | null =>
    existsSync(join(home, name)) ? readFileSync(join(home, name), 'utf8').trim() : null;
  try {
    const manifest = JSON.parse(read('package.json') ?? '{}') as Record<string, unknown>;
    const fields = Object.entries(manifest).filter(([key]) => /dependencies$|^overrides$/i.test(key));
    return JSON.stringify([fields, locks.map(read)]);
  } catch (thrown) {
    throw new InputError(`Cannot read ${join(home, 'package.json')}: ${messageOf(thrown)}.`);
  }
}

/**
 * Links each package of one node_modules into another. A link to the whole folder would let a build that clears or
 * caches there write to the user's tree.
 * @param redirect Where a link should lead instead: a package of the project itself must be the other version's.
 */
function linkPackages(from: string, to: string, redirect: (path: string) => string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) {
    const [path, link] = [join(from, name), join(to, name)];
    if (name === '.cache' || !existsSync(path)) continue;
    if (name.startsWith('@')) linkPackages(path, link, redirect);
    else symlinkSync(redirect(realpathSync(path)), link, 'junction');
  }
}

/**
 * Gives the copy its dependencies: borrowed where they are the same, or else installed.
 * @param copy The root of the copy.
 * @param home The folder in it that has the package.json.
 */
async function provideDependencies(
  { folder, root }: VersionSource,
  copy: string,
  home: string,
  signal?: AbortSignal,
): Promise<void> {
  if (existsSync(join(home, 'node_modules'))) return;
  const needed = requirements(home);
  for (const lender of folder ? [folder, root] : [root]) {
    const lenderHome = counterpart(home, copy, lender);
    const modules = join(lenderHome, 'node_modules');
    if (!existsSync(modules) || requirements(lenderHome) !== needed) continue;
    const redirect = (path: string): string => (isOwn(lender, path) ? counterpart(path, lender, copy) : path);
    return linkPackages(modules, join(home, 'node_modules'), redirect);
  }
  const command = npmLocks.some((lock) => existsSync(join(home, lock))) ? 'ci' : 'install';
  await runTool('npm', [command, '--include=dev', '--no-audit', '--no-fund'], { cwd: home, signal });
}

/** The qats-lab that code in `home` would import: a dependency, or that package itself. */
function harnessOf(home: string): string | undefined {
  try {
    return dirname(createRequire(join(home, 'package.json')).resolve('qats-lab/package.json'));
  } catch {
    return undefined;
  }
}

/** The other version's own experiment file. If it has none, it gets this one, in the same place among its plug-ins. */
function experimentFor(file: string, root: string, copy: string): string {
  if (!isInside(root, file)) return file;
  const theirs = counterpart(file, root, copy);
  if (existsSync(theirs)) return theirs;
  if (!isOwn(root, file)) return file;
  mkdirSync(dirname(theirs), { recursive: true });
  copyFileSync(file, theirs);
  return theirs;
}

/** Copies the other version into the empty folder `scratch`, and installs and builds it there. */
export async function buildOtherVersion(
  source: VersionSource,
  { path, methods }: Experiment,
  scratch: string,
  signal?: AbortSignal,
): Promise<Version> {
  const { label, root } = source;
  const file = realpathSync(path);
  const copy = join(realpathSync(scratch), 'other');
  await source.copyTo(copy);
  const home = packageAround(copy, isInside(root, file) ? dirname(counterpart(file, root, copy)) : copy);
  if (home !== undefined) {
    await provideDependencies(source, copy, home, signal);
    await runTool('npm', ['run', 'build', '--if-present'], { cwd: home, signal });
  }
  const experiment = experimentFor(file, root, copy);
  const harness = home && harnessOf(home);
  if (!harness && !(experiment !== file && methods.some(({ plugin }) => plugin))) {
    throw new InputError(
      `There is nothing to compare: ${label} is not qats-lab, does not depend on it, and has no plug-in of this experiment.`,
    );
  }
  const timer = join(harness ?? packageRoot, TIMER_PATH);
  if (!existsSync(timer)) {
    throw new InputError(`The qats-lab of ${label} is too old to be timed: it has no ${TIMER_PATH}.`);
  }
  return { label, timer, experiment };
}
