// The languages in which a plug-in may be written.
import { dirname, resolve } from 'node:path';

interface Language {
  readonly extension: RegExp;
  /** The local files that a file's text may import. One too many does no harm: it can only make rows stale sooner. */
  imports(text: string, file: string): string[];
}

const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.json'];

/** A relative path that is imported or required, or WebAssembly named relative to the module. */
const LOCAL_IMPORT =
  /\b(?:from|import|require)\s*\(?\s*['"`](\.\.?(?:\/[^'"`\n]*)?)['"`]|\bURL\(\s*['"`]([^'"`\n]+\.wasm)['"`]/g;

function javaScriptImports(text: string, file: string): string[] {
  return [...text.matchAll(LOCAL_IMPORT)].flatMap(([, imported, binary]) => {
    const path = resolve(dirname(file), imported ?? binary);
    const guesses = EXTENSIONS.flatMap((extension) => [path + extension, resolve(path, `index${extension}`)]);
    // TypeScript writes `./a.js` or `./a` for `./a.ts`.
    return [path, path.replace(/\.([cm]?)js$/, '.$1ts'), ...guesses];
  });
}

export const languages = {
  JavaScript: { extension: /\.[cm]?[jt]s$/i, imports: javaScriptImports },
} as const satisfies Record<string, Language>;

export type LanguageName = keyof typeof languages;

/** The language of a file, by its extension. */
export function languageOf(path: string): LanguageName | undefined {
  return (Object.keys(languages) as LanguageName[]).find((name) => languages[name].extension.test(path));
}
