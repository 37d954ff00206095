import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../errors.js';
import { decodeText, detectEncoding } from '../../text/decode-text.js';
import { formatBytes, formatCount } from '../../text/numbers.js';

export const MAX_ROWS = 20_000_000;
const MAX_FILE_BYTES = 4e9;
/** The longest that one row may be, a quoted cell of many lines included. */
export const MAX_ROW_BYTES = 4e6;

export type Bytes = AsyncIterable<Uint8Array>;

const BLOCK_BYTES = 1 << 18;

/** Formats that people take for tables, by the bytes that they start with. */
const BINARY_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, 'a spreadsheet workbook or a zip archive'],
  [/^d0cf11e0/, 'an Excel workbook'],
  [/^50415231/, 'a Parquet file'],
  [/^(5244..3.0a|580a0000)/, 'an R data file'],
  [/^(425a683.3141|fd377a58|28b52ffd)/, 'compressed, and not by gzip'],
];

/** Blocks of one least size, so that a slow pipe is read just as a file is. */
async function* evenBlocks(bytes: Bytes): AsyncGenerator<Buffer> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    held.push(chunk);
    size += chunk.length;
    if (size < BLOCK_BYTES) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(held);
}

/** The bytes of a text table in blocks, unpacked if gzip packed them. */
export async function* blocksOf(bytes: Bytes, mayUnpack = true): AsyncGenerator<Buffer> {
  const blocks = evenBlocks(bytes);
  const { value: first, done } = await blocks.next();
  if (done) return;
  async function* all(): AsyncGenerator<Buffer> {
    yield first;
    yield* blocks;
  }
  const magic = first.toString('hex', 0, 8);
  const format = BINARY_FORMATS.find(([start]) => start.test(magic));
  if (format) throw new InputError(`This is ${format[1]}. Save the table as CSV.`);
  if (!mayUnpack || !magic.startsWith('1f8b')) return yield* all();
  // An error in the pipeline also ends its last stream, and is thrown from there.
  yield* blocksOf(
    pipeline(Readable.from(all()), createGunzip(), () => {}),
    false,
  );
}

export function tooManyRows(): InputError {
  return new InputError(`There are more than ${formatCount(MAX_ROWS)} rows, which is the limit.`);
}

/** Counting line ends is many times faster than parsing, so a file that is far too long is refused early. */
async function checkLineCount(path: string): Promise<void> {
  let lines = 0;
  for await (const block of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    for (let at = block.indexOf(10); at >= 0; at = block.indexOf(10, at + 1)) lines++;
    if (lines > 1.001 * MAX_ROWS) throw tooManyRows();
  }
}

/** The bytes of a file that is within the limits. */
export async function* fileBytes(path: string): Bytes {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    if (size > MAX_FILE_BYTES) {
      throw new InputError(`${formatBytes(size)} is above the limit of ${formatBytes(MAX_FILE_BYTES)}.`);
    }
    if (size > 2 * MAX_ROWS) await checkLineCount(path);
    yield* file.createReadStream({ highWaterMark: BLOCK_BYTES, autoClose: false });
  } finally {
    await file.close();
  }
}

/** Recodes UTF-16 as UTF-8, so that a line always ends at a single byte. */
async function* narrowed(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let wide: TextDecoder | null | undefined;
  let size = 0;
  for await (const block of blocks) {
    if ((size += block.length) > MAX_FILE_BYTES) {
      throw new InputError(`The text is longer than the limit of ${formatBytes(MAX_FILE_BYTES)}.`);
    }
    if (wide === undefined) {
      const encoding = detectEncoding(block);
      wide = encoding.startsWith('utf-16') ? new TextDecoder(encoding) : null;
    }
    yield wide ? Buffer.from(wide.decode(block, { stream: true })) : block;
  }
}

function textOf(bytes: Buffer): string {
  const text = decodeText(bytes);
  // Two carriage returns before a line feed are what Python's csv module can leave on Windows.
  return text.includes('\r') ? text.replace(/\r{1,2}\n|\r/g, '\n') : text;
}

/** The text of a table in pieces of whole lines, every line ending in a line feed. */
export async function* textPieces(blocks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let rest: Buffer = Buffer.alloc(0);
  let held = '';
  for await (const block of narrowed(blocks)) {
    // Each piece waits for the next, so that a short file is one piece even without a last line end.
    if (held !== '') yield held;
    rest = Buffer.concat([rest, block]);
    const end = rest.lastIndexOf('\n') + 1 || rest.subarray(0, -2).lastIndexOf('\r') + 1;
    held = textOf(rest.subarray(0, end));
    rest = rest.subarray(end);
    if (rest.length > MAX_ROW_BYTES) {
      throw new InputError(
        `A line is longer than ${formatBytes(MAX_ROW_BYTES)}. A series has one value a line.`,
      );
    }
  }
  held += textOf(rest);
  if (held !== '') yield held.endsWith('\n') ? held : `${held}\n`;
}
