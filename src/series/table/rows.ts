import Papa from 'papaparse';
import { InputError } from '../../errors.js';
import type { Delimiter } from './cells.js';

/** Rows that are dropped soon after they are made cost the garbage collector next to nothing. Hence small batches. */
const BATCH_LENGTH = 1 << 14;
const LONGEST_CELL = 4e6;

/** Stands in for a line of just "", which is how pandas writes a gap in a single column. It reads as a gap. */
export const QUOTED_NOTHING = 'NA_quoted_';

export type Row = readonly string[];

export interface Parsed {
  readonly rows: readonly Row[];
  /** The index of each row whose quotes do not pair up. */
  readonly broken: readonly number[];
  /** Whether the text ends inside a quoted cell. */
  readonly open: boolean;
}

/** Takes out the padding that would read as an empty cell, or hide a cell's opening quote. */
function withoutPadding(text: string, delimiter: Delimiter): string {
  if (delimiter !== ' ') {
    return text.includes(' "') ? text.replace(new RegExp(`(^|[${delimiter}]) +"`, 'gm'), '$1"') : text;
  }
  if (!/\t| {2}|^ | $/m.test(text)) return text;
  return text.replace(/("[^"\n]*")|[ \t]+/g, (_, quoted?: string) => quoted ?? ' ').replace(/^ | $/gm, '');
}

type Split = Pick<Papa.ParseResult<string[]>, 'data' | 'errors'>;

/** A spent parser lingers until a full garbage collection, and its rows with it. So each is used again. */
const parsers = new Map<string, Papa.Parser>();

function split(text: string, delimiter: Delimiter, escapeChar: string): Split {
  const key = delimiter + escapeChar;
  const parser =
    parsers.get(key) ?? new Papa.Parser({ delimiter, escapeChar, newline: '\n', fastMode: false });
  parsers.set(key, parser);
  return parser.parse(text, 0, false);
}

/** R quotes all text, and quoted cells take the parser twice as long. Most need no quotes. */
function withoutPlainQuotes(text: string, delimiter: Delimiter): string {
  if (!text.includes('"')) return text;
  const plainCell = new RegExp(
    `(?<![^${delimiter}\\n])"([^"${delimiter}\\n\\\\]+)"(?=[${delimiter}\\n])`,
    'g',
  );
  return text.replace(plainCell, '$1').replace(/^""$/gm, QUOTED_NOTHING);
}

/** Splits whole lines into cells. */
export function parseRows(text: string, delimiter: Delimiter): Parsed {
  const plain = withoutPlainQuotes(withoutPadding(text, delimiter), delimiter);
  // R's write.table puts a backslash before a quote, where others double it.
  const escaped = plain.includes('\\"') ? split(plain, delimiter, '\\') : undefined;
  const { data, errors } = escaped?.errors.length === 0 ? escaped : split(plain, delimiter, '"');
  const open = errors.some(({ code }) => code === 'MissingQuotes');
  return { rows: open ? data : data.slice(0, -1), broken: errors.map(({ row }) => row ?? 0), open };
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The number of lines that rows take up in their file. */
export function countLines(rows: readonly Row[]): number {
  return rows.reduce((count, row) => count + 1 + countLineEnds(row.join()), 0);
}

/** Consecutive rows of a table, the first of them on `line`. */
export interface RowBatch {
  readonly rows: readonly Row[];
  readonly line: number;
}

/** Parses a table that starts on `line`, a few rows at a time. */
export async function* batchesOf(
  pieces: AsyncIterable<string>,
  delimiter: Delimiter,
  line: number,
): AsyncGenerator<RowBatch> {
  let text = '';
  let unpaired: number | undefined;
  reading: for await (const piece of pieces) {
    for (let start = 0, end; start < piece.length; start = end) {
      end = piece.indexOf('\n', start + BATCH_LENGTH) + 1 || piece.length;
      text += piece.slice(start, end);
      const { rows, broken, open } = parseRows(text, delimiter);
      unpaired = broken.length > 0 ? line + countLines(rows.slice(0, broken[0])) : undefined;
      // Text that ends inside a quoted cell is parsed again with what follows.
      if (open && broken.length === 1 && text.length < LONGEST_CELL) continue;
      if (unpaired) break reading;
      yield { rows, line };
      line += countLineEnds(text);
      text = '';
    }
  }
  if (unpaired) throw new InputError(`Line ${unpaired} has a quotation mark without its partner.`);
}
