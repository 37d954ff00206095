// A report's folder may hold a user's files too. A manifest says which are ours to replace or remove.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, StoreError } from '../errors.js';
import { checkWritable, describeFileError, publish } from '../store/folder.js';

export const PAGE = 'index.html';
export const MARKDOWN_PAGE = 'report.md';
const MANIFEST = 'qats-lab-files.json';

/** A report's files, by their path within its folder. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

function fingerprint(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

/** The files of the report before, each with the fingerprint of what was written. */
function readManifest(folder: string): Map<string, unknown> {
  try {
    return new Map(Object.entries(JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as object));
  } catch {
    return new Map();
  }
}

/** Refuses a folder that takes no files, or in which the report would replace a file of the user's. */
export function checkReportFolder(folder: string, names: readonly string[] = [PAGE, MARKDOWN_PAGE]): void {
  checkWritable(folder);
  // In this order, since a report that is being written meanwhile lists its files before it makes them.
  const present = names.filter((name) => existsSync(join(folder, name)));
  const ours = readManifest(folder);
  const foreign = present.find((name) => !ours.has(name));
  if (foreign === undefined) return;
  throw new InputError(
    `The report would replace ${join(folder, foreign)}, which is not listed in a ${MANIFEST} there. Move it away, or choose another folder with --report.`,
  );
}

/** Writes a report, and removes what is left of the one before, unless the user has changed it since. */
export function replaceReport(folder: string, files: Files): void {
  checkReportFolder(folder, Object.keys(files));
  const entries = Object.entries(files);
  const manifest = Object.fromEntries(entries.map(([name, content]) => [name, fingerprint(content)]));
  try {
    for (const [name, written] of readManifest(folder)) {
      const path = join(folder, name);
      const isStale = !Object.hasOwn(files, name) && /^(figures|tables)\/[^\\/]+$/.test(name);
      if (isStale && existsSync(path) && fingerprint(readFileSync(path)) === written)
        rmSync(path, { force: true });
    }
    publish(folder, MANIFEST, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
    for (const [name, content] of entries) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  } catch (error) {
    if (error instanceof StoreError) throw error;
    throw new StoreError(
      `Cannot write the report to ${folder}: ${describeFileError(error)}. The results are intact.`,
    );
  }
}
