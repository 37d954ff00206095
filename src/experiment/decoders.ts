import { type LoadedMethod, timeDecoder } from '../decoders/clock.js';
import type { Shape } from '../decoders/decoder.js';
import { methods } from '../decoders/table.js';
import { fitBytes } from '../hmm/fit/fit-model.js';
import { regimeSpecs } from '../hmm/model.js';
import { mostSegments } from './departures.js';
import { type LoadOptions, loadMethodPlugin } from '../plugins/method.js';
import type { MethodEntry, Setting } from './types.js';

/** Makes a method ready to be called. A plug-in's file is run. */
export async function loadMethod(method: MethodEntry, how?: LoadOptions): Promise<LoadedMethod> {
  const { use, plugin, options, implementation } = method;
  if (plugin) return loadMethodPlugin(plugin, method, how);
  const decoder = methods[use][implementation];
  return { matchStates: false, run: (problem, call) => timeDecoder(decoder, problem, options, call) };
}

/** The size of a setting's problems, with a number of segments that its true paths all but never pass. */
export function shapeOf(setting: Setting): Shape {
  const { n, m, s, model } = setting;
  // With one exit probability the switches are binomial. A chain with uneven ones spreads them further.
  const segments = mostSegments(setting, (model.transition ? 3 * s : s) + 8 * Math.sqrt(s) + 16);
  const regimes = model.transition ? regimeSpecs(model.transition).length : 1;
  return { length: n, states: m, regimes, segments: Math.min(n, Math.ceil(segments)) };
}

/** What a method, or the fit before it, takes from the workspace in a setting, beyond `baseBytes`. A plug-in allocates its own memory. */
export function methodBytes(setting: Setting, { use, plugin, options, fitted }: MethodEntry): number {
  const decoding = plugin ? 0 : methods[use].bytes(shapeOf(setting), options);
  return Math.max(decoding, fitted ? fitBytes(setting.n, setting.m) : 0);
}
