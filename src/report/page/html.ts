import { gzipSync } from 'node:zlib';
import { escapeHtml, jsonForScript } from '../../text/escape.js';
import { formatCount } from '../../text/numbers.js';
import { commandKey, type Content, type DrawnFigure, tableKey, tallyVerdicts } from '../content.js';
import type { Tooltip } from '../render/tooltips.js';
import type { Table } from '../tables/table.js';
import { enableFiltering, enableSorting, enableTooltips, type PackedTooltips, unpack } from './browser.js';
import { style } from './style.js';

const script = `
Promise.all([...document.querySelectorAll('[data-packed]')].map(${unpack})).then(() => {
document.querySelectorAll('table').forEach(${enableSorting});
document.querySelectorAll('details table, #verdicts table').forEach(${enableFiltering});
document.querySelectorAll('figure').forEach(${enableTooltips});
});
`;

/** HTML longer than this is compressed, so that the page of a large study stays small enough to send. */
const LONGEST_UNPACKED = 12_000;

function compressed(html: string, withoutScripts = ''): string {
  if (html.length <= LONGEST_UNPACKED) return html;
  return `<div data-packed="${gzipSync(html, { level: 9 }).toString('base64')}">${withoutScripts}</div>`;
}

/** An element whose content is text. */
function text(tag: string, content: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ''}>${escapeHtml(content)}</${tag}>\n`;
}

/** The end tags of rows and cells are optional in HTML, and would be a third of the page. */
function table({ caption, header, rows }: Table, classOf?: (row: readonly string[]) => string): string {
  const cells = (tag: string, row: readonly string[]): string =>
    row.map((cell) => `<${tag}>${escapeHtml(cell)}`).join('');
  const lines = rows.map(
    (row) => `<tr${classOf ? ` class="${escapeHtml(classOf(row))}"` : ''}>${cells('td', row)}`,
  );
  return `${text('p', caption, 'quiet')}<div class="scroll"><table><thead><tr>${cells('th', header)}<tbody>${lines.join('')}</table></div>\n`;
}

function foldedTable(one: Table, index: number): string {
  const title = `${escapeHtml(`Table ${index + 1}. ${one.title}`)} <span>${formatCount(one.rows.length, 'row')}</span>`;
  return `<details id="table-${escapeHtml(one.name)}"${index === 0 ? ' open' : ''}><summary>${title}</summary>${compressed(table(one), 'A table this long shows only where scripts may run.')}</details>\n`;
}

function pack(tooltips: readonly Tooltip[]): PackedTooltips {
  const indices = new Map<string, number>();
  const indexOf = (value: string): number => indices.get(value) ?? indices.set(value, indices.size).size - 1;
  const points = tooltips.map(({ x, y, fields }) => [
    x,
    y,
    ...[Object.keys(fields).join('\n'), ...Object.values(fields)].map(indexOf),
  ]);
  return { texts: [...indices.keys()], points };
}

function figure({ name, title, caption, svg, tooltips }: DrawnFigure, index: number): string {
  // Each SVG numbers its clips and gradients for itself, and here they share a document.
  const picture = svg
    .replace(/( id="|="url\(#)(?=[^<>]*>)/g, (start) => `${start}${name}-`)
    .replace('<svg ', () => `<svg role="img" aria-label="${escapeHtml(title)}" `);
  return `<figure id="figure-${name}">${picture}
<figcaption>${text('strong', `Figure ${index + 1}. ${title}.`)}${escapeHtml(caption)}</figcaption>
${compressed(`<script type="application/json">${jsonForScript(pack(tooltips))}</script>`)}</figure>\n`;
}

function sections(content: Content): Record<string, string> {
  const { verdicts, experiment } = content;
  return {
    ...(verdicts && {
      Verdicts: `<p>${text('strong', `${tallyVerdicts(verdicts)}.`)}</p>${table(verdicts, (row) => row[0])}`,
    }),
    Overview: table(content.overview),
    Figures: text('p', 'Point at a curve to see its values.', 'quiet') + content.figures.map(figure).join(''),
    Tables: text('p', `${tableKey} Click a heading to sort.`) + content.tables.map(foldedTable).join(''),
    Experiment: text('p', experiment.file, 'quiet') + text('pre', `\n${experiment.source}`),
    Provenance: content.provenance.map((one) => text('h3', one.title) + table(one)).join(''),
    Reproduce: text('p', commandKey) + text('pre', content.command),
  };
}

/** The report as one file that needs no other, and no network.  */
export function htmlPage(content: Content): string {
  const parts = Object.entries(sections(content)).map(([title, html]) => ({
    id: title.toLowerCase(),
    title,
    html,
  }));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
${text('title', `${content.title} · qats-lab report`)}<style>${style}</style>
</head>
<body>
<header>
${text('h1', content.title)}${content.description ? text('p', content.description) : ''}${text('p', `${content.size}.`, 'quiet')}
<nav>${parts.map(({ id, title }) => `<a href="#${id}">${title}</a>`).join('')}</nav>
${content.notices.map((notice) => text('p', notice, 'notice')).join('')}</header>
<main>
${parts.map(({ id, title, html }) => `<section id="${id}"><h2>${title}</h2>\n${html}</section>`).join('\n')}
</main>
<div id="marker" hidden></div><div id="tooltip" role="tooltip" hidden></div>
<script>${script}</script>
</body>
</html>
`;
}
