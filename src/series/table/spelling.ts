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
}
