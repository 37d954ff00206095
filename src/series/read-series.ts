import { InputError, messageOf } from '../errors.js';
import { looksGarbled } from '../text/decode-text.js';
import { formatCount } from '../text/numbers.js';
import { Body, quotedRow } from './table/body.js';
import { quoted, type Spelling } from './table/cells.js';
import type { Group } from './table/collector.js';
import { openTable, type TableText } from './table/formats.js';
import { filledWidth, isComment } from './table/grid.js';
import {
  columnLabel,
  columnNamed,
  detectLayout,
  findColumn,
  mayBeOneColumn,
  soleColumn,
  type TableLayout,
} from './table/layout.js';
import { batchesOf } from './table/rows.js';
import { fileBytes, rejoined } from './table/source.js';

export interface ReadOptions extends Spelling {
  /** The series: a column's name, or its number from 1. Needed only if several columns hold numbers. */
  readonly column?: string;
  /** The column whose values part the rows into separate series. */
  readonly group?: string;
  /** The column of times or places, whose text each group's `positionAt` then gives. */
  readonly position?: string;
  /** A workbook's sheet, by name or by number from 1. The first with numbers, if left out. */
  readonly sheet?: string;
}

/** One column of a user's table. */
export interface Series {
  /** The column's name, or empty. */
  readonly name: string;
  /** Without `group`, a single one with an empty name. */
  readonly groups: readonly Group[];
  /** Sentences that say what was read and what was left out. Those on a doubt start with "Warning:". */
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

/** A word on the first name that another code page would spell otherwise. */
function guessedNames(groups: readonly Group[]): string[] {
  const names = groups.map(({ name }) => name).filter((name) => /\P{ASCII}/u.test(name));
  const garbled = names.find((name) => looksGarbled(name) || /[£¥¹³¾¿¶¼±]\p{L}|\p{Ll}[£¥¹¿¶¼±]/u.test(name));
  if (names.length === 0) return [];
  const note = `The file's encoding is unclear: as Windows-1252 it has the group ${quoted(garbled ?? names[0])}.`;
  return [`${garbled ? 'Warning: ' : ''}${note} If that is wrong, save it as UTF-8.`];
}

function describeValues(groups: readonly Group[], where: string, end: string): string[] {
  let [count, gaps] = [0, 0];
  let sentinel: number | undefined;
  for (const { observations } of groups) {
    count += observations.length;
    for (let k = 0; k < observations.length; k++) {
      const value = observations[k];
      if (Number.isNaN(value)) gaps++;
      else if (value <= -999 && SENTINELS.includes(value)) sentinel ??= value;
    }
  }
  const [first, last] = [groups[0].observations[0], groups[groups.length - 1].observations.at(-1)].map(
    (value) => (Number.isNaN(value) ? 'a gap' : value),
  );
  return [
    `Read ${formatCount(count, 'value')}${gaps > 0 ? ` (${formatCount(gaps, 'gap')})` : ''}` +
      `${groups.length > 1 ? ` in ${formatCount(groups.length, 'group')}` : ''} ${where}.`,
    `The first is ${first}, and the last is ${last}.${end}`,
    ...(gaps === count ? ['Warning: The series has nothing but gaps.'] : []),
    ...(sentinel ? [`Read ${sentinel} as a number. If it stands for a gap, add --gap=${sentinel}.`] : []),
  ];
}

/** What was made of the rows above the data, where that is not plain, with the flags for the other reading. */
function describeTop(
  { grid, header, firstDataRow, doubtfulRow, lineOf }: TableLayout,
  unit: string,
): string[] {
  const named = (row: number): string => `${unit} ${lineOf(row)}, ${quotedRow(grid.rows[row])}`;
  const keep = (row: number): string => `${lineOf(row) > 1 ? `--skip ${lineOf(row) - 1} ` : ''}--no-header`;
  // Titles, and a header of words, need no mention.
  const left = [...grid.rows.slice(0, firstDataRow).entries()].filter(([row, cells]) => {
    if (row === doubtfulRow || filledWidth(cells) === 0 || isComment(cells)) return false;
    return row > (header?.row ?? Infinity) || (row !== header?.row && grid.body.includes(cells));
  });
  const more = left.length > 1 ? `, and ${formatCount(left.length - 1)} more above the data` : '';
  const notes = left
    .slice(0, 1)
    .map(([row]) => `Left out ${named(row)}${more}. If the data start there, add ${keep(row)}.`);
  if (doubtfulRow === undefined) return notes;
  const drop = `--skip ${lineOf(doubtfulRow + 1) - 1}`;
  const warning =
    doubtfulRow < firstDataRow
      ? `Took ${named(doubtfulRow)}, for a header. If it is data, add ${keep(doubtfulRow)}; ${drop} confirms it.`
      : `Read ${named(doubtfulRow)}, as data. If the data start below it, add ${drop}; ${keep(firstDataRow)} confirms it.`;
  return [...notes, `Warning: ${warning}`];
}

async function readTable(
  table: TableText,
  wanted: readonly string[],
  options: ReadOptions,
  isLenient: boolean,
): Promise<Series> {
  const { head, unit } = table;
  if (head.text.trim() === '')
    throw new InputError(options.skip ? 'It ends within the lines to skip.' : 'It is empty.');
  const given = { ...options, ...table.settled };
  const layout = detectLayout(head, wanted, given);

  const isForeign =
    isLenient && given.position !== undefined && columnNamed(layout.names, given.position) === undefined;
  const [named, group, position] = [given.column, given.group, isForeign ? undefined : given.position].map(
    (name) => (name === undefined ? undefined : findColumn(layout, name)),
  );
  const column = named ?? soleColumn(layout, [group, position]);
  if (column === group) throw new InputError('The series and its groups cannot be the same column.');

  const body = new Body(layout, { column, group, position }, given, unit);
  const batches = batchesOf(rejoined(head.text, table.rest), layout.grid.delimiter, layout.lineOf(0));
  for await (const batch of batches) body.add(batch);
  const { groups, lastLine, notes } = body.finish();
  if (groups.length === 0) throw new InputError('It has no row of numbers.');

  const where = `from column ${columnLabel(layout, column)}, starting on ${unit} ${layout.lineOf(layout.firstDataRow)}`;
  return {
    name: layout.names[column],
    groups,
    notes: [
      ...(unit === 'value'
        ? describeValues(groups, 'along a row', '')
        : describeValues(groups, where, ` The data end on ${unit} ${lastLine}.`)),
      ...(table.sheetNote ? [`Warning: ${table.sheetNote}`] : []),
      ...(isForeign
        ? [
            `Warning: There is no column ${quoted(given.position ?? '')}, so --position is the method's alone.`,
          ]
        : []),
      ...(mayBeOneColumn(layout) && !layout.grid.indexes.includes(0) && !given.decimal && !given.delimiter
        ? ['Warning: Read two columns. If the commas are decimal commas, add --decimal comma.']
        : []),
      ...describeTop(layout, unit),
      ...notes,
      ...alikeGroups(groups),
      ...(table.usesCodePage() ? guessedNames(groups) : []),
    ],
  };
}

/** @param isLenient Whether a `position` or `sheet` that the file lacks is passed over, since it may be a plug-in's option. */
export async function readSource(
  source: string | AsyncIterable<Uint8Array>,
  options: ReadOptions,
  isLenient: boolean,
): Promise<Series> {
  const bytes = (typeof source === 'string' ? fileBytes(source) : source)[Symbol.asyncIterator]();
  const wanted = [options.column, options.group, options.position].filter((name) => name !== undefined);
  let table: TableText | undefined;
  try {
    table = await openTable({ [Symbol.asyncIterator]: () => bytes }, wanted, options);
    if (options.sheet !== undefined && !table.isWorkbook && !isLenient)
      throw new InputError('--sheet is for workbooks, and this is none.');
    return await readTable(table, wanted, options, isLenient);
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? '';
    if (!(error instanceof InputError) && !/^(E[A-Z]+|Z_\w+)$/.test(code)) throw error;
    const cause = { ENOENT: 'There is no such file.', EISDIR: 'It is a folder.' }[code] ?? messageOf(error);
    throw new InputError(
      `${typeof source === 'string' ? source : 'Standard input'}: ${cause}${table?.sheetNote ? ` ${table.sheetNote}` : ''}`,
    );
  } finally {
    await bytes.return?.(undefined);
  }
}

/**
 * Reads one column of a table as R, a spreadsheet or an instrument saved it, from a path or a stream of bytes.
 * What cannot be read throws an `InputError` that names the line and the cause. Look at `notes` for doubts.
 */
export function readSeries(
  source: string | AsyncIterable<Uint8Array>,
  options: ReadOptions = {},
): Promise<Series> {
  return readSource(source, options, false);
}
