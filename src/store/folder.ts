// The results folder: which of its files are parts, and how a new one appears all at once.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf, StoreError } from '../errors.js';

/** The system's words for why a file could not be used, such as "no space left on device". */
export function describeFileError(error: unknown): string {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === 'EDQUOT') return 'disk quota exceeded';
  if (code === 'EEXIST' || code === 'ENOTDIR') return 'a file stands where a folder is needed';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? messageOf(error);
}

/** The paths of a folder's parts, oldest first. A folder that does not exist has none. */
export function listParts(folder: string): string[] {
  try {
    const names = fs.readdirSync(folder).filter((name) => name.endsWith('.parquet') && !name.startsWith('.'));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new InputError(`Cannot read the results in ${folder}: ${describeFileError(error)}.`);
  }
}

/** Runs `use` on a file name that Parquet readers pass over, and leaves no such file behind. */
function withDraft(folder: string, use: (draft: string) => void): void {
  fs.mkdirSync(folder, { recursive: true });
  const draft = join(folder, `.${randomBytes(8).toString('hex')}.tmp`);
  try {
    use(draft);
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

/** Makes `folder` and refuses it if it takes no files, so that no work is done in vain. */
export function checkWritable(folder: string): void {
  try {
    withDraft(folder, (draft) => fs.writeFileSync(draft, 'probe'));
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${describeFileError(error)}.`);
  }
}

/** Adds a file to the store. Whenever the process or the machine stops, the file is there in full or not at all. */
export function publish(folder: string, name: string, bytes: Uint8Array): void {
  try {
    withDraft(folder, (draft) => {
      const descriptor = fs.openSync(draft, 'wx');
      try {
        fs.writeFileSync(descriptor, bytes);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(draft, join(folder, name));
    });
  } catch (error) {
    throw new StoreError(
      `Cannot save results in ${folder}: ${describeFileError(error)}. What was saved before is intact, and the same command goes on from there.`,
    );
  }
}
