import { type Experiment, methodAt } from '../experiment/types.js';
import { measuresOf } from '../measures/table.js';
import { BLANK_CHECKSUM, seal, addRow, type Stretch } from './part.js';
import { FORMAT_VERSION, labelColumns, valueType, type RowBlock } from './columns.js';
import { publish } from './folder.js';
import { parquetFile } from './parquet/file.js';
import type { ParquetColumn, Repeat } from './parquet/pages.js';
import type { Provenance } from './provenance.js';

/** The bytes of a Parquet part that holds `blocks`. */
function encodePart(experiment: Experiment, blocks: readonly RowBlock[], provenance: Provenance): Buffer {
  const { settings, methods, keys } = experiment;
  // With a setting's rows together, what its methods have in common compresses away.
  const sorted = blocks.toSorted(
    (a, b) => a.setting - b.setting || a.method - b.method || a.replicates[0] - b.replicates[0],
  );
  const rows = sorted.reduce((sum, block) => sum + block.replicates.length, 0);

  const runs = (valueOf: (block: RowBlock) => Repeat['value']): Repeat[] =>
    sorted.map((block) => ({ value: valueOf(block), count: block.replicates.length }));

  const numbers = (valuesOf: (block: RowBlock) => ArrayLike<number> | undefined): Float64Array => {
    const column = new Float64Array(rows).fill(NaN);
    let row = 0;
    for (const block of sorted) {
      column.set(valuesOf(block) ?? [], row);
      row += block.replicates.length;
    }
    return column;
  };

  const columns: ParquetColumn[] = [
    ...labelColumns(experiment).map(({ name, type, of }) => ({
      name,
      type,
      runs: runs((block) => {
        const [setting, method] = [settings[block.setting], methods[block.method]];
        return of({ setting, method, methodId: methodAt(method, setting).id });
      }),
    })),
    { name: 'replicate', type: 'INT32', numbers: numbers((block) => block.replicates) },
    ...measuresOf(experiment).map((measure) => ({
      name: measure.name,
      type: valueType(measure),
      numbers: numbers((block) => block.values[measure.name]),
    })),
    { name: 'error', type: 'STRING', runs: runs((block) => block.error) },
  ];
  const stretches: Stretch[] = [];
  for (const { setting, method, replicates, error } of sorted) {
    const { id } = methodAt(methods[method], settings[setting]);
    for (const replicate of replicates) addRow(stretches, settings[setting].id, id, replicate, error);
  }
  const listed = JSON.stringify(stretches);
  const bytes = parquetFile(columns, rows, [
    { key: 'qats_lab_format', value: String(FORMAT_VERSION) },
    { key: 'qats_lab_provenance', value: JSON.stringify(provenance) },
    { key: 'qats_lab_keys', value: JSON.stringify(keys.map(({ name }) => name)) },
    // Where the stretches are short, the list would add much to the file and save little.
    ...(listed.length <= rows ? [{ key: 'qats_lab_stretches', value: listed }] : []),
    { key: 'qats_lab_checksum', value: BLANK_CHECKSUM },
  ]);
  seal(bytes);
  return bytes;
}

/** A part is saved once it has this many rows, which bounds the memory that saving and reading take. */
const FULL_PART_ROWS = 10_000;

/** Gathers the rows of one run and saves them as parts. A save never looks at what is stored already. */
export class PartWriter {
  private blocks: RowBlock[] = [];
  private rows = 0;
  private parts = 0;

  constructor(
    private readonly folder: string,
    private readonly experiment: Experiment,
    private readonly provenance: Provenance,
  ) {}

  add(blocks: readonly RowBlock[]): void {
    for (const block of blocks) {
      this.blocks.push(block);
      this.rows += block.replicates.length;
    }
    if (this.rows >= FULL_PART_ROWS) this.save();
  }

  /** Saves the rows added since the last save, if there are any. Names sort by the start of their run. */
  save(): void {
    if (this.rows === 0) return;
    const { date, run } = this.provenance;
    const name = `${date.replace(/[-:.]/g, '')}-${run}-${String(++this.parts).padStart(6, '0')}.parquet`;
    publish(this.folder, name, encodePart(this.experiment, this.blocks, this.provenance));
    this.blocks = [];
    this.rows = 0;
  }
}
