import type { Workspace } from '../kernels/workspace.js';
import type { Path } from './path.js';
import type { Shortcuts } from './shortcuts.js';

/** The values of a family's parameters, by their keys in a model. */
export type ParameterValues = Readonly<Record<string, unknown>>;

/** A seeded source of random numbers. */
export interface Random {
  /** Uniform on the open interval (0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** For a kernel: writes the generator's state to `state`, calls `use`, and goes on from what that leaves there. */
  lendState?(state: Int32Array, use: (state: Int32Array) => void): void;
}

/** The distribution of an observation in each state. States count from 0. */
export interface Emission {
  /** The log-density of `value` in `state`; −∞ where the density is zero. It is never asked about a gap. */
  logDensity(value: number, state: number): number;
  /** Draws one observation, using no randomness but `random`. */
  sample(state: number, random: Random): number;
  /** Draws an observation for each state of `path` at once, if it can. Both arrays are the workspace's. */
  sampleAll?(path: Path, out: Float64Array, random: Random, workspace: Workspace): boolean;
  /** The form of `logDensity`, for the tuned decoders. */
  readonly shortcuts?: Shortcuts;
  /** The same emission as it was when it was created. A plug-in's has this, since it may remember its calls. */
  renew?(): Emission;
  /** What it was made from, with a value for each state. `defineFamily` fills this in. */
  readonly parameters?: ParameterValues;
  /** Each state's centre, where the family has one. `defineFamily` fills this in. */
  readonly means?: readonly number[];
  /** Each state's sd or scale, where the family has one. `defineFamily` fills this in. */
  readonly spreads?: readonly number[];
}

/** What makes emissions from a model's keys. A plug-in has this shape, and so has every `Family`. */
export interface EmissionFamily {
  /** The keys of a model that this family reads. */
  readonly parameters: readonly string[];
  /** Checks the parameters, throwing an error that names any fault, and fixes the member of the family. */
  create(parameters: ParameterValues, states: number): Emission;
}

function copyOf<T>(value: T): T {
  if (Array.isArray(value)) return value.map(copyOf) as T;
  if (value instanceof Float64Array) return value.slice() as T;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const fields = Object.entries(value).map(([key, field]) => [key, copyOf(field)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(fields));
}

/** The same emission with lists of its own, so that code which writes to them spoils nothing. */
export const copyEmission: (emission: Emission) => Emission = copyOf;
