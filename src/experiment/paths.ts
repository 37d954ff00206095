import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { packageRoot } from '../package.js';
import { matchName, nearestName, suggestName } from '../text/nearest.js';

export const shippedFolder = join(packageRoot, 'experiments');

export const schemaPath = join(shippedFolder, 'experiment.schema.json');

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** The names of the experiments that come with the package. */
export function shippedExperiments(): string[] {
  return namesIn(shippedFolder).flatMap((file) => (file.endsWith('.yaml') ? [basename(file, '.yaml')] : []));
}

/** A question to follow "there is no such file", if its folder has one of a similar name. */
export function suggestFile(path: string): string {
  const nearest = nearestName(basename(path), namesIn(dirname(path)));
  return nearest === undefined || nearest === basename(path) ? '' : ` Did you mean "${nearest}"?`;
}

/** The file that `<experiment>` stands for: the one at that path, or else the shipped experiment of that name. */
export function findExperiment(typed: string): string {
  const kind = kindOf(typed);
  if (kind === 'file') return typed;
  const shipped = matchName(typed, shippedExperiments());
  if (shipped !== undefined) return join(shippedFolder, `${shipped}.yaml`);
  if (kind === 'folder') throw new InputError(`${typed} is a folder, not an experiment file.`);
  const advice = suggestName(basename(typed).replace(/\.\w+$/, ''), shippedExperiments());
  throw new InputError(
    `There is no file "${typed}".${suggestFile(typed)}\nNor is it a shipped experiment. ${advice}`,
  );
}
