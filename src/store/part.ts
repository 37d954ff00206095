import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parquetMetadata, parquetRead, type FileMetaData } from 'hyparquet';
import { InputError } from '../errors.js';
import { settingKeys } from '../experiment/keys.js';
import { FORMAT_VERSION } from './columns.js';
import { describeFileError } from './folder.js';
import type { Provenance } from './provenance.js';

// Parquet itself would not notice a changed bit. So a part's footer holds the SHA-256 of the whole file,
// taken while that very field was still blank.

export const BLANK_CHECKSUM = '0'.repeat(64);

function digest(bytes: Buffer, field: number): string {
  return createHash('sha256')
    .update(bytes.subarray(0, field))
    .update(BLANK_CHECKSUM)
    .update(bytes.subarray(field + BLANK_CHECKSUM.length))
    .digest('hex');
}

/** Fills in the blank checksum of a file. The public declarations reach this file, so they name no type of Node's. */
export function seal(file: Uint8Array): void {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const field = bytes.lastIndexOf(BLANK_CHECKSUM);
  bytes.write(digest(bytes, field), field);
}

/** Whether a file whose footer gives `checksum` is as it was written. */
function isIntact(bytes: Buffer, checksum: string): boolean {
  const field = bytes.lastIndexOf(checksum);
  return field >= 0 && digest(bytes, field) === checksum;
}

/** A part's columns by name, each with a value per row. An empty field is null. */
export type PartColumns = Readonly<Record<string, ArrayLike<string | number | null>>>;

/** Rows in a row that differ in nothing but their replicate, which counts up from `first`. */
export type Stretch = [
  settingId: string,
  methodId: string,
  first: number,
  count: number,
  error: string | null,
];

/** Adds one row to the stretches before it. */
export function addRow(
  stretches: Stretch[],
  setting: string,
  method: string,
  replicate: number,
  error: string | null,
): void {
  const last = stretches.at(-1);
  if (last?.[0] === setting && last[1] === method && last[2] + last[3] === replicate && last[4] === error)
    last[3]++;
  else stretches.push([setting, method, replicate, 1, error]);
}

/** One file of the store, checked against its checksum. */
export interface Part {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Equal for two files exactly if their content is. */
  readonly checksum: string;
  readonly provenance: Provenance;
  readonly rows: number;
  readonly columns: readonly string[];
  /** The columns of the grid's keys. */
  readonly keys: readonly string[];
  /** The measured columns but the times: those in which any two runs of a replicate agree. */
  readonly repeatable: readonly string[];
  /** Decodes those of `columns` that the part has. */
  read(columns: readonly string[]): Promise<PartColumns>;
  /** Whose rows it holds, in order. A large part lists that in its footer, so nothing need be decoded. */
  stretches(): Promise<Stretch[]>;
}

/** A file in the store that is not to be trusted. */
export interface DamagedPart {
  readonly path: string;
  readonly reason: string;
}

async function readColumns(
  file: ArrayBuffer,
  metadata: FileMetaData,
  columns: string[],
): Promise<PartColumns> {
  const table: Record<string, ArrayLike<string | number | null>> = {};
  await parquetRead({
    file,
    metadata,
    columns,
    compressors: { GZIP: (page) => new Uint8Array(gunzipSync(page)) },
    // A part has one page to a column.
    onChunk: ({ columnName, columnData }) => (table[columnName] = columnData as PartColumns[string]),
  });
  return table;
}

async function readStretches(file: ArrayBuffer, metadata: FileMetaData): Promise<Stretch[]> {
  const table = await readColumns(file, metadata, ['setting_id', 'method_id', 'replicate', 'error']);
  const stretches: Stretch[] = [];
  for (let row = 0; row < table.replicate.length; row++) {
    const [setting, method] = [table.setting_id[row] as string, table.method_id[row] as string];
    addRow(
      stretches,
      setting,
      method,
      table.replicate[row] as number,
      (table.error[row] ?? null) as string | null,
    );
  }
  return stretches;
}

/** Opens a part. One of a later format is refused, since neither using nor ignoring its rows would be right. */
export function openPart(path: string): Part | DamagedPart {
  let file: ArrayBuffer;
  let metadata: FileMetaData;
  try {
    file = new Uint8Array(readFileSync(path)).buffer;
  } catch (error) {
    return { path, reason: `it cannot be read: ${describeFileError(error)}` };
  }
  try {
    metadata = parquetMetadata(file);
  } catch {
    return { path, reason: 'it is cut short, or is no Parquet file' };
  }
  const field = (key: string): string | undefined =>
    metadata.key_value_metadata?.find((entry) => entry.key === `qats_lab_${key}`)?.value;
  if (Number(field('format')) > FORMAT_VERSION) {
    throw new InputError(
      `${path} is in format ${field('format')}, and this release of qats-lab reads up to format ${FORMAT_VERSION}. Please upgrade.`,
    );
  }
  const bytes = Buffer.from(file);
  const checksum = field('checksum');
  if (checksum === undefined) return { path, reason: 'it has no checksum of qats-lab' };
  if (!isIntact(bytes, checksum)) return { path, reason: 'its content does not match its checksum' };
  const columns = metadata.schema.slice(1).map(({ name }) => name);
  const keys = (JSON.parse(field('keys') ?? 'null') as string[] | null) ?? settingKeys;
  // The measured columns stand between these two, and a time is stored as a FLOAT.
  const measured = metadata.schema.slice(columns.indexOf('replicate') + 2, columns.indexOf('error') + 1);
  return {
    path,
    bytes,
    checksum,
    provenance: JSON.parse(field('provenance') ?? '') as Provenance,
    rows: Number(metadata.num_rows),
    columns,
    keys,
    repeatable: measured.flatMap(({ name, type }) => (type === 'FLOAT' ? [] : [name])).sort(),
    stretches: async () =>
      (JSON.parse(field('stretches') ?? 'null') as Stretch[] | null) ?? readStretches(file, metadata),
    read: (wanted) =>
      readColumns(
        file,
        metadata,
        [...new Set(wanted)].filter((name) => columns.includes(name)),
      ),
  };
}
