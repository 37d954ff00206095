// What a report says, apart from the format that says it.
import { basename } from 'node:path';
import { exceptionTable, verdictTable } from './tables/claims.js';
import type { Drawing } from './figures/figure.js';
import { figuresOf } from './figures/index.js';
import { describeSize, notices, reproducingCommand } from './notices.js';
import { POINTS_PER_PIXEL, renderPdf } from './render/pdf.js';
import { figureFiles } from './render/write-figure.js';
import { type Picture, renderSvg } from './render/svg.js';
import type { Study } from './study.js';
import { overviewTable } from './tables/overview.js';
import { incompleteTable, methodsTable, runsTable } from './tables/provenance.js';
import { quantileTable } from './tables/quantiles.js';
import type { Table } from './tables/table.js';
import { topics } from './tables/topics.js';

export interface DrawnFigure extends Omit<Drawing, 'spec'>, Picture {
  readonly name: string;
  readonly files: Promise<Record<string, string | Uint8Array>>;
}

export interface Content {
  readonly title: string;
  readonly description: string | null;
  readonly size: string;
  readonly notices: readonly string[];
  /** Its first column is the verdict. Undefined if the experiment declares no claims. */
  readonly verdicts: Table | undefined;
  readonly overview: Table;
  readonly figures: readonly DrawnFigure[];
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
export const commandKey = 'This command gives the same values on any machine, times aside:';

/** The tables that are written as files too. */
export function tablesOf({ verdicts, tables }: Content): Table[] {
  return verdicts ? [verdicts, ...tables] : [...tables];
}

/** How many claims have each verdict, such as `12 hold, 1 fails, 0 undecided`. */
export function tallyVerdicts({ rows }: Table): string {
  const [holds, fails, undecided] = ['holds', 'fails', 'undecided'].map(
    (verdict) => rows.filter((row) => row[0] === verdict).length,
  );
  return `${holds} hold${holds === 1 ? 's' : ''}, ${fails} fail${fails === 1 ? 's' : ''}, ${undecided} undecided`;
}

/** In pixels: the width of a figure on the page, and on a phone. */
const USUAL_WIDTH = 860;

async function drawFigure(
  name: string,
  drawing: Drawing,
  printWidth: number | undefined,
): Promise<DrawnFigure> {
  const spec = drawing.spec(printWidth ? Math.floor(printWidth / POINTS_PER_PIXEL) : USUAL_WIDTH);
  const picture = await renderSvg(spec);
  const files = Promise.all([figureFiles(spec, picture.svg), renderPdf(picture.svg, printWidth)]);
  return { name, ...drawing, ...picture, files: files.then(([others, pdf]) => ({ ...others, '.pdf': pdf })) };
}

/** @param printWidth The figures' width in points, if they are laid out for print. */
export async function contentOf(study: Study, printWidth?: number): Promise<Content> {
  const { name, description, path, source } = study.experiment;
  const drawn: DrawnFigure[] = [];
  for (const figure of figuresOf(study.experiment)) {
    const drawing = figure.draw(study);
    if (drawing) drawn.push(await drawFigure(figure.name, drawing, printWidth));
  }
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
    verdicts: judgements.length > 0 ? verdictTable(judgements) : undefined,
    overview: overviewTable(study),
    figures: drawn,
    tables: tables.flatMap((table) => (table?.rows.length ? table : [])),
    provenance: [methodsTable(study), runsTable(study)],
    experiment: { file: basename(path), source },
    command: reproducingCommand(study),
  };
}
