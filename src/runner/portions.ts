// Sets of rows as plain data, small enough to be written down for a job that has yet to start.
import { DONE, type Inventory } from '../store/inventory.js';
import { generateSeconds, taskSeconds } from './cost.js';
import type { DataGroup, Task } from './groups.js';

/** The replicates from `first` to `last`, both included. */
export type Span = [first: number, last: number];

/** The rows of some methods on some replicates of one kind of data. A unit of it is one replicate. */
export interface Portion {
  readonly cells: readonly (readonly [settingId: string, methodId: string])[];
  /** In rising order, without overlap. */
  readonly spans: readonly Span[];
  /** What one unit is expected to take. */
  readonly seconds: number;
}

export function unitsOf({ spans }: Portion): number {
  return spans.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}

export function rowsOf(portions: readonly Portion[]): number {
  return portions.reduce((sum, portion) => sum + unitsOf(portion) * portion.cells.length, 0);
}

export function portionOf(
  group: DataGroup,
  tasks: readonly Task[],
  spans: Span[],
): Portion & { spans: Span[] } {
  return {
    cells: tasks.map(({ setting, method }) => [setting.id, method.id]),
    spans,
    seconds: tasks.reduce((sum, task) => sum + taskSeconds(task), generateSeconds(group)),
  };
}

/** The rows of `groups` that are missing or failed. The replicates that lack the same methods make one portion. */
export function missingPortions(groups: readonly DataGroup[], { map }: Inventory): Portion[] {
  return groups.flatMap((group) => {
    const states = group.tasks.map(({ setting, method }) => map.get(setting.id, method.id)?.states ?? []);
    const portions = new Map<string, ReturnType<typeof portionOf>>();
    const isLike = (a: number, b: number): boolean =>
      states.every((cell) => (cell[a - 1] === DONE) === (cell[b - 1] === DONE));
    for (let first = 1, last = 1; first <= states[0].length; first = ++last) {
      while (last < states[0].length && isLike(first, last + 1)) last++;
      const lacking = states.map((cell) => cell[first - 1] !== DONE);
      if (!lacking.includes(true)) continue;
      const tasks = group.tasks.filter((_, task) => lacking[task]);
      const portion = portions.get(lacking.join()) ?? portionOf(group, tasks, []);
      portion.spans.push([first, last]);
      portions.set(lacking.join(), portion);
    }
    return [...portions.values()];
  });
}

/** Calls `visit` for each span of rows in `portions` that the inventory's experiment has, as it is now. */
function eachSpan(
  { map }: Inventory,
  portions: readonly Portion[],
  visit: (states: Uint8Array, start: number, end: number) => void,
): void {
  for (const { cells, spans } of portions) {
    for (const [settingId, methodId] of cells) {
      const cell = map.get(settingId, methodId);
      if (cell) for (const [first, last] of spans) visit(cell.states, first - 1, last);
    }
  }
}

/** Counts the rows of `portions` as done, so that a plan leaves them to others. */
export function leaveOut(inventory: Inventory, portions: readonly Portion[]): void {
  eachSpan(inventory, portions, (states, start, end) => states.fill(DONE, start, end));
}

/** Counts all rows but those of `portions` as done, so that a plan takes on no others. */
export function keepOnly(inventory: Inventory, portions: readonly Portion[]): void {
  const kept: [states: Uint8Array, start: number, copy: Uint8Array][] = [];
  eachSpan(inventory, portions, (states, start, end) => kept.push([states, start, states.slice(start, end)]));
  for (const { states } of inventory.map.cells) states.fill(DONE);
  for (const [states, start, copy] of kept) if (copy.length > 0) states.set(copy, start);
}
