import { gzipSync } from 'node:zlib';
import { escapeHtml, jsonForScript } from '../../text/escape.js';
import { formatCount } from '../../text/numbers.js';
import { commandKey, type Content, type DrawnFigure, tableKey } from '../content.js';
import type { Picture } from '../render/svg.js';
import type { Tooltip } from '../render/tooltips.js';
import type { Table } from '../tables/table.js';
import { type ClaimLine, tallyVerdicts, verdictKey } from '../verdicts.js';
import { enableFiltering, enableSorting, enableTooltips, type PackedTooltips, unpack } from './browser.js';
import { style } from './style.js';

const script = `
Promise.all([...document.querySelectorAll('[data-packed]')].map(${unpack})).then(() => {
document.querySelectorAll('#tables table').forEach(${enableSorting});
document.querySelectorAll('#tables details table').forEach(${enableFiltering});
document.querySelectorAll('.picture').forEach(${enableTooltips});
});
`;

/** HTML longer than this is compressed, so that the page of a large study stays small enough to send. */
const LONGEST_UNPACKED = 12_000;

/** On a large screen a figure is shown larger than it is drawn, so that its text is as large as that of the tables. */
const ENLARGEMENT = 1.25;

function compressed(html: string, withoutScripts = ''): string {
  if (html.length <= LONGEST_UNPACKED) return html;
  return `<div data-packed="${gzipSync(html, { level: 9 }).toString('base64')}">${withoutScripts}</div>`;
}

/** Text in which no line ends within a formula such as `n = 10⁶ + 1`. */
function prose(content: string): string {
  return escapeHtml(content).replace(/ ([=≤≥+]) /g, '&nbsp;$1&nbsp;');
}

/** An element whose content is text. */
function text(tag: string, content: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ''}>${escapeHtml(content)}</${tag}>\n`;
}

/** The end tags of rows and cells are optional in HTML, and would be a third of the page. */
function table({ title, caption, header, rows }: Table): string {
  const cells = (tag: string, row: readonly string[]): string =>
    row.map((cell) => `<${tag}>${escapeHtml(cell)}`).join('');
  const lines = rows.map((row) => `<tr>${cells('td', row)}`);
  // A table that scrolls must take the focus, or the keyboard could not scroll it.
  const frame = `<div class="scroll" tabindex="0" role="group" aria-label="${escapeHtml(title)}">`;
  return `${caption && text('p', caption, 'quiet')}${frame}<table><thead><tr>${cells('th', header)}<tbody>${lines.join('')}</table></div>\n`;
}

/** A short table. On a phone its rows become lists, so each cell carries its column's heading. */
function proseTable({ header, rows }: Table): string {
  const lines = rows.map(
    ([name, ...cells]) =>
      `<tr><th scope="row">${prose(name)}${cells.map((cell, i) => `<td data-heading="${escapeHtml(header[i + 1])}">${prose(cell)}`).join('')}`,
  );
  return `<table class="prose"><thead><tr>${header.map((cell) => `<th>${escapeHtml(cell)}`).join('')}<tbody>${lines.join('')}</table>\n`;
}

function definitions(entries: readonly (readonly [string, string])[]): string {
  return `<dl>${entries.map(([term, meaning]) => text('dt', term) + `<dd>${prose(meaning)}</dd>`).join('')}</dl>\n`;
}

function claim({ heading, verdict, statement, paper, ours, details, cases }: ClaimLine): string {
  const value = (label: string, words: string): string =>
    `<span class="${label.toLowerCase()}"><i>${label}:</i> ${escapeHtml(words)}</span>`;
  const line =
    text('strong', verdict, 'verdict') +
    `<span class="statement">${prose(statement)}</span>\n` +
    (paper === null ? '' : value('Paper', paper)) +
    value('Ours', ours);
  return `${heading ? text('h3', heading) : ''}<details class="claim ${verdict}"><summary>${line}</summary><div>${definitions(Object.entries(details))}${cases ? table(cases) : ''}</div></details>\n`;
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

function picture({ svg, tooltips }: Picture, name: string, title: string, kind: 'wide' | 'narrow'): string {
  // Each SVG numbers its clips and gradients for itself, and here they share a document.
  const own = svg
    .replace(/( id="|="url\(#)(?=[^<>]*>)/g, (start) => `${start}${name}-${kind}-`)
    .replace('<svg ', () => `<svg role="img" tabindex="0" aria-label="${escapeHtml(title)}" `);
  const points = `<script type="application/json">${jsonForScript(pack(tooltips))}</script>`;
  // The wide picture shows without scripts too, and stands in for the narrow one then.
  return kind === 'wide'
    ? `<div class="picture wide" style="max-width: ${ENLARGEMENT * Number(/ width="(\d+)/.exec(svg)?.[1])}px">${own}${compressed(points)}</div>`
    : compressed(`<div class="picture narrow">${own}${points}</div>`);
}

function figure({ name, number, title, caption, picture: wide, narrow }: DrawnFigure): string {
  return `<figure id="figure-${name}">${picture(wide, name, title, 'wide')}${narrow ? picture(narrow, name, title, 'narrow') : ''}
<figcaption>${text('strong', `Figure ${number}. ${title}.`)}${escapeHtml(caption)}</figcaption></figure>\n`;
}

function sections(content: Content): Record<string, string> {
  const { findings, claims, furtherFigures, experiment } = content;
  const tally = claims.length > 0 ? [['Claims', `${tallyVerdicts(claims)}.`] as const] : [];
  return {
    Findings: [
      definitions([...findings.sentences, ...tally]),
      findings.byScenario ? proseTable(findings.byScenario) : '',
      findings.key && text('p', findings.key, 'quiet small'),
      ...content.mainFigures.map(figure),
      content.mainFigures.length > 0
        ? text(
            'p',
            'For the values, point at a curve, or tab to a figure and press the arrow keys.',
            'quiet small hint',
          )
        : '',
    ].join(''),
    ...(claims.length > 0 && {
      Claims: `<p>${text('strong', `${tallyVerdicts(claims)}.`)}${escapeHtml(verdictKey)} <span class="hint">Open a line for its formula and cases.</span></p>${claims.map(claim).join('')}`,
    }),
    ...(furtherFigures.length > 0 && { 'More figures': furtherFigures.map(figure).join('') }),
    Tables:
      text('p', content.overview.caption, 'quiet') +
      proseTable(content.overview) +
      text('p', tableKey) +
      text('p', 'A heading sorts its table.', 'quiet small hint') +
      content.tables.map(foldedTable).join(''),
    Experiment: `<details><summary>${escapeHtml(experiment.file)}</summary>${text('pre', `\n${experiment.source}`)}</details>`,
    Provenance: content.provenance.map((one) => text('h3', one.title) + table(one)).join(''),
    Reproduce: text('p', commandKey) + text('pre', content.command),
  };
}

/** The report as one file that needs no other, and no network.  */
export function htmlPage(content: Content): string {
  const parts = Object.entries(sections(content)).map(([title, html]) => ({
    id: title.toLowerCase().replace(' ', '-'),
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
<div id="marker" hidden></div><div id="tooltip" role="status" hidden></div>
<script>${script}</script>
</body>
</html>
`;
}
