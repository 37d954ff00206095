import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { messageOf } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { matchName, suggestName } from '../text/nearest.js';
import { showValue } from '../document/check.js';
import type { Place } from '../document/keys.js';
import { hashOf } from '../document/hash.js';
import { suggestFile } from '../experiment/paths.js';
import type { PluginFile } from '../experiment/types.js';

const CODE = /\.[cm]?[jt]s$/i;
const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.json'];

/**
 * A relative path that is imported or required, or WebAssembly named relative to the module.
 * A match in a comment does no harm: it can only make rows stale sooner.
 */
const LOCAL_IMPORT =
  /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?(?:\/[^'"`\n]*)?)['"`]|\bURL\(\s*['"`]([^'"`\n]+\.wasm)['"`]/g;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that an import may mean: TypeScript writes `./a.js` or `./a` for `./a.ts`. */
function filesMeant(path: string): string[] {
  const guesses = EXTENSIONS.flatMap((extension) => [path + extension, resolve(path, `index${extension}`)]);
  return [...new Set([path, path.replace(/\.([cm]?)js$/, '.$1ts'), ...guesses])].filter(isFile);
}

/** A hash of a file and all that it imports by relative path. Line ends do not count, since git may change them. */
export function hashCode(entry: string): string {
  const files = new Set([entry]);
  const contents: string[] = [];
  for (const file of files) {
    if (file.endsWith('.wasm')) {
      contents.push(readFileSync(file, 'base64'));
      continue;
    }
    const text = readFileSync(file, 'utf8')
      .replace(/^\ufeff/, '')
      .replaceAll('\r\n', '\n');
    contents.push(text);
    for (const [, imported, binary] of CODE.test(file) ? text.matchAll(LOCAL_IMPORT) : []) {
      for (const meant of filesMeant(resolve(dirname(file), imported ?? binary))) files.add(meant);
    }
  }
  return hashOf(contents);
}

/** A file's name without its folder and extension. */
export function stemOf(path: string): string {
  return basename(path, extname(path));
}

/**
 * What a name in a file stands for: one of the built-in `names`, or a plug-in, which is found and hashed but not run.
 * @param folder What a plug-in's path is relative to.
 */
export function builtInOrPlugin<Name extends string>(
  typed: string,
  { kind, names, folder, place }: { kind: string; names: readonly Name[]; folder: string; place: Place },
): { name: Name; plugin: null } | { name: string; plugin: PluginFile } {
  if (!CODE.test(typed) && !/[\\/]/.test(typed)) {
    const name = matchName(typed, names);
    if (name !== undefined) return { name, plugin: null };
    const advice = typed.includes(',') ? 'Write a list in brackets: [a, b].' : suggestName(typed, names);
    const other = `A plug-in is named by its path, such as ./my-${kind}.ts.`;
    throw new ModelError(`There is no ${kind} ${showValue(typed)}. ${advice} ${other}`, place);
  }
  const path = resolve(folder, typed.replaceAll('\\', '/'));
  if (!isFile(path)) throw new ModelError(`There is no plug-in file ${path}.${suggestFile(path)}`, place);
  if (!CODE.test(path)) throw new ModelError(`A plug-in is a .js or .ts file, which ${typed} is not.`, place);
  try {
    return { name: stemOf(path), plugin: { path, hash: hashCode(path) } };
  } catch (error) {
    throw new ModelError(`Cannot read the plug-in ${typed}: ${messageOf(error)}`, place);
  }
}
