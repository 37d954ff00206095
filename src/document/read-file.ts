import { createReadStream, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { decodeText, detectEncoding, looksGarbled } from '../text/decode-text.js';
import { nearestName } from '../text/nearest.js';

/** A model file with the most states, every digit written out, takes less than half of this. */
const MAX_FILE_BYTES = 4 * 2 ** 20;

const causes: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** The text of a small file, with `\n` for every line end. Reading stops at the limit, so a pipe may be named too. */
export async function readSmallFile(path: string, limit = MAX_FILE_BYTES): Promise<string> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: limit })) chunks.push(chunk as Buffer);
  } catch (error) {
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${path}: ${cause}.`);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > limit) {
    throw new InputError(`${path} is larger than the limit of ${limit / 2 ** 20} MiB.`);
  }
  const text = decodeText(bytes).replace(/\r\r?\n|\r/g, '\n');
  if (text.includes('\0')) throw new InputError(`${path} is not a text file.`);
  if (detectEncoding(bytes) === 'windows-1252') {
    const line = 1 + text.split('\n').findIndex((content) => looksGarbled(content.split('#')[0]));
    if (line > 0)
      throw new InputError(`${path}:${line}: The text's encoding is unclear. Save the file as UTF-8.`);
  }
  return text;
}

/** What a folder holds, in order; nothing if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A question to follow "there is no such file", if its folder has one of a similar name. */
export function suggestFile(path: string): string {
  const nearest = nearestName(basename(path), namesIn(dirname(path)));
  return nearest === undefined || nearest === basename(path) ? '' : ` Did you mean "${nearest}"?`;
}
