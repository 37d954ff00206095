// Every kind of file becomes delimited text, so that one reader serves them all, or is refused as what it is.
import Papa from 'papaparse';
import { InputError, messageOf } from '../../errors.js';
import { decodeText } from '../../text/decode-text.js';
import { matchName, suggestName } from '../../text/nearest.js';
import { formatBytes } from '../../text/numbers.js';
import { delimiters, isNumber, kindOf, quoted, type Spelling } from './cells.js';
import { columnNamed, type Head } from './layout.js';
import { parseRows, type Row } from './rows.js';
import { MAX_ROWS, openBlocks, textPieces, tooManyRows, type Bytes } from './source.js';

/** A workbook or a Parquet file is read whole. */
const MAX_WORKBOOK_BYTES = 100e6;
const MAX_PARQUET_BYTES = 2e9;
/** The layout is found in this much text, or in this many lines if they are longer. */
const HEAD = { length: 1 << 17, lines: 3 };
const SKIPPED_LINES_KEPT = 100;

/** Files that people take for tables, by their first bytes as Latin-1. */
const BINARY_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^PK.{28}mimetypeapplication\/vnd\.oasis/s, 'an OpenDocument file'],
  [/^\xd0\xcf.\xe0\xa1/, 'an Excel workbook in the old format (.xls), or one with a password'],
  [/^(RD[ABX][23]\n|X\n\0\0|A\n[23]\n\d{6}\n)/, 'an R data file'],
  [/^(<stata_dta>|[f-s].\W\0..\0?)/s, 'a Stata file'],
  [/^\x93NUMPY/, 'a NumPy array'],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file'],
  [/^(\x89HDF|CDF.\0)/, 'an HDF5 or NetCDF file'],
  [/^\$FL[23]@/, 'an SPSS file'],
  [/^(\0{12}\xc2\xea\x81|HEADER RECORD\*{7})/, 'a SAS file'],
  [/^(ARROW1|FEA1)\0/, 'an Arrow or Feather file'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^%PDF-/, 'a PDF file'],
  [/^(BZh\d1A|\xfd7zX|\(\xb5\/\xfd)/, 'compressed, and not by gzip'],
];

const TEXT_FORMATS: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*[>@].*\r?\n[A-Z*-]{4,}\r?$/im,
    'a FASTA or FASTQ file of sequences. Save one number a position, as CSV',
  ],
  [
    /^(fixed|variable)Step\s.*chrom=/m,
    'a wiggle track, whose positions are not its rows. Save it as a table, such as bedGraph',
  ],
];

/** A table as text. */
export interface TableText {
  readonly head: Head;
  /** The pieces of whole lines that follow the head. */
  readonly rest: AsyncIterable<string>;
  /** What the file's format settles. */
  readonly settled: Spelling;
  /** What a line of the text is in the file. */
  readonly unit: 'line' | 'row' | 'value';
  readonly isWorkbook: boolean;
  /** A sentence on the choice of a sheet, if there was one to make. */
  readonly sheetNote?: string;
  /** Whether the text so far has been in a code page, and not in Unicode. */
  usesCodePage(): boolean;
}

type TableOptions = Spelling & { readonly column?: string; readonly sheet?: string };

type Contents = Pick<TableText, 'settled' | 'unit' | 'sheetNote'> &
  Pick<Head, 'names'> & { readonly pieces: AsyncGenerator<string> };

async function whole(blocks: AsyncIterable<Buffer>, limit: number): Promise<Buffer> {
  const parts = [];
  let size = 0;
  for await (const block of blocks) {
    if ((size += block.length) > limit)
      throw new InputError(`It is larger than ${formatBytes(limit)}. Save the table as CSV.`);
    parts.push(block);
  }
  return Buffer.concat(parts);
}

function cellText(value: unknown): string {
  if (value instanceof Date)
    return (
      value
        .toJSON()
        ?.replace(/T00:00:00\.000Z$/, '')
        .replace('.000Z', '')
        .replace('Z', '') ?? ''
    );
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? `[${value.join()}]` : '{…}';
  return typeof value === 'string' ? value.replace(/[\r\n\t\\]/g, ' ') : String(value ?? '');
}

/** Rows of any values as lines with tabs, a few thousand at a time. */
function* linesOf(rows: readonly (readonly unknown[])[]): Generator<string> {
  for (let start = 0; start < rows.length; start += 4096) {
    const cells = rows.slice(start, start + 4096).map((row) => row.map(cellText));
    yield `${Papa.unparse(cells, { delimiter: '\t', newline: '\n' })}\n`;
  }
}

async function readWorkbook(bytes: Buffer, wanted: string | undefined): Promise<Contents> {
  const { default: readSheets } = await import('read-excel-file/node');
  const sheets = await readSheets(bytes).catch(() => {
    throw new InputError('This is a zip archive, or a damaged workbook. Save the table as CSV or .xlsx.');
  });
  const names = sheets.map(({ sheet }) => sheet);
  // A sheet of remarks, such as a cover, has no numbers.
  const filled = sheets.filter(({ data }) =>
    data.some((row) => row.some((cell) => isNumber(cellText(cell)))),
  );
  const chosen = wanted === undefined ? (filled[0] ?? sheets[0]) : sheets[columnNamed(names, wanted) ?? -1];
  if (!chosen)
    throw new InputError(`There is no sheet ${quoted(wanted ?? '')}. ${suggestName(wanted ?? '', names)}`);
  const others = filled.slice(1).map(({ sheet }) => quoted(sheet));
  const note = `Read the sheet ${quoted(chosen.sheet)}. --sheet chooses another: ${others.join(', ')}.`;
  async function* pieces(): AsyncGenerator<string> {
    yield* linesOf(chosen.data);
  }
  const sheetNote = wanted === undefined && others.length > 0 ? note : undefined;
  return { pieces: pieces(), settled: { delimiter: 'tab' }, unit: 'row', sheetNote };
}

/** With the series named, only the `wanted` columns and those of times are unpacked. The others keep their places. */
async function readParquet(bytes: Buffer, wanted: readonly string[], given: TableOptions): Promise<Contents> {
  if (given.skip || given.header === false)
    throw new InputError('A Parquet file has no lines above its data.');
  const { parquetMetadata, parquetReadObjects, parquetSchema } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const refuse = (error: unknown): never => {
    throw new InputError(`This Parquet file cannot be read: ${messageOf(error)}.`);
  };
  const file = new Uint8Array(bytes).buffer;
  const metadata = await Promise.resolve(file).then(parquetMetadata).catch(refuse);
  if (metadata.num_rows > MAX_ROWS) throw tooManyRows();
  // pandas puts its row names last.
  const isRowNames = ({ name }: { name: string }): number => Number(name === '__index_level_0__');
  const fields = parquetSchema(metadata)
    .children.map(({ element }) => element)
    .sort((a, b) => isRowNames(b) - isRowNames(a));
  const names = fields.map((field) => (isRowNames(field) ? '' : field.name));
  const chosen = wanted.map((name) => columnNamed(names, name));
  const isRead = fields.map(
    ({ logical_type: type }, i) =>
      given.column === undefined || i === 0 || chosen.includes(i) || /DATE|TIME/.test(type?.type ?? ''),
  );
  const columns = fields.filter((_, i) => isRead[i]).map(({ name }) => name);
  async function* pieces(): AsyncGenerator<string> {
    let rowStart = 0;
    for (const { num_rows: count } of metadata.row_groups) {
      const range = { rowStart, rowEnd: (rowStart += Number(count)) };
      const rows = await parquetReadObjects({ file, metadata, compressors, columns, ...range }).catch(refuse);
      yield* linesOf(rows.map((row) => fields.map(({ name }, i) => (isRead[i] ? (row[name] ?? 'NA') : ''))));
    }
  }
  const settled = { delimiter: 'tab', header: false, footer: given.footer ?? 0 } as const;
  return { pieces: pieces(), names, settled, unit: 'row' };
}

function refuseOtherFormats(first: Buffer, given: Spelling): void {
  const start = first.toString('latin1', 0, 100);
  const text = decodeText(first.subarray(0, 4096));
  const isBinary = (text.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0) > 1 + text.length / 50;
  const known = BINARY_FORMATS.find(
    ([pattern, name]) => pattern.test(start) && (isBinary || !name.includes('Stata')),
  );
  if (known || isBinary)
    throw new InputError(`This is ${known?.[1] ?? 'a binary file'}. Save the table as CSV.`);
  const other = given.skip === undefined && TEXT_FORMATS.find(([pattern]) => pattern.test(text));
  if (other) throw new InputError(`This is ${other[1]}.`);
}

/** Takes out the lines to skip, and gathers the first of the others. `isAll` if none follow. */
async function readHead(pieces: AsyncGenerator<string>, skip: number): Promise<Head & { isAll: boolean }> {
  let [text, skipped] = ['', [] as string[]];
  while (text.length < HEAD.length || text.split('\n', HEAD.lines + 1).length <= HEAD.lines) {
    const { value, done } = await pieces.next();
    if (done) return { text, skipped, isAll: true };
    const lines = skip > 0 ? value.split(/(?<=\n)/, skip) : [];
    skip -= lines.length;
    skipped = [...skipped, ...lines].slice(-SKIPPED_LINES_KEPT);
    text += value.slice(lines.join('').length);
  }
  return { text, skipped, isAll: false };
}

/** The values of a lone row of three or more, with the name that may come first. A title may stand above it. */
function rowVector({ text, names }: Head, given: TableOptions): Head | undefined {
  const lines = text.trim().split('\n');
  const line = `${lines.pop()?.replace(/^(?:c\(|\[)(.*)[)\]]$/s, '$1')}\n`;
  if (lines.length > HEAD.lines || names || given.header) return undefined;
  for (const mark of given.delimiter ? [delimiters[given.delimiter]] : Object.values(delimiters)) {
    if (!line.includes(mark) || (mark === ',' && given.decimal === 'comma')) continue;
    const cells = [...parseRows(line, mark).rows[0]];
    if (cells.at(-1) === '') cells.pop();
    const name = kindOf(cells[0]) === 'text' ? (cells.shift() ?? '').trim() : '';
    const kinds = cells.slice(0, 1000).map(kindOf);
    if (cells.length < 3 || /text|time/.test(kinds.join()) || !/number.*number/.test(kinds.join())) continue;
    // A header or another row of data makes it a table. Between spaces, a title may have as many words by chance.
    const isRow = (row: Row): boolean =>
      isNumber(row[0]) || row.length >= cells.length - Number(mark !== ' ');
    if (parseRows(`${lines.join('\n')}\n`, mark).rows.some(isRow)) return undefined;
    if (given.column !== undefined && !matchName(given.column, [name])) return undefined;
    return { text: `${cells.map((cell) => cell.trim() || 'NA').join('\n')}\n`, skipped: [], names: [name] };
  }
  return undefined;
}

/** Opens a file of any format that is read. `wanted` are all the columns that the user named. */
export async function openTable(
  bytes: Bytes,
  wanted: readonly string[],
  given: TableOptions,
): Promise<TableText> {
  const [first, blocks] = await openBlocks(bytes);
  const magic = first.toString('latin1', 0, 40);
  let isCodePage = false;
  let contents: Contents;
  const isWorkbook = magic.startsWith('PK\x03\x04') && !magic.includes('mimetype');
  if (isWorkbook) {
    contents = await readWorkbook(await whole(blocks, MAX_WORKBOOK_BYTES), given.sheet);
  } else if (magic.startsWith('PAR1\x15')) {
    contents = await readParquet(await whole(blocks, MAX_PARQUET_BYTES), wanted, given);
  } else {
    refuseOtherFormats(first, given);
    contents = { pieces: textPieces(blocks, () => (isCodePage = true)), settled: {}, unit: 'line' };
  }
  const { pieces: rest, names, ...format } = contents;
  const head = { ...(await readHead(rest, given.skip ?? 0)), names };
  const table = { ...format, head, rest, isWorkbook, usesCodePage: () => isCodePage };
  const mayBeRow = head.isAll && wanted.every((name) => name === given.column);
  const vector = mayBeRow && rowVector(head, { ...given, ...format.settled });
  if (!vector) return table;
  // Semicolons tell of decimal commas. They cannot occur among the values.
  const delimiter = /;.*\s*$/.test(head.text.slice(-999)) ? 'semicolon' : 'tab';
  return { ...table, head: vector, settled: { delimiter, skip: 0, header: false, footer: 0 }, unit: 'value' };
}
