import { basename, join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { packageRoot } from '../package.js';
import { isMapping } from '../document/keys.js';
import { hashCode, type PluginFile } from './file.js';
import { type PluginKind, pluginKinds } from './kinds.js';

const imported = new Map<string, Promise<unknown>>();

async function importFile({ path, hash }: PluginFile): Promise<unknown> {
  if (hashCode(path) !== hash) throw new Error('it was edited after this run began. Run again.');
  const { createJiti } = await import('jiti');
  const jiti = createJiti(import.meta.url, {
    // A plug-in may import the package wherever it lies.
    alias: { 'qats-lab': join(packageRoot, 'dist', 'index.js') },
    // With this on, each call of an imported function would pass through a proxy, and be timed.
    interopDefault: false,
    fsCache: false,
    moduleCache: false,
  });
  return jiti.import(path);
}

/** Runs a plug-in's file, once per thread, and returns what it exports: by default, or else by name. */
export async function importPlugin<Plugin>(plugin: PluginFile, kind: PluginKind): Promise<Plugin> {
  const functions = pluginKinds[kind];
  const subject = `The ${kind} plug-in ${basename(plugin.path)}`;
  const key = `${plugin.hash} ${plugin.path}`;
  if (!imported.has(key)) imported.set(key, importFile(plugin));
  let module: unknown;
  try {
    module = await imported.get(key);
  } catch (error) {
    const cause = messageOf(error).split('\nRequire stack')[0].replace(/\s+/g, ' ').trim();
    throw new InputError(`${subject} does not load: ${cause}`);
  }
  const exported = isMapping(module) && isMapping(module.default) ? module.default : module;
  const missing = functions.find((name) => !isMapping(exported) || typeof exported[name] !== 'function');
  if (missing === undefined) return exported as Plugin;
  throw new InputError(
    `${subject} has no function "${missing}". It needs: export default { ${functions.join(', ')} }.`,
  );
}
