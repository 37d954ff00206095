// The pages of one column, as the Parquet format's "Encodings" defines them. hyparquet-writer looks at each value of
// each column, which for the quickest settings takes a third as long as the study itself. Here a label costs a few
// bytes for its whole run of rows, and numbers are copied as one array.
import { ByteWriter } from 'hyparquet-writer';
import type { ColumnType } from '../columns.js';

/** `count` rows in a row that have one value. */
export interface Repeat {
  readonly value: string | number | null;
  readonly count: number;
}

/** A column as runs, or as a number for each row, where NaN is an empty field. */
export type ParquetColumn = { readonly name: string; readonly type: ColumnType } & (
  { readonly runs: readonly Repeat[] } | { readonly numbers: Float64Array }
);

/** A column's one data page and, if its values are indices, the dictionary page. Neither is compressed yet. */
export interface Pages {
  readonly data: Uint8Array;
  readonly dictionary?: { readonly bytes: Uint8Array; readonly size: number };
}

const arrayTypes = { INT32: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

/** PLAIN encoding: numbers little-endian, as they lie in memory, and each text after its length. */
function appendPlain(writer: ByteWriter, type: ColumnType, values: Float64Array | (string | number)[]): void {
  if (type !== 'STRING') {
    writer.appendBytes(new Uint8Array(new arrayTypes[type](values as Float64Array).buffer));
    return;
  }
  for (const value of values) {
    const text = Buffer.from(String(value));
    writer.appendUint32(text.length);
    writer.appendBytes(text);
  }
}

/** One run of the RLE encoding: twice its length, then its value in `bytes` bytes. */
function appendRun(writer: ByteWriter, count: number, value: number, bytes: number): void {
  writer.appendVarInt(2 * count);
  for (let byte = 0; byte < bytes; byte++) writer.appendUint8((value >>> (8 * byte)) & 0xff);
}

/** Begins a data page with its definition levels, which say in runs which rows have a value. */
function startPage(runs: readonly Repeat[]): ByteWriter {
  const levels = new ByteWriter();
  let count = 0;
  runs.forEach((run, i) => {
    count += run.count;
    if (i + 1 < runs.length && (runs[i + 1].value === null) === (run.value === null)) return;
    appendRun(levels, count, run.value === null ? 0 : 1, 1);
    count = 0;
  });
  const page = new ByteWriter();
  page.appendUint32(levels.offset);
  page.appendBytes(levels.getBytes());
  return page;
}

function runPages(type: ColumnType, runs: readonly Repeat[]): Pages {
  const page = startPage(runs);
  const values = [...new Set(runs.flatMap(({ value }) => value ?? []))];
  if (values.length === 0) return { data: page.getBytes() };
  const indices = new Map(values.map((value, index) => [value, index]));
  const bits = 32 - Math.clz32(values.length);
  page.appendUint8(bits);
  for (const { value, count } of runs) {
    if (value !== null) appendRun(page, count, indices.get(value) as number, Math.ceil(bits / 8));
  }
  const dictionary = new ByteWriter();
  appendPlain(dictionary, type, values);
  return { data: page.getBytes(), dictionary: { bytes: dictionary.getBytes(), size: values.length } };
}

function numberPages(type: ColumnType, numbers: Float64Array): Pages {
  const runs: Repeat[] = [];
  for (let start = 0, end = 1; end <= numbers.length; end++) {
    const isEmpty = Number.isNaN(numbers[start]);
    if (end < numbers.length && Number.isNaN(numbers[end]) === isEmpty) continue;
    runs.push({ value: isEmpty ? null : 1, count: end - start });
    start = end;
  }
  const page = startPage(runs);
  const hasGaps = runs.some(({ value }) => value === null);
  appendPlain(page, type, hasGaps ? numbers.filter((value) => !Number.isNaN(value)) : numbers);
  return { data: page.getBytes() };
}

export function pagesOf(column: ParquetColumn): Pages {
  return 'runs' in column ? runPages(column.type, column.runs) : numberPages(column.type, column.numbers);
}
