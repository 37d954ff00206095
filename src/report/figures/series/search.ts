// What figures 8 to 10 are drawn from. Positions and states count from 0; a change point starts a new segment.
import type { Segment } from '../../../hmm/path.js';
import type { Span } from './thin.js';

/** QATS just after it has examined one window. */
export interface Stage {
  /** Counted from 1, over all windows examined. */
  readonly number: number;
  readonly window: Span;
  /** The paper's intervals S with their states ẑ: settled before the window, new inside it, waiting after it. */
  readonly intervals: readonly Segment[];
}

/** The maps H² and H³ on one window, less H¹: the gain in log-likelihood over the best constant path. */
export interface Maps {
  readonly window: Span;
  /** With d the window's length: entry `k − start`, or NaN where there is none. */
  readonly two: Float64Array;
  /** d × d: entry `(k₁ − start) * d + k₂ − start`, or NaN where there is none. */
  readonly three: Float64Array;
  /** False if no constant path is possible. The maps then keep their own level. */
  readonly areGains: boolean;
  /** The true change points inside the window. */
  readonly changes: readonly number[];
}

/** A kind of point to mark on the maps, each with one change point (H²) or two (H³). */
export interface Marks {
  readonly name: string;
  readonly points: readonly (readonly number[])[];
}
