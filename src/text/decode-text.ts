import { isAscii, isUtf8 } from 'node:buffer';

type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** What Windows-1252 has at 0x80 to 0x9f. Some Node.js versions decode these bytes as Latin-1 does. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-16 shows in its byte-order mark, or else in the zero that is every other byte of Latin text. */
function utf16Order(bytes: Uint8Array): TextEncoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= head.length / 4 || Math.min(...zeros) > head.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The encoding of a whole text file. What is neither UTF-16 nor valid UTF-8 is taken as Windows-1252. */
export function detectEncoding(bytes: Uint8Array): TextEncoding {
  return utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** The text of a file as people save it, without its byte-order mark. Line ends stay as they are. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  if (encoding.startsWith('utf-16')) return new TextDecoder(encoding).decode(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding === 'utf-8')
    return buffer.toString(isAscii(buffer) ? 'latin1' : 'utf8').replace(/^\ufeff/, '');
  return buffer
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
}

/** Whether text read as Windows-1252 is unlike Western text: UTF-8 beside a stray byte, or another code page. */
export function looksGarbled(text: string): boolean {
  return /\P{ASCII}{3}|[ÂÃÎÏ]\P{ASCII}/u.test(text);
}
