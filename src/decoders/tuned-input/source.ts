// Which of an emission's shortcuts a series allows. Each is refused where it would lose digits, and with gaps unless
// it gives the very same numbers as the general path: gaps make exact ties, which rounding would settle otherwise.
import { writeLogDensities } from '../../hmm/log-densities.js';
import { ImpossibleSeriesError } from '../../hmm/model-error.js';
import type { Hmm } from '../../hmm/model.js';
import { shortcutsOf, type Bell, type Polynomial, type Shortcuts } from '../../hmm/shortcuts.js';
import type { Workspace } from '../../kernels/workspace.js';
import { WORST_TERM } from '../cumulative-sums.js';
import { MOST_LOOKED_UP, type Problem } from '../decoder.js';

/** What one pass over the observations shows. */
interface Extent {
  readonly lowest: number;
  readonly highest: number;
  readonly hasGaps: boolean;
  /** Whether all values are finite, and whole if the emission asks for that. */
  readonly isRegular: boolean;
}

/** A problem whose observations lie in the workspace. */
export class KernelInput implements Problem {
  readonly model: Hmm;
  readonly observations: Float64Array;
  /** The address of the observations. */
  readonly y: number;
  readonly shortcuts: Shortcuts;
  private surveyed?: Extent;

  constructor(
    { model, observations }: Problem,
    private readonly workspace: Workspace,
  ) {
    this.model = model;
    this.observations = observations;
    this.y = workspace.addressOf(observations);
    this.shortcuts = shortcutsOf(model.emission);
  }

  /** The pass is made when it is first needed. */
  get extent(): Extent {
    if (this.surveyed) return this.surveyed;
    const found = this.workspace.float64(4);
    this.workspace.kernels.survey(this.y, this.observations.length, !!this.shortcuts.whole, found.byteOffset);
    const [lowest, highest] = [found[0], found[1]];
    const isRegular = found[3] > 0 && Number.isFinite(highest - lowest);
    return (this.surveyed = { lowest, highest, hasGaps: found[2] > 0, isRegular });
  }
}

/** Rounding may blur a score by this share of one observation's evidence. */
const TOLERANCE = 1e-6;

/** The emission's polynomial, if sums of `terms` of its values keep their digits. */
export function exactPolynomial(series: KernelInput, terms: number): Polynomial | undefined {
  const { model, shortcuts } = series;
  if (!shortcuts.polynomial) return undefined;
  const { lowest, highest, hasGaps, isRegular } = series.extent;
  if (hasGaps || !isRegular) return undefined;
  const { centre, intercepts, slopes, curvatures, contrast } = shortcuts.polynomial;
  const reach = Math.max(highest - centre, centre - lowest);
  let size = 0;
  for (let i = 0; i < model.states; i++) {
    const slope = Math.abs(slopes[i]) + Math.abs(curvatures?.[i] ?? 0) * reach;
    size = Math.max(size, Math.abs(intercepts[i]) + slope * reach);
  }
  const exact = 2 * size < -WORST_TERM && terms * size * (Number.EPSILON / 2) < TOLERANCE * contrast;
  const possible = model.emission.logDensity(lowest, 0) + model.emission.logDensity(highest, 0) > -Infinity;
  return exact && possible ? shortcuts.polynomial : undefined;
}

/** Lays a polynomial, or the lack of one, out as the kernels' class `Polynomial`, and returns its address. */
export function layOutPolynomial(polynomial: Polynomial | undefined, workspace: Workspace): number {
  if (!polynomial) return workspace.record([0]);
  const { centre, intercepts, slopes, curvatures } = polynomial;
  const lists = workspace.copy(intercepts.concat(slopes, curvatures ?? slopes.map(() => 0)));
  const bytes = 8 * slopes.length;
  return workspace.record([curvatures ? 2 : 1, lists, lists + bytes, lists + 2 * bytes], [centre]);
}

/** The kinds of source and the size of a block, as in the kernels' `sources.ts` and `prepare.ts`. */
const [NORMAL, STUDENT, LOOKUP] = [0, 1, 2];
const BLOCK_ROWS = 32;

/** The kernels' class `Source`. */
export interface Source {
  readonly address: number;
  readonly isNormal: boolean;
  /** Whether some value that it looks up has a density of zero. */
  readonly hasZeros: boolean;
}

function layOut(
  kind: number,
  numbers: Float64Array,
  states: number,
  grid: number[],
  workspace: Workspace,
): Source {
  const block = workspace.take(16 * BLOCK_ROWS * states);
  return {
    address: workspace.record([kind, states, numbers.byteOffset, block], grid),
    isNormal: kind === NORMAL,
    hasZeros: kind === LOOKUP && numbers.includes(-Infinity),
  };
}

/** Beyond this power, the 1 in log(1 + z²) takes digits that matter. */
const LARGEST_POWER = 1e4;

function bellSource(series: KernelInput, bell: Bell, workspace: Workspace): Source | undefined {
  const { means, factors, peaks, powers } = bell;
  const isTame = (power: number, i: number): boolean => {
    const { lowest, highest, hasGaps } = series.extent;
    return (
      !hasGaps &&
      power < LARGEST_POWER &&
      Math.max(highest - means[i], means[i] - lowest) * factors[i] < 1e100
    );
  };
  if (powers && !powers.every(isTame)) return undefined;
  const numbers = workspace.float64(8 * means.length);
  for (let i = 0, at = 0; i < means.length; i++, at += 8) {
    numbers[at] = numbers[at + 1] = means[i];
    numbers[at + 2] = numbers[at + 3] = factors[i];
    numbers[at + 4] = numbers[at + 5] = peaks[i];
    numbers[at + 6] = numbers[at + 7] = powers?.[i] ?? 0;
  }
  return layOut(powers ? STUDENT : NORMAL, numbers, means.length, [0, 0, 0], workspace);
}

/** Works the log-densities out at evenly spaced points that cover the series, if there are at most `most` of those. */
function lookupSource(
  { model, extent }: KernelInput,
  { fineness, growth, most }: { fineness: number; growth: number; most: number },
  plain: boolean,
  workspace: Workspace,
): Source | undefined {
  const { states } = model;
  const lowest = Math.floor(extent.lowest * fineness) / fineness;
  const count = Math.ceil((extent.highest - lowest) * fineness) + 1;
  if (
    !extent.isRegular ||
    count > most ||
    count * states > MOST_LOOKED_UP ||
    !(Math.abs(lowest * fineness) < 2 ** 50)
  )
    return undefined;
  const points = [NaN];
  for (let point = 0; point < count; point++) points.push(lowest + point / fineness);
  const numbers = workspace.float64(points.length * states);
  try {
    for (let row = 0; row <= count; row++) writeLogDensities(model, points, row, numbers, row * states);
  } catch (error) {
    if (error instanceof ImpossibleSeriesError) return undefined; // the general path finds out whether it occurs
    throw error;
  }
  // No density in a cell may grow beyond 1, since PMAP's kernels rescale only what has become small.
  for (let row = states; growth > 0 && row < numbers.length; row += states) {
    let largest = 0;
    for (let i = 1; i < states; i++) largest = Math.max(largest, numbers[row + i] + (i * growth) / fineness);
    for (let i = 0; i < states; i++) numbers[row + i] -= largest;
  }
  if (plain) workspace.kernels.exponentiate(numbers.byteOffset, numbers.byteOffset + numbers.byteLength);
  return layOut(LOOKUP, numbers, states, [lowest, fineness, growth], workspace);
}

/**
 * Where the slopes are evenly spaced, the densities between two points of a grid follow from those at the lower
 * one by powers of one factor, so a position takes one exponential in place of m.
 */
function geometricSource(series: KernelInput, workspace: Workspace): Source | undefined {
  const { polynomial } = series.shortcuts;
  const most = (series.observations.length - 2000) / 32; // beyond which the grid costs more than it saves
  if (!polynomial || polynomial.curvatures || most < 1) return undefined;
  const { slopes } = polynomial;
  const span = slopes[slopes.length - 1] - slopes[0];
  const growth = span / (slopes.length - 1);
  if (slopes.some((slope, i) => Math.abs(slope - slopes[0] - i * growth) > 1e-14 * Math.abs(span)))
    return undefined;
  if (!exactPolynomial(series, 1)) return undefined;
  // A cell is so narrow that the floor keeps its meaning, and the kernel's series its digits. A power of 2 divides exactly.
  const least = Math.max(Math.abs(span) / 4, 2 * Math.abs(growth));
  let fineness = 1;
  while (fineness < least) fineness *= 2;
  while (fineness >= 2 * least) fineness /= 2;
  return lookupSource(series, { fineness, growth, most }, true, workspace);
}

/**
 * The source from which the kernels make a table, if the emission and the series have one.
 * @param plain Whether the table is to hold densities, and not their logarithms.
 */
export function sourceOf(series: KernelInput, plain: boolean, workspace: Workspace): Source | undefined {
  const { whole, bell } = series.shortcuts;
  if (whole)
    return lookupSource(
      series,
      { fineness: 1, growth: 0, most: series.observations.length },
      plain,
      workspace,
    );
  return (
    (plain ? geometricSource(series, workspace) : undefined) ?? (bell && bellSource(series, bell, workspace))
  );
}
