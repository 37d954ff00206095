// What a report says, apart from the format that says it.
import { basename } from 'node:path';
import type { Drawing } from './figures/figure.js';
import { figuresOf } from './figures/index.js';
import { type Findings, findingsOf } from './findings/index.js';
import { describeSize, notices, reproducingCommand } from './notices.js';
import { POINTS_PER_PIXEL, renderPdf } from './render/pdf.js';
import { type Picture, renderSvg } from './render/svg.js';
import { figureFiles } from './render/write-figure.js';
import type { Study } from './study.js';
import { overviewTable } from './tables/overview.js';
import { departuresTable, incompleteTable, methodsTable, runsTable } from './tables/provenance.js';
import { quantileTable } from './tables/quantiles.js';
import type { Table } from './tables/table.js';
import { topics } from './tables/topics.js';
import { type ClaimLine, claimLines, exceptionTable, verdictTable } from './verdicts.js';

export interface DrawnFigure extends Omit<Drawing, 'spec'> {
  readonly name: string;
  /** Counted from 1. */
  readonly number: number;
  readonly picture: Picture;
  /** The same for a phone, if `picture` is too wide for one. */
  readonly narrow: Picture | undefined;
  /** By extension. */
  readonly files: Readonly<Record<string, string | Uint8Array>>;
}

export interface Content {
  readonly title: string;
  readonly description: string | null;
  readonly size: string;
  readonly notices: readonly string[];
  readonly findings: Findings;
  /** The file's own figures, or else the first two. */
  readonly mainFigures: readonly DrawnFigure[];
  readonly claims: readonly ClaimLine[];
  readonly furtherFigures: readonly DrawnFigure[];
  readonly overview: Table;
  /** The claims as a table; undefined if there are none. */
  readonly verdicts: Table | undefined;
  readonly tables: readonly Table[];
  readonly provenance: readonly Table[];
  readonly experiment: { readonly file: string; readonly source: string };
  readonly command: string;
}

/** How to read the tables of quantiles. */
export const tableKey =
  'Each quantile has a distribution-free 95% interval, between two order statistics; a dash marks an end that too few ' +
  'replicates cannot bound. Each mean has its Monte-Carlo standard error.';

/** What the reproducing command promises. */
export const commandKey =
  'This command makes these rows, and any that are missing. Times aside, they are the same on any machine:';

/** In pixels: the width of a figure on the page, and on a phone. */
const USUAL_WIDTH = 860;
const PHONE_WIDTH = 350;

async function drawFigures(study: Study, printWidth: number | undefined): Promise<DrawnFigure[]> {
  const width = printWidth ? Math.floor(printWidth / POINTS_PER_PIXEL) : USUAL_WIDTH;
  const drawings = figuresOf(study.experiment).flatMap((figure) => {
    const drawing = figure.draw(study);
    return drawing ? { name: figure.name, ...drawing } : [];
  });
  // All at once, so that this thread goes on while another draws the PNGs.
  return Promise.all(
    drawings.map(async ({ spec: specAt, ...about }, i) => {
      const spec = specAt(width);
      const picture = await renderSvg(spec);
      const [files, pdf, narrow] = await Promise.all([
        figureFiles(spec, picture.svg),
        renderPdf(picture.svg, printWidth),
        width > 1.25 * PHONE_WIDTH ? renderSvg(specAt(PHONE_WIDTH)) : undefined,
      ]);
      return { ...about, number: i + 1, picture, narrow, files: { ...files, '.pdf': pdf } };
    }),
  );
}

/** @param printWidth The figures' width in points, if they are laid out for print. */
export async function contentOf(study: Study, printWidth?: number): Promise<Content> {
  const { name, description, path, source, figures: declared = [] } = study.experiment;
  const figures = await drawFigures(study, printWidth);
  const main = figures.filter((figure) => declared.some((own) => own.name === figure.name)).length || 2;
  const judgements = study.judgeClaims();
  const tables = [
    incompleteTable(study),
    ...topics(study).map((topic) => quantileTable(study, topic)),
    exceptionTable(judgements),
  ];
  return {
    title: name,
    description,
    size: describeSize(study),
    notices: notices(study),
    findings: findingsOf(study),
    mainFigures: figures.slice(0, main),
    claims: claimLines(judgements, study),
    furtherFigures: figures.slice(main),
    overview: overviewTable(study),
    verdicts: judgements.length > 0 ? verdictTable(judgements, study) : undefined,
    tables: tables.flatMap((table) => (table?.rows.length ? table : [])),
    provenance: [methodsTable(study), departuresTable(study) ?? [], runsTable(study)].flat(),
    experiment: { file: basename(path), source },
    command: reproducingCommand(study),
  };
}
