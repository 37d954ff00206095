import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../errors.js';
import { describeSetting, isBuiltInKey } from '../experiment/keys.js';
import type { SettingValues } from '../experiment/types.js';
import { formatCount } from '../text/numbers.js';
import { checkWritable, listParts, publish } from './folder.js';
import { openPart, type DamagedPart, type Part } from './part.js';
import { RowIndex } from './row-index.js';

export interface MergeOutcome {
  /** Rows that the results did not have. */
  readonly added: number;
  /** Rows that they had already. */
  readonly known: number;
  /** Files in the other folders that were left out. */
  readonly damaged: readonly DamagedPart[];
  /** Those of the other folders that hold no results. */
  readonly empty: readonly string[];
}

/** How many disagreeing rows an error names. */
const NAMED_ROWS = 10;

/** Opens a part that was intact a moment ago. */
function reopen(path: string): Part {
  const part = openPart(path);
  if ('reason' in part) throw new InputError(`${path} changed during the merge: ${part.reason}.`);
  return part;
}

/** Names a row, and the values in which the row of the same key in `other` differs. */
async function describeDisagreement(part: Part, row: number, other: Part): Promise<string> {
  const [table, otherTable] = await Promise.all([part.read(part.columns), other.read(other.columns)]);
  const values = Object.fromEntries(part.columns.map((name) => [name, table[name][row] ?? null]));
  const isTwin = (i: number): boolean =>
    ['replicate', 'setting_id', 'method_id', 'error'].every(
      (name) => (otherTable[name][i] ?? null) === values[name],
    );
  const twin = Array.from(otherTable.replicate).findIndex((_, i) => isTwin(i));
  const differences = part.repeatable
    .map((name) => ({ name, here: values[name], there: otherTable[name]?.[twin] ?? null }))
    .filter(({ here, there }) => here !== there)
    .map(({ name, here, there }) => `${name} ${here} against ${there}`);
  const own = part.keys.flatMap((key) =>
    isBuiltInKey(key) || values[key] === null ? [] : [[key, values[key]]],
  );
  const setting = describeSetting({ ...values, own: Object.fromEntries(own) } as unknown as SettingValues);
  return [
    `  ${setting}, replicate ${values.replicate}, method ${values.method}: ${differences.join(', ')}`,
    `    in ${part.path} and ${other.path}`,
  ].join('\n');
}

/** The parts that are to be copied. Every row is checked here, before anything is written. */
async function chooseParts(
  results: string,
  offered: readonly string[],
): Promise<Omit<MergeOutcome, 'empty'> & { chosen: string[] }> {
  const index = new RowIndex();
  const checksums = new Set<string>();
  for (const path of listParts(results)) {
    const part = openPart(path);
    if ('reason' in part) continue;
    checksums.add(part.checksum);
    await index.add(part);
  }

  const outcome = { added: 0, known: 0, damaged: [] as DamagedPart[], chosen: [] as string[] };
  const named: string[] = [];
  let disagreements = 0;
  for (const path of offered) {
    const part = openPart(path);
    if ('reason' in part) {
      outcome.damaged.push(part);
      continue;
    }
    const isCopy = checksums.has(part.checksum);
    checksums.add(part.checksum);
    const { fresh, disagreeing } = isCopy ? { fresh: 0, disagreeing: [] } : await index.add(part);
    if (fresh > 0) outcome.chosen.push(path);
    outcome.added += fresh;
    outcome.known += part.rows - fresh;
    disagreements += disagreeing.length;
    for (const { row, other } of disagreeing.slice(0, NAMED_ROWS - named.length)) {
      named.push(await describeDisagreement(part, row, reopen(other)));
    }
  }
  if (disagreements === 0) return outcome;
  throw new InputError(
    [
      `Nothing was merged: ${formatCount(disagreements, 'row')} would share a key with another but not its values.`,
      ...named,
      ...(disagreements > named.length ? [`  and ${formatCount(disagreements - named.length)} more`] : []),
      'A replicate must give the same values wherever it runs. Look for a plug-in that draws unseeded random numbers, or code that was changed without a new version.',
    ].join('\n'),
  );
}

/**
 * Takes the rows of other folders into the folder `results`. A part is copied as it is, with its provenance, and
 * only if it has a new row, so merging twice changes nothing. The other folders are only read.
 * @throws InputError, with nothing copied, if two rows share a key and disagree in more than their times.
 */
export async function mergeResults(results: string, folders: readonly string[]): Promise<MergeOutcome> {
  const absent = folders.find((folder) => !existsSync(folder));
  if (absent !== undefined) throw new InputError(`There is no folder ${absent}.`);
  const offered = folders.map(listParts);
  const empty = folders.filter((_, i) => offered[i].length === 0);
  if (empty.length === folders.length) {
    throw new InputError(
      'There are no results in the folders given. Name those that hold the .parquet files themselves.',
    );
  }
  const { chosen, ...outcome } = await chooseParts(results, offered.flat());
  if (chosen.length > 0) checkWritable(results);
  for (const path of chosen) {
    const { bytes, checksum } = reopen(path);
    const isTaken = existsSync(join(results, basename(path)));
    const name = isTaken ? `${basename(path, '.parquet')}-${checksum.slice(0, 12)}.parquet` : basename(path);
    publish(results, name, bytes);
  }
  return { ...outcome, empty };
}
