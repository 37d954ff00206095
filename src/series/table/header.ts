import { foldName } from '../../text/nearest.js';
import { isBlank, isGap, isNumber, isValueLike } from './cells.js';
import { countsUp, filledWidth, isComment, type Grid } from './grid.js';
import { QUOTED_NOTHING, type Row } from './rows.js';

/** How far down a header is looked for once rows like data have been seen, such as "Gain,2.5" in a preamble. */
const PREAMBLE_ROWS = 100;

/** Where a table starts. Rows count from 0. */
export interface Header {
  /** The row of names, or −1 if there is none. */
  readonly row: number;
  /** One name a column, empty where it has none. */
  readonly names: readonly string[];
  /** Whether it lacks its first cell, as R's write.table leaves out the one above the row names. */
  readonly short: boolean;
  readonly firstDataRow: number;
  /** A row that may be a header as well as data. */
  readonly doubtfulRow?: number;
}

/** A row as a header, if it has the width of one. NumPy and genome tools put a # before theirs. */
function headerAt({ rows, width, delimiter }: Grid, row: number): Header | undefined {
  let names = rows[row].map((cell) => cell.trim());
  if (isComment(rows[row]) && names[0] !== '#') names[0] = names[0].replace(/^#+\s*/, '');
  if (delimiter === ' ' && names[0] === '#' && names.length > width) names = names.slice(1);
  const short = names.length === width - 1;
  if (short) names = ['', ...names];
  if (names.length < width || filledWidth(names) > width || filledWidth(names) === 0) return undefined;
  return { row, names: names.slice(0, width), short, firstDataRow: row + 1 };
}

/** Whether names read like a title or a "key: value" line. */
export function isProse({ names }: Header): boolean {
  return names.some((name) => /:( |$)|\S+ \S+ \S+/.test(name));
}

const isWord = (cell: string): boolean => !isGap(cell) && !isValueLike(cell);

/** Tells data from what stands above them, by the columns in which the last row of data has numbers. */
class Top {
  private readonly numeric: number[];
  readonly firstData: number;

  constructor(private readonly grid: Grid) {
    const last = grid.body.findLast((row) => row.some(isNumber)) ?? [];
    this.numeric = last.flatMap((cell, column) => (isNumber(cell) ? [column] : []));
    const isKey = (row: Row): boolean => row[0].endsWith(':') && !last[0]?.endsWith(':');
    const first = grid.body.find(
      (row) =>
        row[0] !== QUOTED_NOTHING && !isKey(row) && this.numeric.every((column) => !isWord(row[column])),
    );
    this.firstData = first ? grid.rows.indexOf(first) : grid.rows.length;
  }

  /** The header that a row is if it has a word above every column of numbers but the row names. */
  wordsAt(row: number): Header | undefined {
    const header = row in this.grid.rows ? headerAt(this.grid, row) : undefined;
    if (!header || this.numeric.length === 0) return header;
    const cells = this.numeric.map((column) => header.names[column]);
    const named = cells.filter((cell, i) => this.numeric[i] > 0 || cell !== '');
    return named.length > 0 && named.every(isWord) ? header : undefined;
  }

  /** Whether a row gives units: "[mV]", words under several columns of numbers, or dashes with no label beside them. */
  hasUnits(row: Row = []): boolean {
    const isDashed = row.every((cell, column) => cell.trim() === (this.numeric.includes(column) ? '-' : ''));
    if (isDashed && row.length > this.numeric.length && row.includes('-')) return true;
    const cells = this.numeric.map((column) => row[column] ?? '').filter((cell) => !isGap(cell));
    const bracketed = cells.every((cell) => /^\s*[[(].*[\])]\s*$/.test(cell));
    return cells.length > 0 && cells.every(isWord) && (bracketed || this.numeric.length > 1);
  }

  /** The first header with a column of this name. A number is a name only past the last column, as a year is. */
  named(name: string): Header | undefined {
    const isIndex = /^\d+$/.test(name) && Number(name) <= this.grid.width;
    const end = isNumber(name) ? this.firstData + 1 : this.firstData + PREAMBLE_ROWS;
    const found = (isIndex ? [] : this.grid.rows.slice(0, end))
      .map((_, row) => headerAt(this.grid, row))
      .filter((header) => header?.names.some((cell) => foldName(cell) === foldName(name)));
    return found.find((header) => !header?.short) ?? found[0];
  }

  /** A header that a blank line parts from a block of "key,value" rows, which look like data. */
  afterMetadata(): Header | undefined {
    const { rows, width } = this.grid;
    if (width === 1 || this.numeric[0] === 0) return undefined;
    const row = rows.findIndex(
      (_, i) => i > this.firstData && filledWidth(rows[i - 1]) === 0 && this.wordsAt(i)?.short === false,
    );
    const repeats = row > 0 && rows.slice(0, row).some((above) => above.join() === rows[row].join());
    return row > 0 && row < PREAMBLE_ROWS && !repeats ? this.wordsAt(row) : undefined;
  }

  /** Whether a row has a header's width by chance: prose with a blank line below, or too short for text beside it. */
  private isTitle(header: Header): boolean {
    const { rows, body } = this.grid;
    const isRemark = isProse(header) || isComment(rows[header.row]);
    if (header.short) return (isRemark || header.names.some((name) => name.includes(' '))) && !countsUp(body);
    const below = this.wordsAt(header.row + 1);
    return isRemark && (filledWidth(rows[header.row + 1] ?? []) === 0 || (!!below && this.isTitle(below)));
  }

  /** The last row of words above the data. */
  nearest(): Header | undefined {
    const { rows, width } = this.grid;
    const above = rows
      .slice(0, this.firstData)
      .flatMap((_, row) => this.wordsAt(row) ?? [])
      .filter((header) => !this.isTitle(header));
    const header = above.findLast(({ row }) => !isComment(rows[row])) ?? above.at(-1);
    const upper = header && this.wordsAt(header.row - 1);
    if (!upper || isComment(rows[upper.row]) || upper.short !== header.short) return header;
    if (this.numeric.length === 1 && this.hasUnits(rows[header.row])) return upper;
    const isTitle = isProse(upper) || (width === 1 && /[\s:=,;]/.test(upper.names[0]));
    if (this.numeric.length === 0) return isTitle ? header : above[0];
    return isTitle || this.numeric.length > 1 ? header : { ...header, doubtfulRow: header.row };
  }

  /** pandas heads its index with nothing and unnamed columns with 0, 1, 2, … */
  ofPandas(): Header | undefined {
    const { rows, body } = this.grid;
    const isIndexed = body.length > 1 && isBlank(body[0][0]) && body[1][0] === '0' && countsUp(body.slice(1));
    return isIndexed ? headerAt(this.grid, rows.indexOf(body[0])) : undefined;
  }

  /** A table without a header. A spoilt row just above the first sound one must not pass for a title. */
  bare(): Header {
    const { rows, width } = this.grid;
    const isSpoilt = (row: Row): boolean =>
      row[0] === QUOTED_NOTHING || (row.length <= width + 1 && isValueLike(row[0]) && !/\s/.test(row[0]));
    let first = this.firstData;
    while (first > 0 && isSpoilt(rows[first - 1])) first--;
    const isMixed =
      first > 0 && this.grid.body.includes(rows[first - 1]) && !rows[first - 1][0].endsWith(':');
    const names = Array<string>(width).fill('');
    return {
      row: -1,
      names,
      short: false,
      firstDataRow: first,
      doubtfulRow: isMixed ? first - 1 : undefined,
    };
  }
}

/** Finds the header below any title or preamble. The `wanted` names of columns settle it where they occur. */
export function findHeader(grid: Grid, wanted: readonly string[]): Header {
  const top = new Top(grid);
  const named = wanted.map((name) => top.named(name)).find((header) => header !== undefined);
  const header = named ?? top.afterMetadata() ?? top.nearest() ?? top.ofPandas();
  if (!header) return top.bare();
  return top.hasUnits(grid.rows[header.firstDataRow]) ? { ...header, firstDataRow: header.row + 2 } : header;
}
