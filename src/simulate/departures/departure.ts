import type { z } from 'zod';
import type { Random } from '../../hmm/emission.js';
import type { Family } from '../../hmm/family.js';
import { ModelError } from '../../hmm/model-error.js';
import type { Hmm } from '../../hmm/model.js';
import type { Path } from '../../hmm/path.js';

/** A series as far as it has been simulated. States and positions count from 0. */
export interface SimulatedSeries {
  /** What the methods are told, and what the series would follow without departures. */
  readonly model: Hmm;
  /** The n true states. */
  readonly path: Path;
  /** NaN is a gap. */
  readonly observations: Float64Array;
}

type AnyOptions = Readonly<Record<string, unknown>>;

/**
 * A way in which simulated data depart from their model. It has one or both of the two functions. Each may change the
 * array that it is given and return that, and uses no randomness but `random`.
 */
export interface Departure<Options = AnyOptions> {
  /** Every option with its default. With this, a misspelled option is an error; without it, any is passed on. */
  readonly defaults?: Options;
  /** Returns the new true path. It acts before any observation is drawn. */
  path?(series: Omit<SimulatedSeries, 'observations'>, options: Options, random: Random): ArrayLike<number>;
  /** Returns the new observations. */
  observations?(series: SimulatedSeries, options: Options, random: Random): ArrayLike<number>;
}

/** What is known of a setting's series before any is drawn. */
export interface SeriesDesign {
  readonly model: Hmm;
  readonly family: Family;
  readonly length: number;
}

/** A built-in departure also checks a file before any work, and says what it costs. */
export interface BuiltInDeparture<Options = AnyOptions> extends Departure<Options> {
  /** Every option, with its range and description. */
  readonly options: z.ZodObject;
  /** Throws a `ModelError` with the reason where it has no meaning. */
  check?(design: SeriesDesign): void;
  /** For options whose meaning depends on the series: checks them, and gives the form in which they are used. */
  settle?(options: Options, design: SeriesDesign): Options;
  /** Nanoseconds a position, on a machine that draws a normal series in 2.5. */
  readonly cost: number;
  /** A number of segments that its paths all but never pass, given that of the model's own paths. */
  mostSegments?(usual: number, options: Options): number;
}

/** Refuses a family whose values cannot be shifted or averaged. */
export function needRealValues({ family: { support } }: SeriesDesign): void {
  if (support)
    throw new ModelError(`it gives real numbers, and this emission explains only ${support.name}.`, []);
}

/** Refuses a model without noise, which is an observation less its state's mean. */
export function needNoise(design: SeriesDesign): void {
  needRealValues(design);
  if (design.model.emission.means) return;
  throw new ModelError("the noise is an observation less its state's mean, and this model has no means.", []);
}
