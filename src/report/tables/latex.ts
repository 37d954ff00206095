import { sum } from 'simple-statistics';
import { escapeLatex, lacks, LONGEST_WORD } from './latex-text.js';
import type { Table } from './table.js';

/** In points: the line of LaTeX's `article` class, which is about the narrowest, and the gap between two columns. */
const PORTRAIT_LINE = 345;
const GAP = 6;
const CODE_WIDTH = 42;

/** A generous guess of a text's width in points, at `\scriptsize`. */
function widthOf(text: string): number {
  const ofSign = (sign: string): number => {
    if (/[\da-hjkn-vx-z⁰¹²³⁴-⁹⁻]/.test(sign)) return 4.2;
    return /[ .,:;()[\]il]/.test(sign) ? 2.6 : lacks(sign) ? CODE_WIDTH : 6.6;
  };
  return sum([...text].map(ofSign));
}

/**
 * The columns' types. In a table too wide for a portrait page, each column has room for its longest word, and the
 * columns that would like more share what is left of the line, which LaTeX alone knows.
 */
function columnsOf({ header, rows }: Table): { setup: string; types: string[] } {
  const full = rows.filter((row) => row.length === header.length);
  const widest = (texts: readonly string[]): number =>
    texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const words = (text: string): string[] =>
    text.split(' ').flatMap((word) => ([...word].some(lacks) ? [...word] : word.slice(0, LONGEST_WORD)));
  const cells = header.map((_, i) => [...new Set(full.map((row) => row[i]))]);
  const natural = cells.map((own, i) => widest([header[i], ...own]));
  if (sum(natural) + GAP * header.length <= PORTRAIT_LINE) return { setup: '', types: header.map(() => 'l') };

  // A short cell, such as 10⁶ + 1, stays whole.
  const least = cells.map((own, i) =>
    widest([...words(header[i]), ...own.flatMap((cell) => (widthOf(cell) < 40 ? cell : words(cell)))]),
  );
  // A column of prose gains most from room if its cells are long on the whole, and not just one of them.
  const wishes = cells.map(
    (own, i) => sum(own.map((cell) => Math.max(0, widthOf(cell) - least[i]))) / own.length,
  );
  const taken = Math.ceil(sum(least) + GAP * header.length);
  return {
    setup: `\\def\\spare{\\dimexpr\\ifdim\\linewidth>${taken}pt \\linewidth-${taken}pt\\else0pt\\fi\\relax}\\edef\\spare{\\the\\spare}\n`,
    types: least.map(
      (width, i) =>
        `p{\\dimexpr${width.toFixed(1)}pt+\\spare*${Math.floor((1000 * wishes[i]) / (sum(wishes) || 1))}/1000\\relax}`,
    ),
  };
}

/** A table to `\input`, which breaks across pages, and the characters that it can only show by their codes. */
export function latexTable(table: Table): { latex: string; lacking: string[] } {
  const { title, caption, header, rows } = table;
  const { setup, types } = columnsOf(table);
  const lacking = new Set<string>();
  const escape = (text: string): string => escapeLatex(text, lacking);
  const line = (cells: readonly string[]): string =>
    cells.length < header.length
      ? `\\addlinespace\\multicolumn{${header.length}}{p{0.9\\linewidth}}{\\textbf{${escape(cells[0])}}}\\tabularnewline*\n`
      : `${cells.map((cell) => (setup ? '\\raggedright ' : '') + escape(cell)).join(' & ')}\\tabularnewline\n`;
  const body = [
    `{\\scriptsize\\setlength{\\tabcolsep}{${GAP / 2}pt}\\renewcommand{\\arraystretch}{1.25}\\setlength{\\LTcapwidth}{\\linewidth}\n${setup}`,
    `\\begin{longtable}{${types.join('')}}\n`,
    `\\caption[{${escape(title)}}]{${escape(`${title}. ${caption}`)}}\\\\\n`,
    `\\toprule\n${line(header)}\\midrule\n\\endfirsthead\n`,
    `\\toprule\n${line(header)}\\midrule\n\\endhead\n`,
    ...rows.map(line),
    '\\bottomrule\n\\end{longtable}}\n',
  ];
  const warning = `\\PackageWarning{qats-lab}{The standard fonts lack ${[...lacking].slice(0, 20).join(', ')}, set as codes}\n`;
  const head = `% Needs \\usepackage{booktabs,longtable}.\n${lacking.size > 0 ? warning : ''}`;
  return { latex: head + body.join(''), lacking: [...lacking] };
}
