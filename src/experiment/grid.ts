// Expands the built-in keys of one grid into points. Faults are `ModelError`s that lead to a key of the grid.
import { at } from '../document/check.js';
import { familiesWhere } from '../hmm/emissions/index.js';
import { parameterFor, type Role } from '../hmm/family.js';
import { checkSize, MAX_STATES } from '../hmm/limits.js';
import { ModelError } from '../hmm/model-error.js';
import { exitProbability } from '../hmm/paper-model.js';
import { statesOf } from './model-file.js';
import type { Scenario } from './scenario.js';
import { type GridInput, MAX_SETTINGS } from './schema.js';
import type { SettingValues } from './types.js';

type Lists<Values> = { readonly [Key in keyof Values]: readonly Values[Key][] };

/** Every combination of one value from each list. It is refused if there are more than `room`, before any is made. */
export function combinations<Values extends object>(lists: Lists<Values>, room: number): Values[] {
  const entries: [string, readonly unknown[]][] = Object.entries(lists);
  const distinct = entries.map(([key, values]) => ({ key, values: [...new Set(values)] }));
  if (distinct.reduce((product, { values }) => product * values.length, 1) > room) {
    throw new ModelError(`The file has more than the limit of ${MAX_SETTINGS} settings.`, []);
  }
  return distinct.reduce<object[]>(
    (made, { key, values }) => made.flatMap((one) => values.map((value) => ({ ...one, [key]: value }))),
    [{}],
  ) as Values[];
}

/** The values of s in the paper's grid: s − 1 runs through 1, 2, 5, 10, 20, … up to n/50. */
function paperSegments(n: number): number[] {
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
  return (fromSegments ?? p)?.map((value) => Number(value.toPrecision(14))) ?? [null];
}

function checkChainKeys({ s, p }: GridInput, { transition, uses }: Scenario): void {
  if (s && p) throw new ModelError('Give s or p, not both: each follows from the other.', ['p']);
  if (transition === undefined) {
    if (s || p) return;
    throw new ModelError(
      'The grid needs s, the expected number of segments, or p, the exit probability.',
      [],
    );
  }
  const key = s ? 's' : p && !uses.includes('p') ? 'p' : undefined;
  if (key)
    throw new ModelError(`${key} has no meaning beside the model's transition matrix. Remove one.`, [key]);
}

function stateCounts(grid: GridInput, scenario: Scenario): number[] {
  const states = statesOf(scenario) ?? (scenario.transition === undefined ? undefined : 0);
  if (states === undefined) {
    if (!grid.m) throw new ModelError('The grid needs m, the number of states.', []);
    return grid.m;
  }
  if (scenario.transition === undefined ? states < 2 || states > MAX_STATES : states === 1) {
    throw scenario.located(
      new ModelError(`A model has 2 to ${MAX_STATES} states; its lists have ${states}.`, []),
    );
  }
  if (states > 0 && grid.m?.some((m) => m !== states)) {
    throw new ModelError(`m is fixed by the model, which has ${states} states. Remove it.`, ['m']);
  }
  return [states];
}

/** The values of a key that supplies a parameter of the emission, unless the model gives that or uses the key itself. */
function emissionValues(
  key: NonNullable<Role['gridKey']>,
  grid: GridInput,
  { family, emission, uses }: Scenario,
): (number | null)[] {
  const parameter = parameterFor(family, key);
  const isOpen = parameter !== undefined && emission.parameters[parameter] === undefined;
  const values = grid[key];
  if (!values) {
    if (!isOpen) return [null];
    throw new ModelError(
      `The grid needs ${key} for ${emission.name} emissions, or a model with ${parameter}.`,
      [],
    );
  }
  if (isOpen || uses.includes(key)) return values;
  if (parameter !== undefined)
    throw new ModelError(`${key} and the model's ${parameter} clash. Remove one.`, [key]);
  const owners = familiesWhere((other) => parameterFor(other, key));
  const advice = owners.length === 1 ? ` Add "emission: ${owners[0]}".` : '';
  throw new ModelError(`${key} has no meaning for ${emission.name} emissions.${advice}`, [key]);
}

/**
 * Every combination of a grid's built-in values. Where the model has a transition matrix, s is NaN: it follows from that.
 * @param room How many settings the file may still have.
 */
export function expandGrid(grid: GridInput, scenario: Scenario, room: number): Omit<SettingValues, 'own'>[] {
  checkChainKeys(grid, scenario);
  const m = stateCounts(grid, scenario);
  const [sigma, df] = [emissionValues('sigma', grid, scenario), emissionValues('df', grid, scenario)];
  const names = { scenario: scenario.name, emission: scenario.emission.name };
  return [...new Set(grid.n)].flatMap((n) => {
    at(['n', grid.n.indexOf(n)], () => checkSize(n, Math.max(...m)));
    const points = combinations({ m, p: exitProbabilities(grid, n), sigma, df, nu: grid.nu }, room);
    room -= points.length;
    return points.map((point) => {
      const s = scenario.transition === undefined ? 1 + Number(point.p) * (n - 1) : NaN;
      return { ...names, n, s: Number(s.toPrecision(12)), ...point };
    });
  });
}
