import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../errors.js';
import type { Regenerated } from '../runner/regenerate.js';
import { describeFileError } from '../store/folder.js';
import { csvNumber, toCsv } from '../text/csv.js';

const ROWS_AT_A_TIME = 10_000;
const LEADING = ['position', 'y', 'truth'];

function* linesOf({ observations, truth, decoded }: Regenerated): Generator<string> {
  const names = decoded.map(({ method: { name } }) => (LEADING.includes(name) ? `${name} (method)` : name));
  yield toCsv([[...LEADING, ...names]]);
  const paths = [truth, ...decoded.map((one) => ('path' in one ? one.path : undefined))];
  for (let start = 0; start < truth.length; start += ROWS_AT_A_TIME) {
    let lines = '';
    for (let k = start; k < Math.min(start + ROWS_AT_A_TIME, truth.length); k++) {
      lines += `${k + 1},${csvNumber(observations[k])},${paths.map((path) => path && path[k] + 1).join()}\n`;
    }
    yield lines;
  }
}

/** Writes a replicate with a row for each position. Positions and states count from 1; a failed method's are empty. */
export async function writeReplicateCsv(data: Regenerated, file: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await pipeline(linesOf(data), createWriteStream(file));
  } catch (error) {
    throw new InputError(`Cannot write ${file}: ${describeFileError(error)}.`);
  }
}
