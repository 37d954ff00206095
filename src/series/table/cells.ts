// What one cell of a table can hold.

export const decimalMarks = ['point', 'comma'] as const;
export type DecimalMark = (typeof decimalMarks)[number];

/** A space stands for any run of spaces and tabs. */
export const delimiters = { tab: '\t', semicolon: ';', comma: ',', bar: '|', space: ' ' } as const;
export type Delimiter = (typeof delimiters)[keyof typeof delimiters];

/** What a user can say of a file that does not settle it itself. */
export interface Spelling {
  readonly delimiter?: keyof typeof delimiters;
  readonly decimal?: DecimalMark;
  /** A further spelling of a gap, such as -999. */
  readonly gap?: string;
  /** The number of lines to leave out at the top. They may still hold the names of the columns. */
  readonly skip?: number;
  /** Whether the first row after those is a header. If false, it is data. */
  readonly header?: boolean;
  /** The number of rows to leave out at the end, not counting empty ones. With 0, all are data. */
  readonly footer?: number;
}

/** How R, pandas, Excel, SAS, Stata, databases and people write that a value is missing. */
const GAP = /^(|#?n[/.]?[adv]\.?|<na>|na_\w+_|[+-]?nan|null|none|nil|missing|\\n|[.?]|[-–—]{1,3})$/i;

/** An unsigned number without its exponent: as it is, or with its thousands set off. */
const PLAIN = { point: /^(\d+(\.\d*)?|\.\d+)$/, comma: /^(\d+(,\d*)?|,\d+)$/ };
const GROUPED = { point: /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, comma: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };

/** Sign, digits and exponent. Fortran writes D for E. */
const PARTS = /^([+-]?)([\d.,]+)(?:[ed]([+-]?\d+))?$/i;

/** A cell without the differences that typography makes: its padding, kinds of minus, spaced thousands. */
function tidy(cell: string): string {
  const text = cell.trim();
  if (/^[ -&(-~]*$/.test(text)) return text;
  return text
    .replace(/(?<=\d)[\u00a0\u202f\u2009'’](?=\d{3}(\D|$))/g, '')
    .normalize('NFKC')
    .replace(/[−–](?=[\d.,])/g, '-');
}

export function isGap(cell: string): boolean {
  return GAP.test(tidy(cell));
}

/** The number that a cell spells with this decimal mark, or else NaN. */
export function numberIn(cell: string, mark: DecimalMark, mayGroup = true): number {
  const [, sign, digits = '', exponent = '0'] = PARTS.exec(tidy(cell)) ?? [];
  if (!PLAIN[mark].test(digits) && !(mayGroup && GROUPED[mark].test(digits))) return NaN;
  const plain = mark === 'point' ? digits.replaceAll(',', '') : digits.replaceAll('.', '').replace(',', '.');
  return Number(`${sign}${plain}e${exponent}`);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * The number in a cell such as -12.5, and NaN for any other spelling. Nearly every cell of a long file is one of these.
 * Up to 15 digits are exact, as the power of ten is, so one division rounds as `Number` does, in a third of its time.
 */
export function plainNumber(cell: string, mark: DecimalMark | undefined): number {
  const markCode = mark === 'point' ? 46 : mark === 'comma' ? 44 : -1;
  const start = cell.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let point = cell.length;
  for (let at = start; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = 10 * digits + (code - 48);
    else if (code === markCode && point === cell.length && at > start) point = at;
    else return NaN;
  }
  const decimals = Math.max(0, cell.length - point - 1);
  if (point === start) return NaN;
  if (digits >= 1e15 || decimals > 15) return Number(mark === 'comma' ? cell.replace(',', '.') : cell);
  return (start ? -digits : digits) / POWERS_OF_TEN[decimals];
}

/** Whether a cell spells a number with either decimal mark. */
export function isNumber(cell: string): boolean {
  return (
    !Number.isNaN(plainNumber(cell, 'point')) ||
    decimalMarks.some((mark) => !Number.isNaN(numberIn(cell, mark)))
  );
}

/** The start of a date or a time of day: 2024-03, 01.03.2024, 1/3/24, 1 Mar 2024, 9:30. */
const TIME = /^(\d{4}-\d\d|\d{1,4}([-/.])\d\d?\2\d|\d\d?[- ]?\p{L}{3}[- ]?\d\d|\d+:\d\d)/u;

/** What is meant as a value, and is no finite number: "0.5 mV", "<0.1", "Inf", "#DIV/0!". */
const SPOILT = /^([<>~$€£(]? ?[+-]?\.?\d[\d.,]*\D*|[+-]?inf(inity)?|#\S+[!?])$/i;

/** No value is this long, and the patterns take more than linear time. */
const LONGEST_VALUE = 400;

export type CellKind = 'gap' | 'number' | 'time' | 'spoilt' | 'text';

export function kindOf(cell: string): CellKind {
  const text = tidy(cell);
  if (text.length > LONGEST_VALUE) return 'text';
  if (GAP.test(text)) return 'gap';
  if (isNumber(text)) return 'number';
  return TIME.test(text) ? 'time' : SPOILT.test(text) ? 'spoilt' : 'text';
}

/** The number in a cell, with whichever decimal mark fits. It serves to tell rows apart, not to read the series. */
export function roughValue(cell: string): number {
  const value = plainNumber(cell, cell.includes(',') ? 'comma' : 'point');
  if (!Number.isNaN(value)) return value;
  return numberIn(cell, Number.isNaN(numberIn(cell, 'point', false)) ? 'comma' : 'point');
}

/** Whether a cell reads like a title, a sentence or a "key: value" line. */
export function isProse(cell: string): boolean {
  return /:( |$)|\S \S+ \S/.test(cell.trim());
}

export function isBlank(cell: string): boolean {
  return cell.trim() === '';
}

/** A cell as a message quotes it: on one line, not too long, and without codes that a terminal would obey. */
export function quoted(cell: string): string {
  const text = cell.trim();
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
