import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';

/** A folder and those above it, the nearest first. */
export function ancestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Whether `path` is one of the project's own files, and not a dependency's. */
export function isOwn(root: string, path: string): boolean {
  return isInside(root, path) && !relative(root, path).split(sep).includes('node_modules');
}

/** The folder of the project's nearest package.json at or above `folder`. */
export function packageAround(root: string, folder: string): string | undefined {
  return ancestors(folder).find((above) => isOwn(root, above) && existsSync(join(above, 'package.json')));
}

/** Where a path under `from` lies under `to`. */
export function counterpart(path: string, from: string, to: string): string {
  return join(to, relative(from, path));
}
