import { decode } from '../decoders/decode.js';
import { InputError, messageOf } from '../errors.js';
import { loadMethod } from '../experiment/decoders.js';
import type { MethodEntry } from '../experiment/types.js';
import { logProbability } from '../hmm/likelihood.js';
import { checkSize } from '../hmm/limits.js';
import { evidenceOf, logForward } from '../hmm/log-forward-backward.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { Workspace } from '../kernels/workspace.js';
import { quoted } from './table/cells.js';
import type { Group } from './table/collector.js';

export interface DecodedGroup extends Group {
  readonly path: Path;
  readonly logLikelihood: number;
  /** Of the path together with the observations; −∞ for an impossible path. */
  readonly logProbability: number;
}

/** Does some work on one group, and names the group in any complaint. */
export function inGroup<T>({ name }: Group, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (name === '' || !(error instanceof InputError)) throw error;
    throw new InputError(`Group ${quoted(name)}: ${error.message}`);
  }
}

/** A method as a function from a series to its path. A plug-in's file is run. */
export async function decoderFor(
  method: MethodEntry,
): Promise<(model: Hmm, observations: Float64Array) => Path> {
  const { use, implementation, options } = method;
  if (!method.plugin) return (model, y) => decode(model, y, { ...options, method: use, implementation });
  const plugin = await loadMethod(method);
  const workspace = new Workspace(0);
  return (model, observations) => {
    try {
      return plugin.run({ model, observations }, { workspace }).path;
    } catch (error) {
      throw new InputError(`${use} failed: ${messageOf(error)}`);
    }
  };
}

/** Decodes each group as a series of its own. */
export function decodeGroups(
  groups: readonly Group[],
  modelFor: (length: number) => Hmm,
  pathOf: (model: Hmm, observations: Float64Array) => Path,
): DecodedGroup[] {
  return groups.map((group) =>
    inGroup(group, () => {
      const { observations } = group;
      const model = modelFor(observations.length);
      checkSize(observations.length, model.states);
      // This comes first, since it names the position from which a series is impossible, whatever the method.
      const logLikelihood = logForward(model, evidenceOf(model, observations));
      const path = pathOf(model, observations);
      return { ...group, path, logLikelihood, logProbability: logProbability(model, observations, path) };
    }),
  );
}
