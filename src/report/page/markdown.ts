import { escapeMarkdown, markdownCode, markdownTable } from '../../text/escape.js';
import { commandKey, type Content, type DrawnFigure, tableKey } from '../content.js';
import type { Table } from '../tables/table.js';
import { type ClaimLine, tallyVerdicts, verdictKey } from '../verdicts.js';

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

function figure({ name, number, title, caption }: DrawnFigure): string[] {
  return [
    heading(3, `Figure ${number}. ${title}`),
    `![Figure ${number}](figures/${name}.svg)\n`,
    paragraph(caption),
    links(`figures/${name}`, { PDF: 'pdf', SVG: 'svg', PNG: 'png', 'Vega-Lite': 'vl.json' }),
  ];
}

function table(one: Table, index: number): string[] {
  const shown = one.rows.length <= MOST_ROWS_INLINE ? body(one) : [paragraph(one.caption)];
  return [heading(3, `Table ${index + 1}. ${one.title}`), ...shown, tableLinks(one)];
}

function claim({ heading: group, verdict, statement, paper, ours }: ClaimLine): string {
  const values = `${paper === null ? '' : `Paper: ${paper}. `}Ours: ${ours}.`;
  return `${group ? `\n${heading(3, group)}\n` : ''}- **${verdict}** ${paragraph(`${statement.replace(/\.$/, '')}. ${values}`)}`;
}

/** One table as a file of its own. */
export function markdownTablePage(one: Table): string {
  return [heading(1, one.title), ...(one.data ? [paragraph(tableKey)] : []), ...body(one)].join('\n');
}

/** The report as Markdown, which links to the figures and the long tables beside it. */
export function markdownPage(content: Content): string {
  const { findings, claims, verdicts, overview, furtherFigures, experiment } = content;
  return [
    heading(1, content.title),
    ...(content.description ? [paragraph(content.description)] : []),
    paragraph(`${content.size}.`),
    ...content.notices.map((notice) => `> ${paragraph(notice)}`),
    heading(2, 'Findings'),
    findings.sentences.map(([topic, text]) => `- **${escapeMarkdown(topic)}.** ${paragraph(text)}`).join(''),
    ...(findings.byScenario ? [markdownTable(findings.byScenario.header, findings.byScenario.rows)] : []),
    ...(findings.key ? [paragraph(findings.key)] : []),
    ...content.mainFigures.flatMap(figure),
    ...(verdicts
      ? [
          heading(2, 'Claims'),
          `**${tallyVerdicts(claims)}.** ${paragraph(verdictKey)}`,
          claims.map(claim).join('').trimStart(),
          tableLinks(verdicts),
        ]
      : []),
    ...(furtherFigures.length > 0 ? [heading(2, 'More figures'), ...furtherFigures.flatMap(figure)] : []),
    heading(2, 'Tables'),
    ...body(overview),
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
