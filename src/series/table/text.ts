import { InputError } from '../../errors.js';
import { decodeText, detectEncoding } from '../../text/decode-text.js';
import { formatBytes } from '../../text/numbers.js';
import { MAX_FILE_BYTES, MAX_ROW_BYTES } from './limits.js';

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
