/** A table of text, ready to be set in any format. Escaping is left to the format. */
export interface Table {
  /** The name of its files, without an extension. */
  readonly name: string;
  readonly title: string;
  readonly caption: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}
