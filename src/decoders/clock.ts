import { performance } from 'node:perf_hooks';
import type { Path } from '../hmm/path.js';
import type { Workspace } from '../kernels/workspace.js';
import type { Decoder, Problem } from './decoder.js';

export interface Clock {
  /** In milliseconds. */
  now(): number;
}

/** What one call of a method gave, and how long it took. */
export interface Timing {
  /** The decoding alone. */
  readonly seconds: number;
  readonly prepareSeconds: number;
  readonly path: Path;
  /** If the method returned these in place of a path. Neighbouring segments of `path` may have the same state. */
  readonly changePoints?: readonly number[];
  /** The counts of work. Ask for them before the method is called again. */
  countWork(): Readonly<Record<string, number>>;
}

/** The circumstances of one call of a method. */
export interface MethodCall {
  readonly workspace: Workspace;
  /** The key of the stream from which a method that draws random numbers is seeded. */
  readonly seed?: readonly (string | number)[];
  readonly clock?: Clock;
}

/** A method with its options, ready to be called: built in, or a plug-in in any language. */
export interface LoadedMethod {
  /** The options that a plug-in lists, if it does. */
  readonly defaults?: Readonly<Record<string, unknown>>;
  /** Whether it numbers its states at will, so that they have to be matched with the true ones. */
  readonly matchStates: boolean;
  /** For a method in R or Python, the version of its interpreter. */
  readonly interpreter?: string;
  /** Prepares and decodes once. The path is valid, and may be overwritten by the next call. */
  run(problem: Problem, call: MethodCall): Timing;
}

/**
 * Prepares a decoder's input and decodes it, once each. The clock is monotonic and counts nanoseconds, and
 * nothing of ours runs between two of its readings. What the decoder takes from the workspace stays taken.
 */
export function timeDecoder(
  decoder: Decoder,
  problem: Problem,
  options: Readonly<Record<string, unknown>>,
  { workspace, clock = performance }: MethodCall,
): Timing {
  const start = clock.now();
  const prepared = decoder.prepare(problem, options, workspace);
  const ready = clock.now();
  const path = decoder.decode(prepared);
  const end = clock.now();
  const countWork = (): Readonly<Record<string, number>> => decoder.countWork?.(prepared) ?? {};
  return { seconds: (end - ready) / 1000, prepareSeconds: (ready - start) / 1000, path, countWork };
}
