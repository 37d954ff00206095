// The languages in which a plug-in may be written.
import { resolve } from 'node:path';

/** How a language's interpreter is started. */
export interface Host {
  /** The command on the PATH, and the environment variable that names another. */
  readonly command: string;
  readonly variable: string;
  /** The file in hosts/ that it runs. */
  readonly script: string;
}

interface Language {
  readonly extension: RegExp;
  /** What it counts states and positions from. */
  readonly base: 0 | 1;
  /** Null for the language that runs in this process, which is the one for plug-ins of every kind. */
  readonly host: Host | null;
  /**
   * The local files that a text may import. One too many does no harm: it can only make rows stale sooner.
   * @param folders That of the text's own file, and that of the plug-in.
   */
  imports(text: string, folders: readonly string[]): string[];
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.json'];

/** A relative path that is imported or required, or WebAssembly named relative to the module. */
const LOCAL_IMPORT =
  /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?(?:\/[^'"`\n]*)?)['"`]|\bURL\(\s*['"`]([^'"`\n]+\.wasm)['"`]/g;

function javaScriptImports(text: string, [folder]: readonly string[]): string[] {
  return [...text.matchAll(LOCAL_IMPORT)].flatMap(([, imported, binary]) => {
    const path = resolve(folder, imported ?? binary);
    const guesses = EXTENSIONS.flatMap((extension) => [path + extension, resolve(path, `index${extension}`)]);
    // TypeScript writes `./a.js` or `./a` for `./a.ts`.
    return [path, path.replace(/\.([cm]?)js$/, '.$1ts'), ...guesses];
  });
}

/** A file of code in quotes, alone or after the names of its folders, as in `file.path("lib", "a.R")`. */
const QUOTED_CODE = /(?:["'][\w.-]+["']\s*[,/]\s*){0,8}["'][^"'\n]+\.(?:r|py|c|cc|cpp|f|f90)["']/gi;

/** Whatever function it is given to, a file that is named so is likely to be run. */
function quotedFiles(text: string, folders: readonly string[]): string[] {
  return [...text.matchAll(QUOTED_CODE)].flatMap(([match]) => {
    const names = match.split(/["']/).filter((_, i) => i % 2 === 1);
    return names.flatMap((_, first) => folders.map((folder) => resolve(folder, ...names.slice(first))));
  });
}

const PYTHON_IMPORT = /(?:\bfrom[ \t]+(\.*)([\p{L}\w.]*)[ \t]+)?\bimport\b[ \t]*(\([^)]*\)|[^\n;#]*)/gu;

/** `from a.b import c` may run a/__init__.py, a/b.py, a/b/c.py and so on. */
function pythonImports(text: string, folders: readonly string[]): string[] {
  const statements = text.replaceAll('\\\n', ' ').matchAll(PYTHON_IMPORT);
  const modules = [...statements].flatMap(([, dots = '', from = '', names]) => {
    const root = dots ? resolve(folders[0], '../'.repeat(dots.length - 1)) : folders[1];
    return ['', ...(names.match(/[\p{L}\w.]+/gu) ?? [])].flatMap((name) => {
      const steps = `${from}.${name}`.split('.').filter(Boolean);
      return steps.map((_, last) => resolve(root, ...steps.slice(0, last + 1)));
    });
  });
  return [
    ...modules.flatMap((path) => [`${path}.py`, resolve(path, '__init__.py')]),
    ...quotedFiles(text, folders),
  ];
}

export const languages = {
  JavaScript: { extension: /\.[cm]?[jt]s$/i, base: 0, host: null, imports: javaScriptImports },
  R: {
    extension: /\.r$/i,
    base: 1,
    host: { command: 'Rscript', variable: 'QATS_LAB_RSCRIPT', script: 'host.R' },
    imports: quotedFiles,
  },
  Python: {
    extension: /\.py$/i,
    base: 0,
    host: { command: 'python3', variable: 'QATS_LAB_PYTHON', script: 'host.py' },
    imports: pythonImports,
  },
} as const satisfies Record<string, Language>;

export type LanguageName = keyof typeof languages;

/** The language of a file, by its extension. */
export function languageOf(path: string): LanguageName | undefined {
  return (Object.keys(languages) as LanguageName[]).find((name) => languages[name].extension.test(path));
}

/** The command that starts an interpreter here. */
export function commandOf({ variable, command }: Host): string {
  return process.env[variable] || command;
}
