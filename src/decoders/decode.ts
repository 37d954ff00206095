import { InputError } from '../errors.js';
import { checkSize } from '../hmm/limits.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import { toSeries } from '../hmm/series.js';
import { Workspace } from '../kernels/workspace.js';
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

/** Calls on short series share one workspace, which spares each the cost of a new WebAssembly instance. */
const SHARED_BYTES = 1 << 24;
let shared: Workspace | undefined;

/**
 * Decodes one series with a built-in method. NaN or null is a gap, which keeps its position and carries no evidence.
 * @returns A state for each position, counted from 0.
 * @example decode(model, [0.1, 0, NaN, 1.2], { method: 'qats', seeds: 7 })
 */
export function decode(
  model: Hmm,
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
  const { length } = observations;
  checkSize(length, model.states);
  const shape = { length, states: model.states, regimes: model.regimes.length, segments: 1 };
  const bytes = baseBytes(shape) + method.bytes(shape, parsed.data);
  const workspace = bytes > SHARED_BYTES ? new Workspace(bytes) : (shared ??= new Workspace(SHARED_BYTES));
  const mark = workspace.mark();
  try {
    const decoder = method[implementation];
    return decoder
      .decode(decoder.prepare({ model, observations: toSeries(observations) }, parsed.data, workspace))
      .slice();
  } finally {
    workspace.release(mark);
  }
}
