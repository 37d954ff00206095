import { copyFileSync, existsSync, mkdirSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { InputError } from '../../errors.js';
import type { Experiment } from '../../experiment/types.js';
import { packageRoot } from '../../package.js';
import { TIMER_PATH, type Version } from '../speed/protocol.js';
import { provideDependencies } from './dependencies.js';
import { counterpart, isInside, isOwn, packageAround } from './paths.js';
import type { Source } from './source.js';
import { runTool } from './tool.js';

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
  source: Source,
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
