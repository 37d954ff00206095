import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Experiment } from '../experiment/types.js';
import { readResults, type Results } from '../store/read.js';
import { describeDamage } from '../store/scan.js';
import { toCsv } from '../text/csv.js';
import { formatCount } from '../text/numbers.js';
import { oneLine, terminalTable } from '../text/terminal.js';
import { type Content, contentOf } from './content.js';
import { type Files, MARKDOWN_PAGE, PAGE, replaceReport } from './folder.js';
import { htmlPage } from './page/html.js';
import { markdownPage, markdownTablePage } from './page/markdown.js';
import { Study } from './study.js';
import { latexTable } from './tables/latex.js';
import { tallyVerdicts } from './verdicts.js';

/** A report that has been written. */
export interface Report {
  /** The path of its HTML page. */
  readonly page: string;
  /** A few lines for a terminal. */
  readonly summary: string;
}

export interface ReportOptions {
  /** The printed width to lay the figures out for, such as `16cm`, `80mm`, `6.5in` or `345pt`. */
  readonly width?: string;
}

const POINTS: Readonly<Record<string, number>> = { cm: 72 / 2.54, mm: 72 / 25.4, in: 72, pt: 72 / 72.27 };

/** A printed width in PDF's points. The unit `pt` is TeX's, as `\the\linewidth` prints it. */
function parseWidth(text: string): number {
  const [, number, unit] = /^\s*([\d.]+)\s*([a-z]+)\s*$/.exec(text.toLowerCase()) ?? [];
  const points = Number(number) * POINTS[unit];
  if (points >= 6 * POINTS.cm && points <= 60 * POINTS.cm) return points;
  throw new InputError(
    `--width must be from 6cm to 60cm, with one of the units cm, mm, in and pt, not "${text}".`,
  );
}

/** The report's files, and a notice for the terminal if its LaTeX could not show every character. */
function filesOf(content: Content): { files: Files; notices: string[] } {
  const files: Record<string, string | Uint8Array> = {};
  for (const figure of [...content.mainFigures, ...content.furtherFigures]) {
    for (const [extension, file] of Object.entries(figure.files))
      files[`figures/${figure.name}${extension}`] = file;
  }
  const codes = new Set<string>();
  for (const table of [content.verdicts ?? [], content.tables].flat()) {
    const { latex, lacking } = latexTable(table.printed ?? table);
    for (const code of lacking) codes.add(code);
    files[`tables/${table.name}.csv`] = toCsv(table.data ?? [table.header, ...table.rows]);
    files[`tables/${table.name}.md`] = markdownTablePage(table.condensed ?? table);
    files[`tables/${table.name}.tex`] = latex;
  }
  const notice = `LaTeX's standard fonts lack ${formatCount(codes.size, 'character')}, which the .tex files show by code, such as [${[...codes][0]}].`;
  return {
    files: { ...files, [MARKDOWN_PAGE]: markdownPage(content), [PAGE]: htmlPage(content) },
    notices: codes.size > 0 ? [notice] : [],
  };
}

/** The few lines that `run` and `report` print. */
function terminalSummary({ title, size, overview, claims, notices }: Content, page: string): string {
  const lines = (...texts: string[]): string => texts.map(oneLine).join('\n');
  return [
    lines(`${title}: ${size}`, overview.caption, ''),
    terminalTable([overview.header, ...overview.rows]),
    lines(...notices, ...(claims.length > 0 ? [`Claims: ${tallyVerdicts(claims)}.`] : []), `Report: ${page}`),
  ].join('\n');
}

function refuseIfEmpty(results: Results, folder: string): void {
  if (results.cells.some(({ count, failures }) => count + failures.size > 0)) return;
  const others =
    results.otherRows > 0
      ? `, only ${formatCount(results.otherRows, 'row')} of other seeds, settings or methods`
      : '';
  const advice = 'Run the experiment first, or give the --results and --seed that it was run with.';
  throw new InputError(
    [`${folder} has no results of this experiment${others}. ${advice}`, ...describeDamage(results)].join(
      '\n',
    ),
  );
}

/**
 * Writes the report of the results stored so far: a page, its Markdown twin, figures and tables.
 * @param folders Where the results are, and where the report goes.
 */
export async function writeReport(
  experiment: Experiment,
  folders: { readonly results: string; readonly report: string },
  { width }: ReportOptions = {},
): Promise<Report> {
  const printWidth = width === undefined ? undefined : parseWidth(width);
  const results = await readResults(experiment, folders.results);
  refuseIfEmpty(results, folders.results);
  const content = await contentOf(new Study(experiment, results), printWidth);
  const { files, notices } = filesOf(content);
  replaceReport(folders.report, files);
  const page = join(folders.report, PAGE);
  return { page, summary: terminalSummary({ ...content, notices: [...content.notices, ...notices] }, page) };
}
