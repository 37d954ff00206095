import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { ModelError } from '../hmm/model-error.js';
import { matchName, suggestName } from '../text/nearest.js';
import { showValue } from '../document/check.js';
import type { Place } from '../document/keys.js';
import { hashOf } from '../document/hash.js';
import { suggestFile } from '../document/read-file.js';
import { type LanguageName, languageOf, languages } from './languages.js';

/** The kinds of plug-in, each with the functions that its file must export. */
export const pluginKinds = {
  method: ['prepare', 'decode'],
  emission: ['create'],
  measure: ['measure'],
  // It has `path`, `observations` or both.
  departure: [],
} as const satisfies Record<string, readonly string[]>;

export type PluginKind = keyof typeof pluginKinds;

/** A user's own code. */
export interface PluginFile {
  /** Absolute. */
  readonly path: string;
  readonly language: LanguageName;
  /** Of the file's content and that of the local files it imports. It does not depend on where they lie. */
  readonly hash: string;
}

/** Whether there is a plug-in, and it runs in R or Python. */
export function isInterpreted(file: PluginFile | null): file is PluginFile {
  return file !== null && languages[file.language].host !== null;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A hash of a file and all that it imports by relative path. Line ends do not count, since git may change them. */
function hashCode(entry: string): string {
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
    const language = languageOf(file);
    for (const meant of language ? languages[language].imports(text, [dirname(file), dirname(entry)]) : []) {
      if (isFile(meant)) files.add(meant);
    }
  }
  return hashOf(contents);
}

/** Keeps new code from making rows under the id of the old. */
export function refuseEdited({ path, hash }: PluginFile): void {
  if (hashCode(path) !== hash) throw new Error('it was edited after this run began. Run again.');
}

/** Such as "The method plug-in mine.R". */
export function titleOf({ path }: PluginFile, kind: PluginKind): string {
  return `The ${kind} plug-in ${basename(path)}`;
}

/** What was thrown while a file was loaded, as one line that names the plug-in. */
export function loadFault(file: PluginFile, kind: PluginKind, error: unknown): InputError {
  const cause = messageOf(error).split('\nRequire stack')[0].replace(/\s+/g, ' ').trim();
  return new InputError(`${titleOf(file, kind)} does not load: ${cause}`);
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
  { kind, names, folder, place }: { kind: PluginKind; names: readonly Name[]; folder: string; place: Place },
): { name: Name; plugin: null } | { name: string; plugin: PluginFile } {
  if (!languageOf(typed) && !/[\\/]/.test(typed)) {
    const name = matchName(typed, names);
    if (name !== undefined) return { name, plugin: null };
    const advice = typed.includes(',') ? 'Write a list in brackets: [a, b].' : suggestName(typed, names);
    const other = `A plug-in is named by its path, such as ./my-${kind}.ts.`;
    throw new ModelError(`There is no ${kind} ${showValue(typed)}. ${advice} ${other}`, place);
  }
  const path = resolve(folder, typed.replaceAll('\\', '/'));
  if (!isFile(path)) throw new ModelError(`There is no plug-in file ${path}.${suggestFile(path)}`, place);
  const language = languageOf(path);
  if (!language || (kind !== 'method' && languages[language].host)) {
    const endings = kind === 'method' ? '.js, .ts, .R or .py' : '.js or .ts';
    throw new ModelError(`This kind of plug-in is a ${endings} file, which ${typed} is not.`, place);
  }
  try {
    return { name: stemOf(path), plugin: { path, language, hash: hashCode(path) } };
  } catch (error) {
    throw new ModelError(`Cannot read the plug-in ${typed}: ${messageOf(error)}`, place);
  }
}
