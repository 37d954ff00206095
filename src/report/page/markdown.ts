import { escapeMarkdown, markdownCode, markdownTable } from '../../text/escape.js';
import { commandKey, type Content, type DrawnFigure, tableKey, tallyVerdicts } from '../content.js';
import type { Table } from '../tables/table.js';

/** A longer table is only linked, since viewers give up on a Markdown file of megabytes. */
const MOST_ROWS_INLINE = 40;

const paragraph = (text: string): string => `${escapeMarkdown(text)}\n`;
const heading = (level: number, text: string): string => `${'#'.repeat(level)} ${paragraph(text)}`;
const body = ({ caption, header, rows }: Table): string[] => [
  paragraph(caption),
  markdownTable(header, rows),
];

function links(stem: string, extensions: Record<string, string>): string {
  return `${Object.entries(extensions)
    .map(([label, extension]) => `[${label}](${stem}.${extension})`)
    .join(' · ')}\n`;
}

function tableLinks({ name }: Table): string {
  return links(`tables/${name}`, { Markdown: 'md', CSV: 'csv', LaTeX: 'tex' });
}

function figure({ name, title, caption }: DrawnFigure, index: number): string[] {
  return [
    heading(3, `Figure ${index + 1}. ${title}`),
    `![Figure ${index + 1}](figures/${name}.svg)\n`,
    paragraph(caption),
    links(`figures/${name}`, { PDF: 'pdf', SVG: 'svg', PNG: 'png', 'Vega-Lite': 'vl.json' }),
  ];
}

function table(one: Table, index: number): string[] {
  const shown = one.rows.length <= MOST_ROWS_INLINE ? body(one) : [paragraph(one.caption)];
  return [heading(3, `Table ${index + 1}. ${one.title}`), ...shown, tableLinks(one)];
}

/** One table as a file of its own. */
export function markdownTablePage(one: Table): string {
  return [heading(1, one.title), ...(one.data ? [paragraph(tableKey)] : []), ...body(one)].join('\n');
}

/** The report as Markdown, which links to the figures and the long tables beside it. */
export function markdownPage(content: Content): string {
  const { verdicts, overview, experiment } = content;
  return [
    heading(1, content.title),
    ...(content.description ? [paragraph(content.description)] : []),
    paragraph(`${content.size}.`),
    ...content.notices.map((notice) => `> ${paragraph(notice)}`),
    ...(verdicts
      ? [heading(2, 'Verdicts'), `**${tallyVerdicts(verdicts)}.**\n`, ...body(verdicts), tableLinks(verdicts)]
      : []),
    heading(2, overview.title),
    ...body(overview),
    heading(2, 'Figures'),
    ...content.figures.flatMap(figure),
    heading(2, 'Tables'),
    paragraph(tableKey),
    ...content.tables.flatMap(table),
    heading(2, 'Experiment'),
    paragraph(experiment.file),
    markdownCode(experiment.source, 'yaml'),
    heading(2, 'Provenance'),
    ...content.provenance.flatMap((one) => [heading(3, one.title), ...body(one)]),
    heading(2, 'Reproduce'),
    paragraph(commandKey),
    markdownCode(content.command, 'sh'),
  ].join('\n');
}
