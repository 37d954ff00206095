import { escapeLatex } from '../../text/escape.js';
import type { Table } from './table.js';

/** A column with a cell longer than this holds prose, and wraps. */
const LONGEST_UNBROKEN = 40;

/** A table to `\input`, which breaks across pages. */
export function latexTable({ title, caption, header, rows }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.map(escapeLatex).join('&')}\\\\\n`;
  const isProse = header.map((_, i) => rows.some((row) => row[i].length > LONGEST_UNBROKEN));
  const share = (0.6 / isProse.filter(Boolean).length).toFixed(2);
  return [
    '% Needs \\usepackage{booktabs,longtable}. A wide table fits a landscape page.\n',
    '{\\scriptsize\\setlength{\\tabcolsep}{3pt}\n',
    `\\begin{longtable}{${isProse.map((wraps) => (wraps ? `p{${share}\\linewidth}` : 'l')).join('')}}\n`,
    `\\caption{${escapeLatex(`${title}. ${caption}`)}}\\\\\n`,
    `\\toprule\n${line(header)}\\midrule\n\\endfirsthead\n`,
    `\\toprule\n${line(header)}\\midrule\n\\endhead\n`,
    ...rows.map(line),
    '\\bottomrule\n\\end{longtable}}\n',
  ].join('');
}
