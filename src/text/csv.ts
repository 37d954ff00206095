import { stringify } from 'csv-stringify/sync';

export type CsvValue = string | number | boolean | null | undefined;

/** A number as a CSV field, which never needs quotes. */
export function csvNumber(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? '' : value > 0 ? 'Inf' : '-Inf';
}

/**
 * Lines of CSV that R, pandas and spreadsheets read alike. NaN, null and undefined are empty fields. Text that a
 * spreadsheet would run as a formula gets a leading apostrophe; numbers never do, and keep every digit.
 */
export function toCsv(rows: readonly (readonly CsvValue[])[]): string {
  return stringify(rows as CsvValue[][], {
    cast: {
      string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text),
      number: csvNumber,
      boolean: String,
    },
    quoted_match: /[;\t\r]/,
  });
}
