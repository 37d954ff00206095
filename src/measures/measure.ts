import type { z } from 'zod';
import type { Problem } from '../decoders/decoder.js';
import type { Path } from '../hmm/path.js';
import type { PathErrors } from '../kernels/compare-paths.js';

/**
 * What one method made of one data set, beside the truth. The model is the one that the method was given. Where states
 * are matched, path and model have the true states' numbers.
 */
export interface Decoding extends Required<Problem> {
  readonly seconds: number;
  readonly prepareSeconds: number;
  /** NaN unless the model was fitted. */
  readonly fitSeconds: number;
  readonly path: Path;
  /** If the method returned these in place of a path. */
  readonly changePoints?: readonly number[];
  readonly truth: Path;
  readonly errors: PathErrors;
  /** The log-probability of a Viterbi path. */
  bestLogProbability(): number;
}

/** A number that each row of the results holds, with all that the store, the report and the gate know of it. */
export interface Measure<Options = Readonly<Record<string, unknown>>> {
  /** Its name for people. */
  readonly title: string;
  /** A sentence for the caption of its table. */
  readonly definition?: string;
  /** A time belongs to the machine that took it. A share is 0 or 1 in each row, and is summarised by its mean. */
  readonly kind?: 'time' | 'count' | 'share' | 'distance';
  /** Which way is better. Where more is, the best value is 1. Without this the gate only reports a change. */
  readonly better?: 'less' | 'more';
  /** What the gate judges in place of the value, where `better` does not say it all. */
  readonly loss?: Loss;
  /** Every option, with its range, default and description. */
  readonly options?: z.ZodObject;
  of(decoding: Decoding, options: Options): number;
}

/** A function of a measure whose best value is 0, and of which more is worse. */
export interface Loss {
  readonly name: string;
  of(value: number): number;
}

/** A function of a decoding that is computed once, however many measures ask. */
export function once<Value>(compute: (decoding: Decoding) => Value): (decoding: Decoding) => Value {
  const known = new WeakMap<Decoding, Value>();
  return (decoding) => {
    const value = known.get(decoding) ?? compute(decoding);
    known.set(decoding, value);
    return value;
  };
}
