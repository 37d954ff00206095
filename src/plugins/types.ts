// What a plug-in file exports as its default. States and positions count from 0.
import type { MethodCall, Timing } from '../decoders/clock.js';
import type { Problem } from '../decoders/decoder.js';
import type { EmissionFamily } from '../hmm/emission.js';
import type { Hmm } from '../hmm/model.js';
import type { Path } from '../hmm/path.js';
import type { Departure } from '../simulate/departures/departure.js';

/** What a method may return in place of a path. */
export interface ChangePoints {
  readonly changePoints: ArrayLike<number>;
}

/** A decoder of your own, named in `use:` by its path. */
export interface MethodPlugin<
  Prepared = unknown,
  Options = Readonly<Record<string, unknown>>,
  Result extends ArrayLike<number> | ChangePoints = ArrayLike<number>,
> {
  /** Every option with its default. With this, a misspelled option is an error; without it, any is passed on. */
  readonly defaults?: Options;
  /** True for a method that numbers its states at will. They are then matched with the true ones. */
  readonly matchStates?: boolean;
  /** Allocates the buffers and makes the input from the observations. Its time is `prepare_seconds`. */
  prepare(problem: Problem, options: Options): Prepared;
  /**
   * Returns the state, from 0 to m − 1, at each of the n positions; or the first position of each segment but the
   * first, whereupon each segment gets its likeliest state. Its time is `seconds`.
   */
  decode(prepared: Prepared): Result;
  /** Counts of work that do not depend on the machine, for `check`. It is called after `decode`, and never timed. */
  countWork?(prepared: Prepared): Readonly<Record<string, number>>;
}

/** An emission family of your own, named in `emission:` or `assume:` by its path. */
export type EmissionPlugin = EmissionFamily;

/** A departure of your own, named in `departures:` by its path. */
export type DeparturePlugin<Options = Readonly<Record<string, unknown>>> = Departure<Options>;

/** One decoded replicate. */
export interface MeasureContext {
  /** The n decoded states. */
  readonly path: Path;
  /** The n true states. */
  readonly truth: Path;
  readonly observations: Float64Array;
  /** The model that the method decoded with. */
  readonly model: Hmm;
}

/** A measure of your own, named in `measures:` by its path. */
export interface MeasurePlugin {
  /** NaN where the measure has no value. */
  measure(context: MeasureContext): number;
}

/** A method's file in any language, once it is loaded. This is ours, and no part of what a plug-in exports. */
export interface MethodCode {
  readonly defaults: unknown;
  readonly matchStates: boolean;
  /** The version of its interpreter. */
  readonly interpreter?: string;
  /** Runs the file anew, so that it knows nothing of earlier calls. */
  reload(): void;
  /** @param options Those that were given, which it lays over its defaults. */
  run(problem: Problem, options: Readonly<Record<string, unknown>>, call: MethodCall): Timing;
}
