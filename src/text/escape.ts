// Keeps a user's text from being read as markup or as code.

/** One word for a POSIX shell, which stays text whatever it holds. */
export function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Text that stays text in HTML, between tags or in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON that cannot end the `<script>` element that holds it. */
export function jsonForScript(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

/** Text that stays text, on one line, in a Markdown paragraph or table cell. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_<>|~&$]|(?<=\])[(:]|^#/g, '\\$&').replace(/\s*[\r\n]\s*/g, ' ');
}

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
