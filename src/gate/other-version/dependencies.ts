// Gives the copy of the other version its dependencies: borrowed where they are the same, or else installed.
import { existsSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { counterpart, isOwn } from './paths.js';
import type { Source } from './source.js';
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
 * @param copy The root of the copy.
 * @param home The folder in it that has the package.json.
 */
export async function provideDependencies(
  { folder, root }: Source,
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
