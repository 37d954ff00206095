import { InputError } from '../../errors.js';
import {
  decimalMarks,
  isGap,
  isNumber,
  numberIn,
  plainNumber,
  quoted,
  type DecimalMark,
  type Delimiter,
  type Spelling,
} from './cells.js';

/** With an exponent, as NumPy writes every number. */
const SCIENTIFIC = /^-?\d+(\.\d+)?e[+-]?\d+$/i;

/** The decimal mark of a cell that is a number with only one of the two. */
function markShownBy(cell: string): DecimalMark | undefined {
  const marks = decimalMarks.filter((mark) => !Number.isNaN(numberIn(cell, mark)));
  return marks.length === 1 ? marks[0] : undefined;
}

function adviceOn(cell: string): string {
  const [, digits = '', unit = ''] = /^([^\p{L}%‰]+)(.*)$/su.exec(cell.trim()) ?? [];
  if (!isNumber(digits) || /\d/.test(unit)) return 'If it stands for a gap, name it with --gap.';
  const extra = unit === '%' ? 'a percent sign' : `${quoted(unit)} after its digits`;
  return `It has ${extra}: save the column as plain numbers.`;
}

/**
 * Reads the cells of one column. "1,234" is a number under either decimal mark, so the mark comes from the user, or
 * else from the column's other cells, or else from the delimiter where that settles it. Failing those, we ask.
 */
export class ValueReader {
  private mark: DecimalMark | undefined;
  /** Whether thousands may be set off by the other mark. Unless that is certain, it is a column of mixed marks. */
  private readonly mayGroup: boolean;
  private readonly gap: { readonly text: string; readonly value: number } | undefined;

  constructor(
    sample: readonly string[],
    private readonly delimiter: Delimiter,
    { decimal, gap }: Spelling,
  ) {
    this.mark = decimal ?? sample.map(markShownBy).find((mark) => mark !== undefined);
    this.mayGroup =
      decimal !== undefined || sample.some((cell) => isNumber(cell) && /[.,]\d+[.,]/.test(cell));
    this.gap = gap === undefined ? undefined : { text: gap.trim(), value: numberIn(gap, 'point') };
  }

  /** The value of a cell, NaN for a gap. Anything else throws an error that says what the cell holds. */
  read(cell: string): number {
    let value = plainNumber(cell, this.mark);
    if (Number.isNaN(value)) value = this.unusual(cell);
    if (value === Infinity || value === -Infinity) throw new InputError(`${quoted(cell)} is too large.`);
    return value === this.gap?.value ? NaN : value;
  }

  private unusual(cell: string): number {
    if (this.mark === 'point' && SCIENTIFIC.test(cell)) return Number(cell);
    if (isGap(cell) || cell.trim() === this.gap?.text) return NaN;
    if (!isNumber(cell)) throw new InputError(`${quoted(cell)} is no finite number. ${adviceOn(cell)}`);
    if (/[.,]/.test(cell)) this.mark ??= markShownBy(cell) ?? this.customaryMark(cell);
    const value = numberIn(cell, this.mark ?? 'point', this.mayGroup);
    if (!Number.isNaN(value)) return value;
    throw new InputError(
      `${quoted(cell)} does not fit the decimal ${this.mark} that this column is read with. ` +
        'Mend the cell, or name the decimal mark with --decimal.',
    );
  }

  /** Semicolons part the cells where the comma is the decimal mark; elsewhere a point is one. */
  private customaryMark(cell: string): DecimalMark {
    const mark = cell.includes(',') ? 'comma' : 'point';
    if ((mark === 'comma') === (this.delimiter === ';')) return mark;
    throw new InputError(
      `the ${mark} in ${quoted(cell)} may mark decimals or thousands. Add --decimal point or --decimal comma.`,
    );
  }
}
