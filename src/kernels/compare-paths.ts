import type { Workspace } from './workspace.js';

/** How far a decoded path lies from the true one (section 4.4). */
export interface PathErrors {
  /** The share of positions in the wrong state. */
  readonly d0: number;
  /** The root mean squared difference between the states' numbers. */
  readonly d2: number;
  /** The number of segments of the decoded path. */
  readonly segments: number;
}

/** Compares two paths of equal length. A path that lives outside the workspace is copied in for the moment. */
export function comparePaths(path: Uint8Array, truth: Uint8Array, workspace: Workspace): PathErrors {
  const { length } = truth;
  const mark = workspace.mark();
  const sums = workspace.float64(3);
  workspace.kernels.comparePaths(
    workspace.addressOf(path),
    workspace.addressOf(truth),
    length,
    sums.byteOffset,
  );
  workspace.release(mark);
  return { d0: sums[0] / length, d2: Math.sqrt(sums[1] / length), segments: sums[2] };
}
