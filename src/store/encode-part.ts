import type { Experiment } from '../experiment/types.js';
import { measuresOf } from '../measures/table.js';
import { BLANK_CHECKSUM, seal } from './checksum.js';
import { FORMAT_VERSION, labelColumns, valueType, type RowBlock } from './columns.js';
import { parquetFile } from './parquet/file.js';
import type { Column, Run } from './parquet/pages.js';
import type { Provenance } from './provenance.js';

/** The bytes of a Parquet part that holds `blocks`. */
export function encodePart(
  experiment: Experiment,
  blocks: readonly RowBlock[],
  provenance: Provenance,
): Buffer {
  const { settings, methods, seed } = experiment;
  // With a setting's rows together, what its methods have in common compresses away.
  const sorted = blocks.toSorted((a, b) => a.setting - b.setting || a.method - b.method);
  const rows = sorted.reduce((sum, block) => sum + block.replicates.length, 0);

  const runs = (valueOf: (block: RowBlock) => Run['value']): Run[] =>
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

  const columns: Column[] = [
    ...labelColumns.map(({ name, type, of }) => ({
      name,
      type,
      runs: runs((block) => of(settings[block.setting], methods[block.method], seed)),
    })),
    { name: 'replicate', type: 'INT32', numbers: numbers((block) => block.replicates) },
    ...measuresOf(experiment).map((measure) => ({
      name: measure.name,
      type: valueType(measure),
      numbers: numbers((block) => block.values[measure.name]),
    })),
    { name: 'error', type: 'STRING', runs: runs((block) => block.error) },
  ];
  const bytes = parquetFile(columns, rows, [
    { key: 'qats_lab_format', value: String(FORMAT_VERSION) },
    { key: 'qats_lab_provenance', value: JSON.stringify(provenance) },
    { key: 'qats_lab_checksum', value: BLANK_CHECKSUM },
  ]);
  seal(bytes);
  return bytes;
}
