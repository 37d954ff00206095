import Papa from 'papaparse';

export type CsvValue = string | number | boolean | null | undefined;

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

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
  const field = (value: CsvValue): CsvValue => {
    if (typeof value === 'number') return csvNumber(value);
    return typeof value === 'string' && FORMULA.test(value) ? `'${value}` : value;
  };
  const quotes = (value: unknown): boolean => /[;\t]/.test(String(value));
  return rows.map((row) => `${Papa.unparse([row.map(field)], { quotes })}\n`).join('');
}
