// From the bytes of a file to the text of its table.
import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../errors.js';
import { decodeText, detectEncoding } from '../../text/decode-text.js';
import { formatBytes, formatCount } from '../../text/numbers.js';

export const MAX_ROWS = 20_000_000;
const MAX_FILE_BYTES = 4e9;
/** Room for a million values in one row, with all their digits. */
const MAX_LINE_BYTES = 30e6;
const BLOCK_BYTES = 1 << 18;

export type Bytes = AsyncIterable<Uint8Array>;

/** A stream whose first item has been taken out to look at. */
export async function* rejoined<T>(first: T, rest: AsyncIterable<T>): AsyncGenerator<T> {
  yield first;
  yield* rest;
}

/** Blocks of one least size, so that a slow pipe is read just as a file is. */
async function* evenBlocks(bytes: Bytes): AsyncGenerator<Buffer> {
  let held: Uint8Array[] = [];
  let [size, total] = [0, 0];
  for await (const chunk of bytes) {
    held.push(chunk);
    size += chunk.length;
    if ((total += chunk.length) > MAX_FILE_BYTES) {
      throw new InputError(`It is longer than the limit of ${formatBytes(MAX_FILE_BYTES)}.`);
    }
    if (size < BLOCK_BYTES) continue;
    yield Buffer.concat(held);
    [held, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(held);
}

/** A file's bytes in blocks, unpacked if gzip packed them, and the first block for a look at it. */
export async function openBlocks(bytes: Bytes, mayUnpack = true): Promise<[Buffer, AsyncGenerator<Buffer>]> {
  const rest = evenBlocks(bytes);
  const first: Buffer = (await rest.next()).value ?? Buffer.alloc(0);
  const blocks = rejoined(first, rest);
  if (!mayUnpack || first.toString('hex', 0, 2) !== '1f8b') return [first, blocks];
  // An error in the pipeline also ends its last stream, and is thrown from there.
  const unpacked = pipeline(Readable.from(blocks), createGunzip(), () => {});
  return openBlocks(unpacked, false);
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
export async function* fileBytes(path: string): AsyncGenerator<Uint8Array> {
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

/**
 * The text of a table in pieces of whole lines, every line ending in a line feed.
 * @param onCodePage Called if some of it is not Unicode, so that its code page is a guess.
 */
export async function* textPieces(
  blocks: AsyncIterable<Buffer>,
  onCodePage: () => void,
): AsyncGenerator<string> {
  function textOf(parts: readonly Buffer[]): string {
    const bytes = Buffer.concat(parts);
    if (!isUtf8(bytes)) onCodePage();
    const text = decodeText(bytes);
    // Two carriage returns before a line feed are what Python's csv module can leave on Windows.
    return text.includes('\r') ? text.replace(/\r{1,2}\n|\r/g, '\n') : text;
  }
  let wide: TextDecoder | null | undefined;
  let rest: Buffer[] = [];
  for await (const raw of blocks) {
    if (wide === undefined)
      wide = detectEncoding(raw).startsWith('utf-16') ? new TextDecoder(detectEncoding(raw)) : null;
    // UTF-16 is recoded, so that a line always ends at a single byte.
    const block = wide ? Buffer.from(wide.decode(raw, { stream: true })) : raw;
    const end = block.lastIndexOf('\n') + 1 || block.subarray(0, -2).lastIndexOf('\r') + 1;
    if (end > 0) yield textOf([...rest.splice(0), block.subarray(0, end)]);
    rest = [...rest, block.subarray(end)];
    if (rest.reduce((size, { length }) => size + length, 0) > MAX_LINE_BYTES) {
      throw new InputError(`A line is longer than ${formatBytes(MAX_LINE_BYTES)}. Put one value on a line.`);
    }
  }
  const last = textOf(rest);
  if (last !== '') yield last.endsWith('\n') ? last : `${last}\n`;
}
