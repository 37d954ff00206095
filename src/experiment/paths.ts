import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { namesIn, suggestFile } from '../document/read-file.js';
import { InputError } from '../errors.js';
import { packageRoot } from '../package.js';
import { matchName, suggestName } from '../text/nearest.js';

export const shippedFolder = join(packageRoot, 'experiments');

export const schemaPath = join(shippedFolder, 'experiment.schema.json');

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
