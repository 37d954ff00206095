// Loads a plug-in that is written in JavaScript or TypeScript, and calls it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { isMainThread } from 'node:worker_threads';
import { isMapping } from '../document/keys.js';
import { InputError } from '../errors.js';
import type { Random } from '../hmm/emission.js';
import { loadFault, type PluginFile, refuseEdited, titleOf } from './file.js';
import { type PluginKind, pluginKinds } from './kinds.js';
import { Program } from './modules.js';

/** Whether a plug-in is being called. `callPlugin` sets it, and so does code that is too hot to pay for that call. */
export const running = { now: false };
/** Set while a plug-in's file is run, and in the promises and timers that it leaves behind. */
const loading = new AsyncLocalStorage<boolean>();
let isDiverted = false;

/** Sends what plug-ins print to stderr, since stdout holds a command's data. A worker's output goes there anyway. */
function divertPrinting(): void {
  if (isDiverted) return;
  isDiverted = true;
  const { stdout, stderr } = process;
  const write = stdout.write;
  stdout.write = (...given: unknown[]): boolean =>
    running.now || loading.getStore()
      ? Reflect.apply(stderr.write, stderr, given)
      : Reflect.apply(write, stdout, given);
}

function runFile<T>(work: () => T): T {
  return isDiverted ? loading.run(true, work) : work();
}

/**
 * Calls a plug-in's code.
 * @param random What `Math.random` draws from meanwhile, so that the seed fixes those numbers too.
 */
export function callPlugin<T>(work: () => T, random?: Random): T {
  const wasRunning = running.now;
  const outerRandom = Math.random;
  if (random) Math.random = (): number => random.uniform();
  running.now = true;
  try {
    return work();
  } finally {
    running.now = wasRunning;
    if (Math.random !== outerRandom) Math.random = outerRandom;
  }
}

/** What a plug-in's file exports: by default, or else by name. */
export interface Imported<Plugin> {
  /** From the file's first run in this thread. */
  readonly plugin: Plugin;
  /** From a new run, which knows nothing of earlier calls. A file that awaits at its top is run only once. */
  fresh(): Plugin;
  readonly usesMathRandom: boolean;
}

const programs = new Map<string, Promise<{ program: Program; module: unknown }>>();

async function startProgram(file: PluginFile): Promise<{ program: Program; module: unknown }> {
  refuseEdited(file);
  const program = new Program(file.path, (await import('jiti')).createJiti);
  if (isMainThread) divertPrinting();
  return { program, module: await runFile(() => program.start()) };
}

function exportsOf(module: unknown): unknown {
  return isMapping(module) && isMapping(module.default) ? module.default : module;
}

export async function importPlugin<Plugin>(file: PluginFile, kind: PluginKind): Promise<Imported<Plugin>> {
  const key = `${file.hash} ${file.path}`;
  const started = programs.get(key) ?? startProgram(file);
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
