import { performance } from 'node:perf_hooks';
import type { Decoder, Problem } from '../decoders/decoder.js';
import type { Path } from '../hmm/path.js';
import type { Workspace } from '../kernels/workspace.js';

export interface Clock {
  /** In milliseconds. */
  now(): number;
}

export interface Timing {
  /** The decoding alone. */
  readonly seconds: number;
  readonly prepareSeconds: number;
  readonly path: Path;
  /** The decoder's input, for `countWork`. */
  readonly prepared: unknown;
}

/**
 * Prepares a decoder's input and decodes it, once each. The clock is monotonic and counts nanoseconds, and
 * nothing of ours runs between two of its readings. What the decoder takes from the workspace stays taken.
 */
export function timeDecoder(
  decoder: Decoder,
  problem: Problem,
  options: Readonly<Record<string, unknown>>,
  workspace: Workspace,
  clock: Clock = performance,
): Timing {
  const start = clock.now();
  const prepared = decoder.prepare(problem, options, workspace);
  const ready = clock.now();
  const path = decoder.decode(prepared);
  const end = clock.now();
  return { seconds: (end - ready) / 1000, prepareSeconds: (ready - start) / 1000, path, prepared };
}
