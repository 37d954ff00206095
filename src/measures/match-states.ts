import { munkres } from 'munkres';
import type { Path } from '../hmm/path.js';

/**
 * The true state that each decoded state stands for, one to one, in the way that leaves the fewest errors. Of ways that
 * tie, as where a state is never visited, it takes one with the least d₂. So neither error depends on the numbering.
 */
export function matchStates(path: Path, truth: Path, states: number): Uint8Array {
  const counts = Array.from({ length: states }, () => new Int32Array(states));
  for (let k = 0; k < path.length; k++) counts[path[k]][truth[k]]++;
  // One more position that is right outweighs any sum of squares. The costs can pass 2⁵³.
  const weight = BigInt(path.length * states * states);
  const costs = counts.map((row) =>
    Array.from(row, (right, label) => {
      const squares = row.reduce((sum, count, state) => sum + count * (label - state) * (label - state), 0);
      return BigInt(squares) - weight * BigInt(right);
    }),
  );
  const labels = new Uint8Array(states);
  for (const [decoded, actual] of munkres(costs)) labels[decoded] = actual;
  return labels;
}
