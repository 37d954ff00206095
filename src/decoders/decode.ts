import { InputError } from '../errors.js';
import { checkSize } from '../hmm/limits.js';
import { evidenceOf, logForward } from '../hmm/log-forward-backward.js';
import { toHmm, type Hmm, type ModelSpec } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { toSeries } from '../hmm/series.js';
import { withWorkspace } from '../kernels/workspace.js';
import { baseBytes, implementations, type Implementation } from './decoder.js';
import { methods } from './table.js';

/** A method by name, with any of its own options beside it. */
export interface DecodeOptions {
  /** `qats` if left out. */
  readonly method?: string;
  /** `tuned` if left out. */
  readonly implementation?: Implementation;
  readonly [option: string]: unknown;
}

/**
 * Decodes one series with a built-in method. NaN or null is a gap, which keeps its position and carries no evidence.
 * @returns A state for each position, counted from 0.
 * @example decode(model, [0.1, 0, NaN, 1.2], { method: 'qats', seeds: 7 })
 */
export function decode(
  modelOrSpec: Hmm | ModelSpec,
  observations: ArrayLike<number | null | undefined>,
  { method: name = 'qats', implementation = 'tuned', ...given }: DecodeOptions = {},
): Path {
  if (!Object.hasOwn(methods, name.toLowerCase())) {
    throw new InputError(
      `There is no method "${name}". The built-in ones are ${Object.keys(methods).join(', ')}.`,
    );
  }
  if (!implementations.includes(implementation)) {
    throw new InputError(`implementation must be ${implementations.join(' or ')}, not "${implementation}".`);
  }
  const method = methods[name.toLowerCase()];
  const parsed = method.options.safeParse(given);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(`${[name, ...path].join(' ')}: ${message}.`);
  }
  const model = toHmm(modelOrSpec);
  const { length } = observations;
  checkSize(length, model.states);
  if (model.states === 1) {
    // There is one path. The forward pass refuses a series that is impossible.
    logForward(model, evidenceOf(model, toSeries(observations)));
    return new Uint8Array(length);
  }
  const shape = { length, states: model.states, regimes: model.regimes.length, segments: 1 };
  const decoder = method[implementation];
  return withWorkspace(baseBytes(shape) + method.bytes(shape, parsed.data), (workspace) =>
    decoder
      .decode(decoder.prepare({ model, observations: toSeries(observations) }, parsed.data, workspace))
      .slice(),
  );
}
