// Measures that ignore the states and compare two ways of cutting the series. The first two are those of van den Burg
// and Williams (arXiv 2003.06222). Each cut is given by its bounds: 0, its change points in order, and n.
import { z } from 'zod';
import { changePointsOf } from '../hmm/path.js';
import { type Measure, once } from './measure.js';

type Bounds = readonly number[];

/** A method that returned change points is judged by those, even where neighbours got the same state. */
const boundsOf = once(({ path, truth, changePoints }): [found: Bounds, actual: Bounds] => [
  [0, ...(changePoints ?? changePointsOf(path)), path.length],
  [0, ...changePointsOf(truth), truth.length],
]);

/** Pairing each point with the earliest free one in reach gives the most pairs, since both lists ascend. */
function f1Score(found: Bounds, actual: Bounds, margin: number): number {
  const [foundCount, actualCount] = [found.length - 1, actual.length - 1];
  let pairs = 0;
  for (let i = 0, j = 0; i < foundCount && j < actualCount;) {
    const lead = found[i] - actual[j];
    if (Math.abs(lead) <= margin) pairs++;
    if (lead <= margin) i++;
    if (lead >= -margin) j++;
  }
  return (2 * pairs) / (foundCount + actualCount);
}

/** Calls `visit` for each pair of a found and an actual segment that overlap. There are fewer pairs than segments. */
function eachOverlap(
  found: Bounds,
  actual: Bounds,
  visit: (size: number, i: number, j: number) => void,
): void {
  for (let i = 0, j = 0, start = 0; i < found.length - 1;) {
    const end = Math.min(found[i + 1], actual[j + 1]);
    visit(end - start, i, j);
    if (found[i + 1] === end) i++;
    if (actual[j + 1] === end) j++;
    start = end;
  }
}

const sizeOf = (bounds: Bounds, segment: number): number => bounds[segment + 1] - bounds[segment];

function coveringOf(found: Bounds, actual: Bounds): number {
  const best = new Float64Array(actual.length - 1);
  eachOverlap(found, actual, (shared, i, j) => {
    best[j] = Math.max(best[j], shared / (sizeOf(found, i) + sizeOf(actual, j) - shared));
  });
  return best.reduce((sum, jaccard, j) => sum + sizeOf(actual, j) * jaccard, 0) / actual[actual.length - 1];
}

/** From the numbers of pairs of positions that share a segment in both cuts, in one only, or in neither. */
function adjustedRandIndex(found: Bounds, actual: Bounds): number {
  const length = actual[actual.length - 1];
  let [both, foundOnly, actualOnly] = [0, 0, 0];
  eachOverlap(found, actual, (shared, i, j) => {
    both += (shared * (shared - 1)) / 2;
    foundOnly += (shared * (sizeOf(found, i) - shared)) / 2;
    actualOnly += (shared * (sizeOf(actual, j) - shared)) / 2;
  });
  if (foundOnly + actualOnly === 0) return 1;
  const neither = (length * (length - 1)) / 2 - both - foundOnly - actualOnly;
  return (
    (2 * (both * neither - foundOnly * actualOnly)) /
    ((both + foundOnly) * (foundOnly + neither) + (both + actualOnly) * (actualOnly + neither))
  );
}

export const f1: Measure<{ margin: number }> = {
  title: 'F₁ score',
  definition: 'The harmonic mean of the precision and the recall of the change points.',
  better: 'more',
  options: z.object({
    margin: z
      .int()
      .min(0)
      .default(5)
      .describe('How far apart a decoded and a true change point may pair off.'),
  }),
  of: (decoding, { margin }) => f1Score(...boundsOf(decoding), margin),
};

export const covering: Measure = {
  title: 'Covering',
  definition:
    "The mean, over positions, of the best Jaccard index of the position's true segment with a decoded one.",
  better: 'more',
  of: (decoding) => coveringOf(...boundsOf(decoding)),
};

export const adjustedRand: Measure = {
  title: 'Adjusted Rand index',
  definition: 'The adjusted Rand index of the decoded and the true partition into segments.',
  better: 'more',
  of: (decoding) => adjustedRandIndex(...boundsOf(decoding)),
};
