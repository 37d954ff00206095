// Loads a plug-in that is written in JavaScript or TypeScript.
import { AsyncLocalStorage } from 'node:async_hooks';
import { isMapping } from '../document/keys.js';
import { InputError } from '../errors.js';
import { runFile } from './call.js';
import { loadFault, type PluginFile, refuseEdited, titleOf, type PluginKind, pluginKinds } from './file.js';
import { Program } from './modules.js';

/** What a plug-in's file exports: by default, or else by name. */
export interface Imported<Plugin> {
  /** From the file's first run in this thread. */
  readonly plugin: Plugin;
  /** From a new run, which knows nothing of earlier calls. A file that awaits at its top is run only once. */
  fresh(): Plugin;
  readonly usesMathRandom: boolean;
}

const programs = new Map<string, Promise<{ program: Program; module: unknown }>>();

async function startProgram(
  file: PluginFile,
  seconds: number,
): Promise<{ program: Program; module: unknown }> {
  refuseEdited(file);
  const program = new Program(file.path, (await import('jiti')).createJiti, seconds);
  return { program, module: await runFile(() => program.start()) };
}

function exportsOf(module: unknown): unknown {
  return isMapping(module) && isMapping(module.default) ? module.default : module;
}

const loadingLimit = new AsyncLocalStorage<number>();

/** Does some work in which each plug-in's top level may take `seconds`, in a thread that nobody watches. */
export function withLoadingLimit<T>(seconds: number, work: () => T): T {
  return loadingLimit.run(seconds, work);
}

/** Runs a plug-in's file, unless this thread has done so. `seconds` is how long its top level may take. */
export async function importPlugin<Plugin>(
  file: PluginFile,
  kind: PluginKind,
  seconds = loadingLimit.getStore() ?? Infinity,
): Promise<Imported<Plugin>> {
  const key = `${file.hash} ${file.path}`;
  const started = programs.get(key) ?? startProgram(file, seconds);
  programs.set(key, started);
  const { program, module } = await started.catch((error: unknown) => {
    throw loadFault(file, kind, error);
  });
  const plugin = exportsOf(module);
  const functions: readonly string[] = pluginKinds[kind];
  const missing = functions.find((name) => !isMapping(plugin) || typeof plugin[name] !== 'function');
  if (missing !== undefined) {
    throw new InputError(
      `${titleOf(file, kind)} has no function "${missing}". It needs: export default { ${functions.join(', ')} }.`,
    );
  }
  return {
    plugin: plugin as Plugin,
    fresh: () => exportsOf(runFile(() => program.restart()) ?? module) as Plugin,
    usesMathRandom: program.mentions('Math.random'),
  };
}
