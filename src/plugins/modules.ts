// Runs a JavaScript or TypeScript file with the local files that it imports, as often as asked. Node.js runs a module
// once in a thread, so it would neither forget a plug-in's state nor notice an edit. jiti translates each file to a
// function, and loads the installed packages, which are shared.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext, Script } from 'node:vm';
import type { createJiti, Jiti } from 'jiti';
import { packageRoot } from '../package.js';
import { languageOf } from './languages.js';
import { withinSeconds } from './time-limit.js';

const JITI_OPTIONS = {
  // A plug-in may import the package wherever it lies.
  alias: { 'qats-lab': join(packageRoot, 'dist', 'index.js') },
  // With this on, each call of an imported function would pass through a proxy, and be timed.
  interopDefault: false,
  fsCache: false,
  moduleCache: false,
};

const PARAMETERS = 'exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve';

type Body = (...given: unknown[]) => Generator | Promise<void>;

interface Module {
  exports: unknown;
}

/** The code of a file as that of a CommonJS module, in which an import reads `await jitiImport("…")`. */
function translate(filename: string, jiti: Jiti): string {
  const source = readFileSync(filename, 'utf8').replace(/^\ufeff?(#!.*)?/, '');
  if (/\.json$/i.test(filename)) return `module.exports = JSON.parse(${JSON.stringify(source)});`;
  const ts = /ts$/i.test(filename);
  if (!ts && !/\b(import|export)\b/.test(source)) return source;
  const code = jiti.transform({ source, filename, ts, async: true });
  const failure = /^exports\.__JITI_ERROR__ = (.*)/.exec(code);
  // A CommonJS file, in which the word stood in a comment, is not to be made strict.
  if (!failure)
    return ts || /__esModule|await jitiImport/.test(code) ? code : code.replace('"use strict";', '');
  const { message, line } = JSON.parse(failure[1]) as { message: string; line: number };
  throw new SyntaxError(`${filename}:${line}: ${message}`);
}

/** Whether some code has an `await` outside all functions. A static block is the one place that forbids just that. */
function awaitsAtTop(code: string): boolean {
  try {
    if (/\bawait\b/.test(code)) new Script(`(class { static { ${code}\n} })`);
    return false;
  } catch {
    return true;
  }
}

/** One file, translated and compiled once. */
class Source {
  readonly code: string;
  /** What it has imported or required: a local file, or what a package exports. */
  readonly targets = new Map<string, Source | Module>();
  readonly awaitsAtTop: boolean;
  /** A generator that yields each import, which can so be given at once or waited for; or else an async function. */
  readonly body: Body;

  constructor(
    readonly path: string,
    readonly jiti: Jiti,
  ) {
    this.code = translate(path, jiti);
    const importing = (word: string): string =>
      this.code.replaceAll('await jitiImport(', `${word} jitiImport(`);
    this.awaitsAtTop = awaitsAtTop(importing(''));
    const [head, word] = this.awaitsAtTop ? ['async function', 'await'] : ['function*', 'yield'];
    this.body = runInThisContext(`(${head} (${PARAMETERS}) { ${importing(word)}\n})`, {
      filename: path,
    }) as Body;
  }
}

/** What `import` makes of a module: a CommonJS one's exports are also its default. */
function asImported({ exports }: Module): unknown {
  const given = Object(exports) as { __esModule?: boolean };
  return given.__esModule ? given : { ...given, default: exports };
}

/** A file with the local files that it imports. */
export class Program {
  private readonly sources = new Map<string, Source>();

  constructor(
    private readonly entry: string,
    private readonly newJiti: typeof createJiti,
    /** How long its first run may take between two imports. */
    private readonly seconds: number,
  ) {}

  /** Runs it for the first time, and returns its exports. */
  async start(): Promise<unknown> {
    return (await this.evaluate(this.sourceAt(this.entry), new Map(), true)).exports;
  }

  /** Runs it once more, with new variables. Undefined if it cannot be run without waiting. */
  restart(): unknown {
    if ([...this.sources.values()].some((source) => source.awaitsAtTop)) return undefined;
    return (this.evaluate(this.sourceAt(this.entry), new Map(), false) as Module).exports;
  }

  mentions(text: string): boolean {
    return [...this.sources.values()].some(({ code }) => code.includes(text));
  }

  private sourceAt(path: string): Source {
    const source = this.sources.get(path) ?? new Source(path, this.newJiti(path, JITI_OPTIONS));
    this.sources.set(path, source);
    return source;
  }

  /** The local file that `id` names in a source; undefined for a package. */
  private localFile(from: Source, id: string): Source | undefined {
    const known = from.targets.get(id);
    if (known instanceof Source) return known;
    if (!(/^(\.|file:)/.test(id) || isAbsolute(id))) return undefined;
    const path = fileURLToPath(from.jiti.esmResolve(id));
    const isInstalled =
      path.startsWith(join(packageRoot, 'dist')) ||
      (path.includes('node_modules') && !from.path.includes('node_modules'));
    if (isInstalled || (languageOf(path) !== 'JavaScript' && !/\.json$/i.test(path))) return undefined;
    from.targets.set(id, this.sourceAt(path));
    return this.sourceAt(path);
  }

  /** @param modules Those of this run. One that is there before it has finished is part of a cycle. */
  private evaluate(source: Source, modules: Map<Source, Module>, mayWait: boolean): Module | Promise<Module> {
    const known = modules.get(source);
    if (known) return known;
    const module = { exports: {} };
    modules.set(source, module);
    const { path, jiti, targets } = source;
    const keep = (key: string, exports: unknown): unknown => (targets.set(key, { exports }), exports);
    const kept = (key: string): unknown => (targets.get(key) as Module | undefined)?.exports;

    const require = (id: string): unknown => {
      const local = this.localFile(source, id);
      if (local) return (this.evaluate(local, modules, false) as Module).exports;
      return kept(`require ${id}`) ?? keep(`require ${id}`, jiti(id));
    };
    const importFile = (id: string): unknown => {
      const local = this.localFile(source, id);
      if (!local)
        return (
          kept(`import ${id}`) ??
          (mayWait
            ? jiti.import(id).then((found) => keep(`import ${id}`, found))
            : asImported({ exports: require(id) }))
        );
      const imported = this.evaluate(local, modules, mayWait);
      return imported instanceof Promise ? imported.then(asImported) : asImported(imported);
    };
    const given = [
      module.exports,
      Object.assign(require, { resolve: jiti.resolve }),
      module,
      path,
      dirname(path),
      importFile,
      jiti.esmResolve,
    ];
    if (source.awaitsAtTop && !mayWait)
      throw new Error(`${path} awaits at its top level, so only an import statement can load it.`);
    const steps = source.body.apply(module.exports, given);
    if (steps instanceof Promise) return steps.then(() => module);
    if (mayWait) return this.waitThrough(steps).then(() => module);
    for (let step = steps.next(); !step.done;) step = steps.next(step.value);
    return module;
  }

  private async waitThrough(steps: Generator): Promise<void> {
    // Awaiting before each step keeps it out of the importing file's step, and so out of that one's time limit.
    for (let step: IteratorResult<unknown> = { value: undefined }; !step.done;) {
      const imported: unknown = await step.value;
      step = withinSeconds(this.seconds, () => steps.next(imported));
    }
  }
}
