import { type Experiment, methodAt, type MethodEntry, type Setting } from '../experiment/types.js';
import { listParts } from './folder.js';
import { openPart, type DamagedPart, type Part, type PartColumns } from './part.js';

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

  get(settingId: unknown, methodId: unknown): Cell | undefined {
    return this.byId.get(`${settingId} ${methodId}`);
  }
}

/** What a scan passed over. */
export interface Unused {
  readonly damaged: readonly DamagedPart[];
  /** Rows of other seeds, settings or methods, and of replicates beyond those asked for. */
  readonly otherRows: number;
}

/** Takes row number `row` of a part, which belongs to `cell`. `error` is null unless the row failed. */
type RowVisitor<Cell> = (cell: Cell, replicate: number, error: string | null, row: number) => void;

/**
 * Visits the stored rows that apply to an experiment, oldest part first, with one part in memory at a time.
 * A key may come more than once. `visit` is called for each part that has such rows, and says what to do with them.
 */
export async function scanRows<Cell extends StoredCell>(
  folder: string,
  cells: CellMap<Cell>,
  { replicates, columns }: { readonly replicates: number; readonly columns: readonly string[] },
  visit: (part: Part, table: PartColumns) => RowVisitor<Cell>,
): Promise<Unused> {
  const damaged: DamagedPart[] = [];
  let otherRows = 0;
  for (const path of listParts(folder)) {
    const part = openPart(path);
    if ('reason' in part) {
      damaged.push(part);
      continue;
    }
    const table = await part.read(['setting_id', 'method_id', 'replicate', 'error', ...columns]);
    const { setting_id: settingIds, method_id: methodIds, replicate: numbers, error: errors } = table;
    let visitRow: RowVisitor<Cell> | undefined;
    let cell: Cell | undefined;
    for (let row = 0; row < part.rows; row++) {
      if (row === 0 || settingIds[row] !== settingIds[row - 1] || methodIds[row] !== methodIds[row - 1]) {
        cell = cells.get(settingIds[row], methodIds[row]);
      }
      const replicate = numbers[row] as number;
      if (cell === undefined || replicate > replicates) otherRows++;
      else (visitRow ??= visit(part, table))(cell, replicate, (errors[row] ?? null) as string | null, row);
    }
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
