import { InputError, messageOf } from '../errors.js';
import { formatCount } from '../text/numbers.js';
import { Body } from './table/body.js';
import { quoted, type Spelling } from './table/cells.js';
import type { Group } from './table/collector.js';
import { columnLabel, findColumn, soleColumn } from './table/columns.js';
import { detectLayout, type Layout } from './table/layout.js';
import { batchesOf, batchOf } from './table/rows.js';
import { blocksOf, fileBytes, textPieces } from './table/source.js';
import { ValueReader } from './table/values.js';

export interface ReadOptions extends Spelling {
  /** The series: a column's name, or its number from 1. Needed only if several columns hold numbers. */
  readonly column?: string;
  /** The column whose values part the rows into separate series. */
  readonly group?: string;
}

/** One column of a user's table. */
export interface Series {
  /** The column's name, or empty. */
  readonly name: string;
  /** Without `group`, a single one with an empty name. */
  readonly groups: readonly Group[];
  /** Sentences that say what was read and what was left out. */
  readonly notes: readonly string[];
}

/** What instruments write where they have no value. */
const SENTINELS = [-999, -9999, -99999, -999.9, -9999.9, -999.25];

/** A word on the first two groups whose names differ only in case, width or punctuation. */
function alikeGroups(groups: readonly Group[]): string[] {
  const seen = new Map<string, string>();
  for (const { name } of groups.slice(0, 10_000)) {
    const key = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s|[.,;]$/g, '');
    const other = seen.get(key);
    if (other !== undefined) return [`Warning: ${quoted(other)} and ${quoted(name)} count as two groups.`];
    seen.set(key, name);
  }
  return [];
}

function describe(layout: Layout, column: number, groups: readonly Group[]): string[] {
  let [count, gaps] = [0, 0];
  for (const { observations } of groups) {
    count += observations.length;
    for (const value of observations) if (Number.isNaN(value)) gaps++;
  }
  const line = batchOf(layout.grid.rows, 1).lineOf(layout.header.firstDataRow);
  const sentinel = SENTINELS.find((value) => groups.some(({ observations }) => observations.includes(value)));
  return [
    `Read ${formatCount(count, 'value')}${gaps > 0 ? ` (${formatCount(gaps, 'gap')})` : ''}` +
      `${groups.length > 1 ? ` in ${formatCount(groups.length, 'group')}` : ''}` +
      ` from column ${columnLabel(layout, column)}, starting on line ${line}.`,
    ...(sentinel ? [`Read ${sentinel} as a number. If it stands for a gap, add --gap=${sentinel}.`] : []),
    ...alikeGroups(groups),
  ];
}

async function read(bytes: AsyncIterable<Uint8Array>, options: ReadOptions): Promise<Series> {
  const pieces = textPieces(blocksOf(bytes));
  try {
    const { value: first = '' } = await pieces.next();
    if (first.trim() === '') throw new InputError('It is empty.');
    const wanted = [options.column, options.group].filter((name) => name !== undefined);
    const layout = detectLayout(first, wanted, options);
    const group = options.group === undefined ? undefined : findColumn(layout, options.group);
    const column =
      options.column === undefined ? soleColumn(layout, group) : findColumn(layout, options.column);
    if (column === group) throw new InputError('The series and its groups cannot be the same column.');

    const { delimiter } = layout.grid;
    const cells = layout.sample.map((row) => row[column]);
    const body = new Body(layout, column, group, new ValueReader(cells, delimiter, options));
    async function* all(): AsyncGenerator<string> {
      yield first;
      yield* pieces;
    }
    for await (const batch of batchesOf(all(), delimiter)) body.take(batch);
    const { groups, notes } = body.finish();
    if (groups.length === 0) throw new InputError('It has no row of numbers.');
    return {
      name: layout.header.names[column],
      groups,
      notes: [...describe(layout, column, groups), ...notes],
    };
  } finally {
    await pieces.return(undefined);
  }
}

/**
 * Reads one column of a table as R, a spreadsheet or an instrument saved it, from a path or a stream of bytes.
 * Whatever cannot be read with certainty throws an `InputError` that names the line and the cause.
 */
export async function readSeries(
  source: string | AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<Series> {
  try {
    return await read(typeof source === 'string' ? fileBytes(source) : source, options);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? '';
    if (!(error instanceof InputError) && !/^(E[A-Z]+|Z_\w+)$/.test(code)) throw error;
    const cause = { ENOENT: 'There is no such file.', EISDIR: 'It is a folder.' }[code] ?? messageOf(error);
    throw new InputError(`${typeof source === 'string' ? source : 'Standard input'}: ${cause}`);
  }
}
