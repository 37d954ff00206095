import { ModelError } from './model-error.js';

type Place = ModelError['path'];

/** How far from 1 a distribution may sum: enough for thirds typed as 0.333333. */
const SUM_TOLERANCE = 1e-5;

/** Names a place in a model for its reader: `['transition', 1]` is "transition row 2". */
function label(place: Place): string {
  const last = place.length - 1;
  const words = place.map((part, i) =>
    typeof part === 'string' ? part : `${i === last ? 'row' : 'entry'} ${part + 1}`,
  );
  return words.join(' ');
}

/** Checks that `value` is a list of `length` finite numbers. */
export function numbers(value: unknown, length: number, place: Place): number[] {
  if (value === undefined) throw new ModelError(`${label(place)} is missing.`, place);
  if (Array.isArray(value) && value.some(Array.isArray)) {
    const flat = value.flat(Infinity).slice(0, 3).join(', ') + (value.flat(Infinity).length > 3 ? ', …' : '');
    const advice = `Write a plain list of ${length} numbers, as in [${flat}]`;
    throw new ModelError(`${label(place)} is a list of lists. ${advice}.`, place);
  }
  if (!Array.isArray(value) || value.length !== length) {
    const found = Array.isArray(value) ? `; it has ${value.length}` : '';
    throw new ModelError(`${label(place)} must be a list of ${length} numbers${found}.`, place);
  }
  return Array.from(value, (entry: unknown, i) => {
    if (typeof entry === 'number' && Number.isFinite(entry)) return entry;
    const shown = typeof entry === 'object' ? JSON.stringify(entry) : String(entry);
    throw new ModelError(`${label(place)} holds ${shown}, which is no finite number.`, [...place, i]);
  });
}

/** Checks a parameter that must be above zero: one value per state, or a single one for all. */
export function positives(value: unknown, states: number, place: Place): number[] {
  const list = numbers(typeof value === 'number' ? Array(states).fill(value) : value, states, place);
  const bad = list.findIndex((entry) => entry <= 0);
  if (bad >= 0) throw new ModelError(`${label(place)} must be above 0, not ${list[bad]}.`, [...place, bad]);
  return list;
}

/** Checks a probability distribution over `length` outcomes, and takes the rounding out of its sum. */
export function distribution(value: unknown, length: number, place: Place): number[] {
  const list = numbers(value, length, place);
  const bad = list.findIndex((entry) => entry < 0);
  if (bad >= 0) {
    throw new ModelError(`${label(place)} holds a negative probability, ${list[bad]}.`, [...place, bad]);
  }
  const sum = list.reduce((total, entry) => total + entry, 0);
  if (Math.abs(sum - 1) > SUM_TOLERANCE) {
    throw new ModelError(`${label(place)} sums to ${Number(sum.toPrecision(8))}, not to 1.`, place);
  }
  // Dividing by a sum that is off by rounding alone would make equal entries of different rows unequal.
  return Math.abs(sum - 1) < 1e-13 ? list : list.map((entry) => entry / sum);
}

/** Refuses a table whose rows were run together, as R's `c` and NumPy's `ravel` leave them. */
export function refuseFlatList(value: unknown, place: Place): void {
  if (!Array.isArray(value) || typeof value[0] !== 'number' || value.some(Array.isArray)) return;
  throw new ModelError(
    `${label(place)} is a flat list of numbers. Give each state a row in brackets, as in [[0.9, 0.1], [0.2, 0.8]].`,
    place,
  );
}

/** Checks a table of `rows` distributions over `columns` outcomes each. */
export function distributions(value: unknown, rows: number, columns: number, place: Place): number[][] {
  refuseFlatList(value, place);
  if (!Array.isArray(value) || value.length !== rows) {
    throw new ModelError(`${label(place)} must have ${rows} rows, one per state.`, place);
  }
  return Array.from(value, (row: unknown, i) => distribution(row, columns, [...place, i]));
}
