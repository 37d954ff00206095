// A method plug-in in any language, and the check that it keeps no state.
import { basename } from 'node:path';
import { type LoadedMethod, type MethodCall, timeDecoder, type Timing } from '../decoders/clock.js';
import type { Decoder, Problem } from '../decoders/decoder.js';
import { isMapping, type Mapping } from '../document/keys.js';
import type { Path } from '../hmm/path.js';
import { createStream } from '../simulate/stream.js';
import { callPlugin } from './call.js';
import { copyOfModel } from './emission.js';
import { type PluginFile, titleOf } from './file.js';
import { importPlugin } from './import.js';
import { openInterpreted } from './interpreted.js';
import { languages } from './languages.js';
import { checkedOptions } from './options.js';
import { checkedCounts, checkedResult, refusePromise } from './result.js';
import type { MethodCode, MethodPlugin } from './types.js';

export interface LoadOptions {
  /** How long the file may take to load. Without it, the caller has to see to a hang. */
  readonly seconds?: number;
  /** Whether each call must be as the file's first, at the price of running the file again. */
  readonly isolated?: boolean;
}

async function openJavaScript(file: PluginFile, seconds?: number): Promise<MethodCode> {
  const imported = await importPlugin<MethodPlugin>(file, 'method', seconds);
  let { plugin } = imported;
  const decoder: Decoder = {
    prepare(problem, options) {
      const prepared = plugin.prepare(problem, options);
      refusePromise(prepared, 'prepare');
      return prepared;
    },
    decode: (prepared) => plugin.decode(prepared) as Path,
    countWork: (prepared) =>
      checkedCounts(
        callPlugin(() => (plugin.countWork ? plugin.countWork(prepared) : {})),
        'countWork',
      ),
  };
  const defaults = isMapping(plugin.defaults) ? plugin.defaults : undefined;
  return {
    defaults,
    matchStates: plugin.matchStates === true,
    reload: () => void (plugin = imported.fresh()),
    run(problem, given, call) {
      // The copies are made before the clock starts.
      const { model, observations, trueSegments } = problem;
      const copy = { model: copyOfModel(model), observations: observations.slice(), trueSegments };
      const options = structuredClone({ ...defaults, ...given });
      const random = imported.usesMathRandom ? createStream(...(call.seed ?? []), 'method') : undefined;
      const timing = callPlugin(() => timeDecoder(decoder, copy, options, call), random);
      return { ...timing, ...checkedResult(timing.path, problem) };
    },
  };
}

const warned = new Set<string>();

function warnOnce(warning: string): void {
  if (!warned.has(warning)) console.error(`Warning: ${warning}`);
  warned.add(warning);
}

/** What this thread has learnt of method files, by hash. */
const history = new Map<string, 'was called' | 'keeps state' | 'draws at random'>();

function isSame(one: Timing, other: Timing): boolean {
  return (
    Buffer.compare(one.path, other.path) === 0 && String(one.changePoints) === String(other.changePoints)
  );
}

/**
 * A row must not depend on which replicates its worker has met before. To run the file anew for each call would ensure
 * that, but would also throw away compiled code and so spoil the times. It is done only for a file that is caught
 * giving two results for one replicate: the warm-up ends with the replicate that it began with.
 */
function withoutState(
  code: MethodCode,
  file: PluginFile,
  options: Mapping,
  isolated: boolean,
): LoadedMethod['run'] {
  let first: { seed: string; timing: Timing } | undefined;
  function runAnew(problem: Problem, call: MethodCall): Timing {
    code.reload();
    return code.run(problem, options, call);
  }
  return (problem, call) => {
    const known = history.get(file.hash);
    if (known === 'keeps state' || (known && isolated)) return runAnew(problem, call);
    history.set(file.hash, known ?? 'was called');
    const timing = code.run(problem, options, call);
    if (!call.seed || known === 'draws at random') return timing;
    const seed = call.seed.join();
    first ??= { seed, timing };
    if (seed !== first.seed || isSame(timing, first.timing)) return timing;

    const [one, other] = [runAnew(problem, call), runAnew(problem, call)];
    const keepsState = isSame(one, other);
    history.set(file.hash, keepsState ? 'keeps state' : 'draws at random');
    const verdict = keepsState
      ? 'keeps state between calls. From here on its file is run anew before each call, which may lengthen its times.'
      : 'gives different results for the same data and seed, so its rows cannot be reproduced.';
    warnOnce(`${titleOf(file, 'method')} ${verdict}`);
    return other;
  };
}

/** Runs a method's file, and fixes its options. */
export async function loadMethodPlugin(
  file: PluginFile,
  { options, asText }: { readonly options: Mapping; readonly asText?: Mapping },
  { seconds, isolated = false }: LoadOptions = {},
): Promise<LoadedMethod> {
  const code = await (languages[file.language].host ? openInterpreted : openJavaScript)(file, seconds);
  const defaults = isMapping(code.defaults) ? code.defaults : undefined;
  const given = checkedOptions(options, defaults, basename(file.path), asText);
  const { matchStates, interpreter } = code;
  return { defaults, matchStates, interpreter, run: withoutState(code, file, given, isolated) };
}
