import { escapeMarkdown } from './escape.js';

/** A Markdown table. Every cell is escaped. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `|${cells.map(escapeMarkdown).join('|')}|\n`;
  return line(header) + line(header.map(() => '---')) + rows.map(line).join('');
}

/** A fenced block that no run of backticks in `code` can close. */
export function markdownCode(code: string, language = ''): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${code.trimEnd()}\n${fence}\n`;
}
