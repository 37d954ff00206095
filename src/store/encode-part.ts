import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer, type ColumnSource } from 'hyparquet-writer';
import type { Experiment } from '../experiment/types.js';
import { BLANK_CHECKSUM, seal } from './checksum.js';
import { FORMAT_VERSION, labelColumns, valueColumns, valueType, type RowBlock } from './columns.js';
import type { Provenance } from './provenance.js';

/** The bytes of a Parquet part that holds `blocks`. */
export function encodePart(
  experiment: Experiment,
  blocks: readonly RowBlock[],
  provenance: Provenance,
): Buffer {
  // Rows of one setting and method lie together, which makes the labels cost next to nothing.
  const sorted = blocks.toSorted((a, b) => a.setting - b.setting || a.method - b.method);
  const rows = sorted.reduce((sum, block) => sum + block.replicates.length, 0);

  function perBlock(valueOf: (block: RowBlock) => string | number | null): unknown[] {
    const data = new Array<unknown>(rows);
    let row = 0;
    for (const block of sorted) data.fill(valueOf(block), row, (row += block.replicates.length));
    return data;
  }

  function measured(column: number, width: number): Float64Array | (number | null)[] {
    const data = new Float64Array(rows).fill(NaN);
    let row = 0;
    for (const { values, replicates } of sorted) {
      for (let from = column, to = row; from < values.length; from += width) data[to++] = values[from];
      row += replicates.length;
    }
    return data.includes(NaN) ? Array.from(data, (value) => (Number.isNaN(value) ? null : value)) : data;
  }

  const { settings, methods, seed } = experiment;
  const columnData: ColumnSource[] = [
    ...labelColumns.map(({ name, type, of }) => ({
      name,
      type,
      data: perBlock((block) => of(settings[block.setting], methods[block.method], seed)),
    })),
    {
      name: 'replicate',
      type: 'INT32',
      data: sorted.flatMap((block) => block.replicates),
      nullable: false,
    },
    ...valueColumns(experiment).map((name, column, { length }) => ({
      name,
      type: valueType(name),
      data: measured(column, length),
    })),
    { name: 'error', type: 'STRING', data: perBlock((block) => block.error) },
  ];
  const bytes = Buffer.from(
    parquetWriteBuffer({
      columnData,
      codec: 'GZIP',
      compressors: { GZIP: (page) => gzipSync(page, { level: 3 }) },
      statistics: false,
      rowGroupSize: rows,
      kvMetadata: [
        { key: 'qats_lab_format', value: String(FORMAT_VERSION) },
        { key: 'qats_lab_provenance', value: JSON.stringify(provenance) },
        { key: 'qats_lab_checksum', value: BLANK_CHECKSUM },
      ],
    }),
  );
  seal(bytes);
  return bytes;
}
