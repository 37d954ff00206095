import { type Experiment, methodAt, type MethodEntry, type Setting } from '../experiment/types.js';
import { listParts } from './folder.js';
import { openPart, type DamagedPart, type Part } from './part.js';

/** One method in one setting. */
export interface CellKey {
  readonly setting: Setting;
  readonly method: MethodEntry;
}

/** For a method's name, how many versions of its results to go back; none if it is left out. */
export type Ages = ReadonlyMap<string, number>;

/** A cell with the `method_id` that its rows are stored under. */
export interface StoredCell extends CellKey {
  readonly methodId: string;
}

/** Something for each method of each setting, in the experiment's order. */
export class CellMap<Cell extends StoredCell> {
  readonly cells: Cell[] = [];
  private readonly byId = new Map<string, Cell>();

  constructor({ settings, methods }: Experiment, create: (key: StoredCell) => Cell, ages?: Ages) {
    for (const setting of settings) {
      for (const method of methods.filter(({ name }) => setting.methods.includes(name))) {
        const { id, earlierIds } = methodAt(method, setting);
        const methodId = earlierIds.slice(0, ages?.get(method.name) ?? 0).at(-1) ?? id;
        const cell = create({ setting, method, methodId });
        this.cells.push(cell);
        this.byId.set(`${setting.id} ${methodId}`, cell);
      }
    }
  }

  get(settingId: string, methodId: string): Cell | undefined {
    return this.byId.get(`${settingId} ${methodId}`);
  }
}

/** What a scan passed over. */
export interface Unused {
  readonly damaged: readonly DamagedPart[];
  /** Rows of other seeds, settings or methods, and of replicates beyond those asked for. */
  readonly otherRows: number;
}

/** Rows of a part that belong to one cell: `count` of them from row `row` on, for the replicates from `start` + 1 on. */
export interface CellRows<Cell> {
  readonly cell: Cell;
  readonly start: number;
  readonly count: number;
  readonly row: number;
  /** Null unless they failed. */
  readonly error: string | null;
}

/**
 * Hands `visit` each part that has rows of an experiment's first `replicates`, with those rows. Parts come oldest
 * first, one in memory at a time, and a key may come more than once.
 */
export async function scanRows<Cell extends StoredCell>(
  folder: string,
  cells: CellMap<Cell>,
  replicates: number,
  visit: (rows: readonly CellRows<Cell>[], part: Part) => void | Promise<void>,
): Promise<Unused> {
  const damaged: DamagedPart[] = [];
  let otherRows = 0;
  for (const path of listParts(folder)) {
    const part = openPart(path);
    if ('reason' in part) {
      damaged.push(part);
      continue;
    }
    const rows: CellRows<Cell>[] = [];
    let row = 0;
    for (const [settingId, methodId, first, stored, error] of await part.stretches()) {
      const cell = cells.get(settingId, methodId);
      const count = cell ? Math.max(0, Math.min(stored, replicates - first + 1)) : 0;
      if (cell && count > 0) rows.push({ cell, start: first - 1, count, row, error });
      otherRows += stored - count;
      row += stored;
    }
    if (rows.length > 0) await visit(rows, part);
  }
  return { damaged, otherRows };
}

/** One sentence for each damaged part. */
export function describeDamage({ damaged }: Pick<Unused, 'damaged'>): string[] {
  return damaged.map(
    ({ path, reason }) =>
      `${path} is not used: ${reason}. Its rows count as missing; delete it or move it away.`,
  );
}
