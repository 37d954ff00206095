import type { CsvValue } from '../../text/csv.js';

/** A table of text, ready to be set in any format. Escaping is left to the format. */
export interface Table {
  /** The name of its files, without an extension. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];

  /** The same for programs, header first, with each number in a column of its own. Without it the CSV holds the text. */
  readonly data?: readonly (readonly CsvValue[])[];
  /** For Markdown, which neither sorts nor filters: a shorter form of a long table. */
  readonly condensed?: Table;
  /** For LaTeX: a form that fits a page, spelled as in print. In it a row of one cell is a heading. */
  readonly printed?: Table;
}
