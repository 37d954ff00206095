import { gzipSync } from 'node:zlib';
import type { ColumnChunk, KeyValue, SchemaElement } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { pagesOf, type ParquetColumn } from './pages.js';

type PageHeader = Parameters<typeof writePageHeader>[1];

const MAGIC = Buffer.from('PAR1');

function schemaOf({ name, type }: ParquetColumn): SchemaElement & Required<Pick<SchemaElement, 'type'>> {
  const kind = type === 'STRING' ? ({ type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const) : { type };
  return { name, repetition_type: 'OPTIONAL', ...kind };
}

function appendColumn(writer: ByteWriter, column: ParquetColumn, rows: number): ColumnChunk {
  const start = writer.offset;
  let saved = 0;
  function appendPage(bytes: Uint8Array, header: Omit<PageHeader, `${string}_page_size`>): void {
    const packed = gzipSync(bytes, { level: 2 });
    writePageHeader(writer, {
      ...header,
      uncompressed_page_size: bytes.length,
      compressed_page_size: packed.length,
    });
    writer.appendBytes(packed);
    saved += bytes.length - packed.length;
  }

  const { data, dictionary } = pagesOf(column);
  if (dictionary) {
    const header = { num_values: dictionary.size, encoding: 'PLAIN' } as const;
    appendPage(dictionary.bytes, { type: 'DICTIONARY_PAGE', dictionary_page_header: header });
  }
  const dataStart = writer.offset;
  const encoding = dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
  const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
  appendPage(data, { type: 'DATA_PAGE', data_page_header: { num_values: rows, encoding, ...levels } });
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: schemaOf(column).type,
      encodings: dictionary ? ['PLAIN', 'RLE', encoding] : ['PLAIN', 'RLE'],
      path_in_schema: [column.name],
      codec: 'GZIP',
      num_values: BigInt(rows),
      total_compressed_size: BigInt(writer.offset - start),
      total_uncompressed_size: BigInt(writer.offset - start + saved),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
    },
  };
}

/** A Parquet file of one row group, with one data page to a column. hyparquet-writer makes its headers and footer. */
export function parquetFile(columns: readonly ParquetColumn[], rows: number, metadata: KeyValue[]): Buffer {
  const writer = new ByteWriter();
  writer.appendBytes(MAGIC);
  const chunks = columns.map((column) => appendColumn(writer, column, rows));
  const size = chunks.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
  writeMetadata(writer, {
    version: 2,
    created_by: 'qats-lab',
    schema: [{ name: 'root', num_children: columns.length }, ...columns.map(schemaOf)],
    num_rows: BigInt(rows),
    row_groups: [{ columns: chunks, total_byte_size: size, num_rows: BigInt(rows) }],
    key_value_metadata: metadata,
    metadata_length: 0,
  });
  writer.appendBytes(MAGIC);
  return Buffer.from(writer.getBuffer());
}
