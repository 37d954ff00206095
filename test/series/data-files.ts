import { gzipSync } from 'node:zlib';
import type { ReadOptions } from '../../src/series/read-series.js';

/** What every file of `savedFiles` holds. */
export const series = [0.02, -0.1, NaN, 1.05, 1e5];

const CLEAN = 'gene,y\nA,0.02\nB,-0.1\nC,\nD,1.05\nE,100000\n';
const utf16 = (text: string): Buffer => Buffer.from(`\ufeff${text}`, 'utf16le');
const COLUMN = '0.02\n-0.1\nNA\n1.05\n1e5\n';
const EUROPEAN = '0,02\n-0,1\nNA\n1,05\n100000\n';
/** A table whose rows are `before`, a row number where it has a #, and then the value. */
const rows = (before: string, column = COLUMN): string =>
  column.replace(/^(?=.)/gm, (_, at: number) =>
    before.replace('#', `${column.slice(0, at).split('\n').length}`),
  );

/** One series, as different programs save it. */
export const savedFiles: readonly (readonly [string, string | Buffer, ReadOptions?])[] = [
  ['a clean file', CLEAN],
  ['write.csv', '"","y"\n"1",0.02\n"2",-0.1\n"3",NA\n"4",1.05\n"5",1e+05\n'],
  ['write.table', `"gene" "y"\n${rows('"#" "a b" ')}`],
  ['write.table of one column', `"x"\n${rows('"#" ')}`],
  ['write.table without quotes', `k y\n${rows('# 7 ')}`, { column: 'y' }],
  ['write.table with tabs', `k\ty\n${rows('#\t7\t')}`, { column: 'y' }],
  ['write.table with decimal commas', `"y"\n${rows('"#" ', EUROPEAN)}`],
  ['write.table with escaped quotes', `"gene" "y"\n${rows('"#" "a\\" end" ')}`],
  ['write.csv2', `"";"y"\n${rows('"#";', EUROPEAN)}`],
  ['semicolons without a header', rows('a;', EUROPEAN)],
  ['thousands in a European sheet', 'Gen;y\nA;0,02\nB;−0,1\nC;#NV\nD;1,05\nE;100.000,00\n'],
  ['thousands set off by spaces', 'y\n0,02\n-0,1\n-\n1,05\n100\u202f000\n'],
  ['quoted thousands', 'g,y\nA,0.02\nB,-0.1\nC,#N/A\nD,1.05\nE,"100,000.00"\n'],
  ['quoted decimal commas', 'g,y\nA,"0,02"\nB,"-0,1"\nC,\nD,"1,05"\nE,100000\n'],
  ['one column with decimal commas', `y\n${EUROPEAN}`],
  ['one bare column with decimal commas', EUROPEAN],
  ['tabs, with commas in the names', `gene\ty\n${rows('HOXA1,2,3\t')}`],
  ['the same without a header', rows('HOXA1,2,3\t')],
  ['commas, with semicolons in the names', `y,gene\n${COLUMN.replaceAll('\n', ',A;12\n')}`],
  ['bars', CLEAN.replaceAll(',', '|')],
  ['aligned columns', `  gene      y\n${rows('     a   ')}`],
  ['spaces after the commas', `"gene", "y"\n${rows('"a", ')}`],
  ['one bare column', COLUMN],
  ['one column with a blank line for a gap', `y\n${COLUMN.replace('NA', '')}\n\n`],
  ['pandas, one column', `y\n${COLUMN.replace('NA', '""')}`],
  ['pandas, an unnamed series', ',0\n0,0.02\n1,-0.1\n2,\n3,1.05\n4,100000.0\n'],
  ['NumPy', `# k y\n${rows('# ')}`, { column: 'y' }],
  ['Fortran', '2.0D-02\n-1.0D-01\nNaN\n+1.05D+00\n1.D5\n'],
  ['a title', `Run 7, second day\n\n${CLEAN}`],
  ['a title above one column', `Results of run 7\ny\n${COLUMN}`],
  ['a title padded by the spreadsheet', `Results,\n,\n${CLEAN}`],
  ['an instrument’s preamble', `Model,X-200\nGain,2.5\nRate,100\n\n${CLEAN}`],
  ['a preamble with no blank line', `Gain,2.5\nRate,100\nk,y\n${rows('#,')}`, { column: '2' }],
  ['a preamble with another delimiter', `Gain\t2\nDate: 2024-01-02 10:00\n${CLEAN}`],
  ['comments', `# made by a script\n${CLEAN.replace('C,', '# paused\nC,')}`],
  ['a line that names the separator', `sep=;\ngene;y\n${rows('a;', EUROPEAN)}`],
  ['a row of units', `k,y\ns,mV\n${rows('#,')}`, { column: 'y' }],
  ['dashes for units', CLEAN.replace('A,', ',-\nA,')],
  ['a quoted empty row under the title', `Results of run 7\n""\ny\n${COLUMN}`],
  ['a unit in brackets', `y\n[mV]\n${COLUMN}`],
  ['a year for a name', `gene,2020\n${rows('a,')}`, { column: '2020' }],
  ['a name in another case', CLEAN.replace('y', ' Log Ratio '), { column: 'log_ratio' }],
  ['a delimiter that ends each row', `gene,y\n${rows('a,').replaceAll('\n', ',\n')}`],
  ['a row of totals', `${CLEAN},\nTotal,100000.97\n`],
  ['a blank line between rows', CLEAN.replace('B', '\nB')],
  ['trailing empty rows', `${CLEAN},\n,\n\n  \n`],
  ['no last line end', CLEAN.trimEnd()],
  ['names that start with #', CLEAN.replace(/^[A-E]/gm, '#$&')],
  ['a preamble above a bare column', `Gain: 2.5\nUser: Jo\n\n${COLUMN}`],
  ['a delimiter that the user names', COLUMN.replaceAll('\n', ' A;2\n'), { delimiter: 'space' }],
  ['a line break in a cell', CLEAN.replace('B', '"B\nb"')],
  ['a number that stands for a gap', COLUMN.replace('NA', '-999.0'), { gap: '-999' }],
  ['a byte-order mark', `\ufeffy\n${COLUMN}`, { column: 'y' }],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['CRCRLF', COLUMN.replaceAll('\n', '\r\r\n')],
  ['UTF-16', utf16(CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n'))],
  ['UTF-16, big-endian', utf16(CLEAN).swap16()],
  ['Windows-1252', Buffer.from(CLEAN.replace('y', 'Größe \x80'), 'latin1'), { column: 'Größe €' }],
  ['gzip', gzipSync(CLEAN)],
];

/** Files that cannot be read with certainty, and what the message must say. */
export const refusedFiles: readonly (readonly [string, string | Buffer, RegExp, ReadOptions?])[] = [
  [
    'several numeric columns',
    'id,k,y\na,1,0.5\nb,2,0.7\n',
    /Several columns hold numbers: "k", "y".*--column/,
  ],
  ['text in the column', CLEAN.replace('1.05', 'high'), /Line 5: "high" is no finite number/],
  ['text in its first row', 'y\nhigh\n1\n2\n', /Line 2: "high"/, { column: 'y' }],
  ['the same, unnamed', 'y\nhigh\n1\n2\n', /Line 2 may be the header, or data/],
  ['text beside a number in the first row', 'k,y\n1,high\n2,1\n3,1\n', /Line 2: "high"/, { column: '2' }],
  ['the same without a header', '1,high\n2,1.5\n3,1\n', /Line 1: "high"/, { column: '2' }],
  ['a spoilt first value', '0.5x\n1\n2\n', /Line 1: "0.5x"/],
  ['text after a cell of two lines', 'g,y\n"a\nb",1\nc,2\nd,x\n', /Line 5: "x"/],
  ['units in the cells', 'k,y\n1,0.5 mV\n2,0.7 mV\n', /Several columns hold numbers: "k", "y"/],
  ['a spreadsheet error', 'y\n1\n#DIV/0!\n2\n', /Line 3: "#DIV\/0!"/],
  ['infinity', 'y\n1\n-Inf\n2\n', /Line 3: "-Inf" is no finite number/],
  ['overflow', 'y\n1.5\n1e999\n', /Line 3: "1e999" is too large/],
  ['hexadecimal', 'y\n1\n0x10\n2\n', /Line 3: "0x10"/],
  ['a repeated header', `${CLEAN}\n${CLEAN}`, /Line 8: "y"/],
  ['mixed decimal marks', 'g;y\na;0,5\nb;1.234\n', /Line 3: "1.234" does not fit the decimal comma/],
  ['thousands or decimals', 'g\ty\na\t1,234\nb\t987\n', /Line 2: the comma in "1,234" may mark/],
  ['the same with points', 'g;y\na;987\nb;1.234\n', /Line 3: the point in "1.234" may mark/],
  ['one column or two', '1,5\n2,25\n7,5\n', /Several columns.*--decimal comma/],
  ['bare decimal commas among commas', 'g,y\na,1,5\nb,2,5\n', /last comma may be a decimal comma/],
  ['a short header and no row names', 'k y\n1 1 0.5\n1 2 0.7\n', /one cell fewer/, { column: 'y' }],
  [
    'a short row',
    'g,k,y\na,1,2\nb,3\nc,1,2\n',
    /Line 3: it has 2 cells, where the table has 3/,
    { column: 'k' },
  ],
  ['two possible delimiters', '0.5 A;2\n0.7 B;3\n', /--delimiter semicolon or --delimiter space/],
  ['a long row', 'g,y\na,1.5\nb,7,3\nc,1\n', /Line 3: it has 3 cells/],
  ['an open quote', 'g,y\na,1\n"b,2\nc,3\n', /Line 3 has a quotation mark/],
  ['an unknown column', CLEAN, /no column "gen". Did you mean "gene"/, { column: 'gen' }],
  ['a name that two columns share', 'y,y\n1,2\n', /Columns 1 and 2 are both "y"/, { column: 'y' }],
  ['a row without its group', 'g,y\na,1\n,2\n', /Line 3: its group is empty/, { group: 'g' }],
  ['a series along a row', '0.1,0.2,0.3\n', /down a column/],
  ['no data', 'y\n', /no row of numbers/],
  ['nothing', '', /is empty/],
  ['a workbook', Buffer.from('504b030414000600', 'hex'), /workbook.*Save the table as CSV/],
  ['a cut gzip file', gzipSync(CLEAN).subarray(0, 30), /unexpected end/],
];
