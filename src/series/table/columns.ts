import { InputError } from '../../errors.js';
import { matchName, suggestName } from '../../text/nearest.js';
import { isGap, quoted } from './cells.js';
import { valueColumns } from './grid.js';
import type { Layout } from './layout.js';

const MOST_LISTED = 30;

/** A column as messages name it: "y" in quotes, or its number where it has no name. */
export function columnLabel({ header }: Layout, column: number): string {
  return header.names[column] === '' ? String(column + 1) : quoted(header.names[column]);
}

/** The column that `wanted` names, or numbers from 1. */
export function findColumn({ header: { names, row } }: Layout, wanted: string): number {
  const name = wanted.trim() === '' ? undefined : matchName(wanted.trim(), [...new Set(names)]);
  if (name !== undefined) {
    const [first, last] = [names.indexOf(name), names.lastIndexOf(name)];
    if (first === last) return first;
    throw new InputError(`Columns ${first + 1} and ${last + 1} are both ${quoted(name)}. Choose by number.`);
  }
  if (/^\d+$/.test(wanted) && Number(wanted) >= 1 && Number(wanted) <= names.length)
    return Number(wanted) - 1;
  const advice =
    row < 0
      ? `The table has no header as wide as its rows, so choose by number, from 1 to ${names.length}.`
      : suggestName(
          wanted,
          names.filter(Boolean).map((each) => quoted(each).slice(1, -1)),
        );
  throw new InputError(`There is no column ${quoted(wanted)}. ${advice}`);
}

/** The one column that can be the series: it holds values, and is neither the groups nor R's row names. */
export function soleColumn(layout: Layout, group: number | undefined): number {
  const { grid, header, sample } = layout;
  const hasRowNames = header.row >= 0 && header.names[0] === '';
  const open = header.names.map((_, i) => i).filter((i) => i !== group && !(hasRowNames && i === 0));
  const numeric = valueColumns(sample, grid.width).filter((column) => open.includes(column));
  // A named column of nothing but gaps may be the series too, with its values further down.
  const unseen = open.filter((i) => header.names[i] !== '' && sample.every((row) => isGap(row[i])));
  const candidates = open.filter(
    (i) => open.length === 1 || numeric.includes(i) || (sample.length > 1000 && unseen.includes(i)),
  );
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw new InputError('No column holds numbers in the first rows. Name the series with --column.');
  }
  const listed = candidates.slice(0, MOST_LISTED).map((column) => columnLabel(layout, column));
  if (candidates.length > MOST_LISTED) listed.push('…');
  const mayBeOne = header.row < 0 && grid.delimiter === ',' && grid.width === 2;
  throw new InputError(
    `Several columns hold numbers: ${listed.join(', ')}. Choose one with --column.` +
      (mayBeOne ? ' If the commas are decimal commas, add --decimal comma.' : '') +
      (sample.length === 1 ? ' A series runs down a column, not along a row.' : ''),
  );
}
