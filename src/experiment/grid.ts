// Expands one grid into points. Faults are `ModelError`s that lead to a key of the grid.
import { InputError } from '../errors.js';
import { familiesWhere } from '../hmm/emissions/index.js';
import { parameterFor, perState, type Role } from '../hmm/family.js';
import { checkSize, MAX_STATES } from '../hmm/limits.js';
import { ModelError } from '../hmm/model-error.js';
import { exitProbability } from '../hmm/paper-model.js';
import type { Mapping } from '../document/keys.js';
import { MAX_SETTINGS } from './limits.js';
import { statesOf } from './model-file.js';
import type { Scenario } from './scenario.js';
import type { GridInput } from './schema.js';

/** The values of a grid that define one kind of data. */
export interface Point {
  readonly n: number;
  readonly m: number;
  readonly p: number | null;
  readonly sigma: number | null;
  readonly df: number | null;
}

/** The values of s in the paper's grid: s − 1 runs through 1, 2, 5, 10, 20, … up to n/50. */
export function paperSegments(n: number): number[] {
  const values: number[] = [];
  for (let power = 1; power <= n / 50; power *= 10) values.push(power, 2 * power, 5 * power);
  return values.filter((switches) => switches <= n / 50).map((switches) => switches + 1);
}

function exitProbabilities({ s, p }: GridInput, n: number): (number | null)[] {
  const fromSegments = s?.flatMap((value, i) => {
    const counts = value === 'paper' ? paperSegments(n) : [value];
    if (counts.length === 0) throw new ModelError(`"s: paper" needs n of at least 50, not ${n}.`, ['s', i]);
    if (counts[0] > n) {
      throw new ModelError(`s = ${value} is above n = ${n}: a series has at most n segments.`, ['s', i]);
    }
    return counts.map((count) => exitProbability(n, count));
  });
  // Rounding off the last digits makes an s and the p that it equals one setting.
  const values = (fromSegments ?? p)?.map((value) => Number(value.toPrecision(14)));
  return values ? [...new Set(values)] : [null];
}

function checkChainKeys({ s, p }: GridInput, { transition }: Scenario): void {
  if (s && p) throw new ModelError('Give s or p, not both: each follows from the other.', ['p']);
  const key = s ? 's' : p ? 'p' : undefined;
  if (transition === undefined && !key) {
    throw new ModelError(
      'The grid needs s, the expected number of segments, or p, the exit probability.',
      [],
    );
  }
  if (transition !== undefined && key) {
    throw new ModelError(`${key} has no meaning beside the model's transition matrix. Remove one.`, [key]);
  }
}

function stateCounts(grid: GridInput, scenario: Scenario): number[] {
  let states: number | undefined;
  try {
    states = statesOf(scenario) ?? (scenario.transition === undefined ? undefined : 0);
  } catch (error) {
    throw scenario.located(error);
  }
  if (states === undefined) {
    if (!grid.m) throw new ModelError('The grid needs m, the number of states.', []);
    return [...new Set(grid.m)];
  }
  if (scenario.transition === undefined && (states < 2 || states > MAX_STATES)) {
    throw scenario.located(
      new ModelError(`A model has 2 to ${MAX_STATES} states; its lists have ${states}.`, []),
    );
  }
  if (states > 0 && grid.m?.some((m) => m !== states)) {
    throw new ModelError(`m is fixed by the model, which has ${states} states. Remove it.`, ['m']);
  }
  return [states];
}

function sweptValues(
  key: NonNullable<Role['gridKey']>,
  grid: GridInput,
  { family, emission }: Scenario,
): (number | null)[] {
  const parameter = parameterFor(family, key);
  const isOpen = parameter !== undefined && emission.parameters[parameter] === undefined;
  const values = grid[key];
  if (values && parameter === undefined) {
    const owners = familiesWhere((other) => parameterFor(other, key));
    const advice = owners.length === 1 ? ` Add "emission: ${owners[0]}".` : '';
    throw new ModelError(`${key} has no meaning for ${emission.name} emissions.${advice}`, [key]);
  }
  if (values && !isOpen)
    throw new ModelError(`${key} and the model's ${parameter} clash. Remove one.`, [key]);
  if (!values && isOpen) {
    throw new ModelError(
      `The grid needs ${key} for ${emission.name} emissions, or a model with ${parameter}.`,
      [],
    );
  }
  return values ? [...new Set(values)] : [null];
}

/**
 * Every combination of a grid's values but ν.
 * @param room How many settings the file may still have. It is checked before any point is made.
 */
export function expandGrid(grid: GridInput, scenario: Scenario, room: number): Point[] {
  checkChainKeys(grid, scenario);
  const counts = stateCounts(grid, scenario);
  const [sigmas, dfs] = [sweptValues('sigma', grid, scenario), sweptValues('df', grid, scenario)];
  const points: Point[] = [];
  const nus = new Set(grid.nu).size;
  for (const n of new Set(grid.n)) {
    try {
      checkSize(n, Math.max(...counts));
    } catch (error) {
      throw error instanceof InputError ? new ModelError(error.message, ['n', grid.n.indexOf(n)]) : error;
    }
    const chances = exitProbabilities(grid, n);
    if ((points.length + counts.length * chances.length * sigmas.length * dfs.length) * nus > room) {
      throw new ModelError(`The file has more than the limit of ${MAX_SETTINGS} settings.`, []);
    }
    for (const m of counts) {
      for (const p of chances)
        for (const sigma of sigmas) for (const df of dfs) points.push({ n, m, p, sigma, df });
    }
  }
  return points;
}

/** The emission's parameters at a point. Unless the model gives any, state i has mean i, as in the paper. */
export function parametersAt(point: Point, { family, emission }: Scenario): Mapping {
  const isBare = Object.keys(emission.parameters).length === 0;
  const levels = isBare ? Array.from({ length: point.m }, (_, i) => i + 1) : null;
  const entries = Object.entries(family.roles).map(([key, { gridKey, numbered }]) => [
    key,
    emission.parameters[key] ?? (gridKey ? point[gridKey] : numbered ? levels : null),
  ]);
  return perState(family, Object.fromEntries(entries.filter(([, value]) => value !== null)), point.m);
}
