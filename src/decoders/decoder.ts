import type { z } from 'zod';
import type { Emission } from '../hmm/emission.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Workspace } from '../kernels/workspace.js';

/** What a decoder is given. */
export interface Problem {
  readonly model: Hmm;
  /** n values. NaN is a gap: it keeps its position and carries no evidence. */
  readonly observations: Float64Array;
  /** The number of segments of the true path, where it is known. */
  readonly trueSegments?: number;
}

/** One way to decode: a preparation, and the decoding proper, whose time is the paper's. */
export interface Decoder<Options = Readonly<Record<string, unknown>>, Prepared = unknown> {
  /** Allocates every buffer and makes the input from y, by per-position transforms and cumulative sums only. */
  prepare(problem: Problem, options: Options, workspace: Workspace): Prepared;
  /** Writes out the full path. It leaves the input as it is, so it may be called again. */
  decode(prepared: Prepared): Path;
  /** Counts of work that do not depend on the machine, such as probes. It may decode again, and is never timed. */
  countWork?(prepared: Prepared): Readonly<Record<string, number>>;
}

export const implementations = ['tuned', 'textbook'] as const;
export type Implementation = (typeof implementations)[number];

/** The size of a problem, which is known before there are data. */
export interface Shape {
  readonly length: number;
  readonly states: number;
  readonly regimes: number;
  /** The true number of segments, or a bound on it. */
  readonly segments: number;
}

/** A built-in method: its options and its two implementations. */
export interface Method<Options = Readonly<Record<string, unknown>>> {
  /** Raise it when either implementation's paths change, so that `run` makes its stored rows again. */
  readonly version: number;
  /** For a version that changed the paths under some emissions only, which those are. Other rows stay current. */
  readonly onlyChanges?: Readonly<Record<number, (emission: Emission) => boolean>>;
  /** Raise it when either implementation's speed changes. Stored rows stay current, but their times are kept apart. */
  readonly timingRevision: number;
  /** Whether it seeks the most probable path, and may miss it. `qats-lab decode` then compares the two. */
  readonly isApproximate?: boolean;
  /** Every option, with its range, default and description. */
  readonly options: z.ZodObject;
  readonly tuned: Decoder<Options>;
  readonly textbook: Decoder<Options>;
  /** The most that either implementation takes from its workspace, beyond `baseBytes`. */
  bytes(shape: Shape, options: Options): number;
  /**
   * Nanoseconds to prepare and decode normal data, on one core of an AMD EPYC. The figures are
   * fixed, so that every machine cuts a study into the same shards.
   */
  readonly cost: Readonly<Record<Implementation, (shape: Shape) => number>>;
}

/** The latest version up to `version` that changed a method's paths under `emission`; without one, under all. */
export function versionFor({ onlyChanges }: Method, version: number, emission?: Emission): number {
  const isSpared = (changes?: (one: Emission) => boolean): boolean =>
    !!changes && !(emission && changes(emission));
  while (isSpared(onlyChanges?.[version])) version--;
  return version;
}

/** The most log-densities that a tuned decoder works out beforehand, to look them up. */
export const MOST_LOOKED_UP = 1 << 20;

/** What any decoder may take from its workspace for the model's tables, a copy of y and the path. */
export function baseBytes({ length, states, regimes }: Shape): number {
  const lookup = 8 * Math.min(length * states, MOST_LOOKED_UP);
  return 9 * length + lookup + 64 * (regimes + 4) * (states + 2) ** 2 + (1 << 20);
}
