// For families whose states begin with a centre and a spread. A state that settles on one value would have spread 0
// and an infinite likelihood, so there the spread has a floor. A state that holds several values has none.
import { InputError } from '../../errors.js';
import { typicalDifference, type Estimator, type StateParameters, type Weighted } from './estimator.js';

/** The floor, as a share of the typical difference between neighbouring values. */
const FLOOR_SHARE = 1e-3;
/** Past this, or below its inverse, squares leave the range of doubles. */
const LARGEST = 1e140;

/** The value of a state that lies nearest to its centre. */
function nearestTo(centre: number, { values, weights }: Weighted): number {
  let nearest = Infinity;
  for (let k = 0; k < values.length; k++) {
    if (weights[k] > 0 && Math.abs(values[k] - centre) < Math.abs(nearest - centre)) nearest = values[k];
  }
  return nearest;
}

/** Whether the data determine this spread: within ten of it, two observations differ from the most central one. */
function isDetermined(data: Weighted, centre: number, spread: number): boolean {
  const { values, weights } = data;
  // Values that differ by rounding alone, as 0.1 + 0.2 and 0.3 do, count as one.
  const rounding = 4 * Number.EPSILON * Math.abs(centre) + 1 / LARGEST;
  if (!(spread > rounding)) return false;
  const central = nearestTo(centre, data);
  let others = 0;
  for (let k = 0; k < values.length; k++) {
    const distance = Math.abs(values[k] - central);
    if (distance > rounding && distance < 10 * spread) others += weights[k];
  }
  return others > 1.5;
}

export interface SpreadFloor extends Required<Pick<Estimator, 'features' | 'loosen' | 'collapse'>> {
  /** An estimated spread, or the floor if the state has shrunk onto one value. */
  limit(data: Weighted, centre: number, spread: number, previous?: StateParameters): number;
}

/** @param name What the family calls its spread. */
export function spreadFloor(observed: Float64Array, name: string): SpreadFloor {
  const typical = typicalDifference(observed);
  let extreme = typical < 1 / LARGEST ? typical : 0;
  for (let k = 0; k < observed.length; k++) if (Math.abs(observed[k]) > LARGEST) extreme = observed[k];
  if (extreme !== 0) {
    throw new InputError(
      `The series has numbers like ${extreme}, too extreme to fit. Rescale it, or mark them as gaps.`,
    );
  }
  const floor = FLOOR_SHARE * typical;
  const isCollapsed = (data: Weighted, centre: number, spread: number): boolean =>
    spread <= floor && !isDetermined(data, centre, spread);
  return {
    // Lifting a spread that lies below the floor could lower the likelihood.
    limit: (data, centre, spread, previous) =>
      isCollapsed(data, centre, spread) ? Math.min(floor, previous?.[1] ?? floor) : spread,
    loosen: ([centre, spread, ...rest]) => [centre, spread === floor ? typical / 2 : spread, ...rest],
    collapse([centre, spread], data) {
      if (!isCollapsed(data, centre, spread)) return undefined;
      const [value, held] = [nearestTo(centre, data).toPrecision(12), spread.toPrecision(3)].map(Number);
      const warning =
        `has shrunk onto the value ${value}, so its ${name} is held at the variance floor (${name} ${held}). ` +
        'The log-likelihood depends on that floor; try fewer states, or mark the value as a gap';
      return { warning, unearned: Math.log(typical / spread) };
    },
    features: [(value) => value, (value, before) => Math.sqrt(Math.abs(value - before))],
  };
}
