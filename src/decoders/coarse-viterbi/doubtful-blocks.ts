/** How many standard deviations below its state's mean a margin must lie. */
const DOUBT = 3.5;

/**
 * Sets to NaN the margin of each block that may hide a short segment. A segment of less than half a block never wins
 * that block, so Viterbi on the grid overlooks it; but it lowers the block's margin, which stands out among those of
 * the other blocks in the same state. Blocks beside a switch or an end are mixed, and are refined anyway.
 */
export function markDoubtfulBlocks(
  chosen: Uint8Array,
  margins: Float64Array,
  blocks: number,
  states: number,
): void {
  const isInner = (block: number): boolean =>
    chosen[block - 1] === chosen[block] && chosen[block + 1] === chosen[block];
  // For each state: the count of its inner blocks, and the sums of their margins and of the margins' squares.
  const moments = new Array<number>(3 * states).fill(0);
  for (let block = 1; block < blocks - 1; block++) {
    if (!isInner(block)) continue;
    const at = 3 * chosen[block];
    moments[at]++;
    moments[at + 1] += margins[block];
    moments[at + 2] += margins[block] * margins[block];
  }
  const limits: number[] = [];
  for (let at = 0; at < moments.length; at += 3) {
    const mean = moments[at + 1] / moments[at];
    // The last term keeps rounding from marking blocks where all margins are equal.
    const variance = moments[at + 2] / moments[at] - mean * mean + 1e-10 * (1 + mean * mean);
    limits.push(mean - DOUBT * Math.sqrt(variance));
  }
  for (let block = 1; block < blocks - 1; block++) {
    if (margins[block] < limits[chosen[block]] && isInner(block)) margins[block] = NaN;
  }
}
