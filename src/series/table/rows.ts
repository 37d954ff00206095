import Papa from 'papaparse';
import { InputError } from '../../errors.js';
import { MAX_ROW_BYTES } from './source.js';
import type { Delimiter } from './cells.js';

const BITE_LENGTH = 1 << 14;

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

function split(text: string, delimiter: Delimiter, escapeChar: string): Split {
  const results: Split[] = [];
  // A spent parser lingers until a full garbage collection. Rows within its reach would too, at twice the time.
  const chunk = ({ data, errors }: Split): number => results.push({ data: data.splice(0), errors });
  const config = { delimiter, escapeChar, newline: '\n', fastMode: false, chunk } as const;
  Papa.parse<string[]>(text, config);
  return results.pop() ?? { data: [], errors: [] };
}

/** Splits whole lines into cells. */
export function parseRows(text: string, delimiter: Delimiter): Parsed {
  const plain = withoutPadding(text, delimiter).replace(/^""$/gm, QUOTED_NOTHING);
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

/** Consecutive rows of a table. */
export interface Batch {
  readonly rows: readonly Row[];
  /** The line of the file on which a row starts. It takes a count, so it is for messages only. */
  lineOf(index: number): number;
}

/** A batch whose first row is on `line`. */
export function batchOf(rows: readonly Row[], line: number): Batch {
  return {
    rows,
    lineOf: (index) => rows.slice(0, index).reduce((at, row) => at + 1 + countLineEnds(row.join()), line),
  };
}

/** Rows that are dropped soon after they are made cost the garbage collector next to nothing. Hence small bites. */
async function* inBites(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const piece of pieces) {
    for (let start = 0, end; start < piece.length; start = end) {
      end = piece.indexOf('\n', start + BITE_LENGTH) + 1 || piece.length;
      yield piece.slice(start, end);
    }
  }
}

/** Parses a table piece by piece. A piece that ends inside a quoted cell is parsed again with the next. */
export async function* batchesOf(pieces: AsyncIterable<string>, delimiter: Delimiter): AsyncGenerator<Batch> {
  let line = 1;
  let text = '';
  let unpaired: InputError | undefined;
  for await (const piece of inBites(pieces)) {
    text += piece;
    const { rows, broken, open } = parseRows(text, delimiter);
    const batch = batchOf(rows, line);
    unpaired =
      broken.length > 0
        ? new InputError(`Line ${batch.lineOf(broken[0])} has a quotation mark without its partner.`)
        : undefined;
    if (open && broken.length === 1 && text.length < MAX_ROW_BYTES) continue;
    if (unpaired) break;
    yield batch;
    line += countLineEnds(text);
    text = '';
  }
  if (unpaired) throw unpaired;
}
