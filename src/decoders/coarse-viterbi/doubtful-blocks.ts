import { MAX_STATES } from '../../hmm/limits.js';

/** How many standard deviations below its state's mean a margin must lie. */
const DOUBT = 3.5;

/** One entry for each state. They are made once, since with few segments a whole decoding takes microseconds. */
const [counts, means, above, squares, limits] = [0, 0, 0, 0, 0].map(() => new Float64Array(MAX_STATES));

/**
 * Sets to NaN the margin of each block that may hide a short segment. A segment of less than half a block never wins
 * that block, so Viterbi on the grid overlooks it; but it lowers the block's margin, which stands out among those of
 * the other blocks in the same state. Blocks beside a switch or an end are mixed, and are refined anyway.
 *
 * The standard deviation is taken from the margins above the mean alone. Among few blocks, the low one would
 * otherwise raise it enough to hide behind it.
 */
export function markDoubtfulBlocks(
  chosen: Uint8Array,
  margins: Float64Array,
  blocks: number,
  states: number,
): void {
  const isInner = (block: number): boolean =>
    chosen[block - 1] === chosen[block] && chosen[block + 1] === chosen[block];
  for (let i = 0; i < states; i++) counts[i] = means[i] = above[i] = squares[i] = 0;
  for (let block = 1; block < blocks - 1; block++) {
    if (!isInner(block)) continue;
    counts[chosen[block]]++;
    means[chosen[block]] += margins[block];
  }
  for (let i = 0; i < states; i++) means[i] /= counts[i];
  for (let block = 1; block < blocks - 1; block++) {
    if (!isInner(block)) continue;
    const excess = margins[block] - means[chosen[block]];
    // Twice the positive part, without a branch that the processor could not predict.
    const twice = excess + Math.abs(excess);
    above[chosen[block]] += +(excess > 0);
    squares[chosen[block]] += 0.25 * twice * twice;
  }
  for (let i = 0; i < states; i++) {
    // The last term keeps rounding from marking blocks where all margins are equal.
    limits[i] =
      means[i] - DOUBT * Math.sqrt(squares[i] / Math.max(above[i], 1)) - 1e-5 * (1 + Math.abs(means[i]));
  }
  for (let block = 1; block < blocks - 1; block++) {
    if (margins[block] < limits[chosen[block]] && isInner(block)) margins[block] = NaN;
  }
}
