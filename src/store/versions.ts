// After a release has changed a built-in method's results, which version of its rows a reader is shown.
import { type Experiment, methodAt } from '../experiment/types.js';
import { formatCount } from '../text/numbers.js';
import { DONE, MISSING, takeInventory, type InventoryCell } from './inventory.js';
import type { Ages, Unused } from './scan.js';

/** A method whose rows come from an earlier version of it. */
export interface Outdated {
  /** Its name in the experiment. */
  readonly method: string;
  /** How many of the rows that are shown `run` has to make again. */
  readonly rows: number;
  /** How many of them it has made again already. */
  readonly replaced: number;
}

/** Counts the rows that are done in `older`, under another id than in `newer`, and those of them that `newer` has too. */
function overlap(older: readonly InventoryCell[], newer: readonly InventoryCell[]): Omit<Outdated, 'method'> {
  let [rows, replaced] = [0, 0];
  older.forEach(({ methodId, states }, cell) => {
    if (methodId === newer[cell].methodId) return;
    states.forEach((state, r) => {
      if (state !== DONE) return;
      rows++;
      if (newer[cell].states[r] !== MISSING) replaced++;
    });
  });
  return { rows, replaced };
}

/** Whether any method had another id in any setting. A version that spared a setting left its id there as it was. */
function hasChanged({ settings, methods }: Experiment): boolean {
  return settings.some((setting) =>
    methods.some((method) => {
      const { id, earlierIds } = methodAt(method, setting);
      return earlierIds.some((earlier) => earlier !== id);
    }),
  );
}

/**
 * Reads a folder with one version of each method, so that no summary mixes two: the latest version that has every
 * row which an earlier one has. So a finished study stays whole until `run` has replaced all rows of that method.
 */
export async function readOneVersion<Read extends Unused>(
  experiment: Experiment,
  folder: string,
  read: (ages?: Ages) => Promise<Read>,
): Promise<Read & { readonly outdated: readonly Outdated[] }> {
  const current = await read();
  const { methods } = experiment;
  if (current.otherRows === 0 || !hasChanged(experiment)) return { ...current, outdated: [] };

  const oldest = Math.max(...methods.map(({ earlierIds }) => earlierIds.length));
  const cellsByAge: InventoryCell[][] = [];
  for (let age = 0; age <= oldest; age++) {
    const ages = new Map(methods.map(({ name }) => [name, age]));
    cellsByAge.push((await takeInventory(experiment, folder, ages)).map.cells);
  }
  const ages = new Map<string, number>();
  const outdated = methods.flatMap(({ name }) => {
    const versions = cellsByAge.map((cells) => cells.filter(({ method }) => method.name === name));
    const age = versions.findIndex((newer, i) =>
      versions
        .slice(i + 1)
        .map((older) => overlap(older, newer))
        .every(({ rows, replaced }) => rows === replaced),
    );
    ages.set(name, age);
    return age === 0 ? [] : [{ method: name, ...overlap(versions[age], versions[0]) }];
  });
  return { ...(outdated.length > 0 ? await read(ages) : current), outdated };
}

/** One sentence for each method whose rows come from an earlier version. */
export function describeOutdated({ outdated }: { readonly outdated: readonly Outdated[] }): string[] {
  return outdated.map(
    ({ method, rows, replaced }) =>
      `${formatCount(rows, 'row')} of ${method} ${rows === 1 ? 'is' : 'are'} from an earlier version of it, which gave other results. ` +
      `The next run makes them again${replaced > 0 ? ` (${formatCount(replaced)} so far)` : ''}, and the new ones are shown once all are there.`,
  );
}
