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

const latexCommands: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  σ: '$\\sigma$',
  ν: '$\\nu$',
  '₀': '$_0$',
  '₁': '$_1$',
  '₂': '$_2$',
  '−': '$-$',
  '±': '$\\pm$',
  '–': '--',
};

/** Text that stays text in LaTeX. The Greek letters and subscripts of our own labels become mathematics. */
export function escapeLatex(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[&%$#_{}\\~^<>|σν₀₁₂−±–]/g, (character) => latexCommands[character] ?? `\\${character}`)
    .replace(/^[[*]/, '{$&}'); // At the start of a row, either would be read as an argument of the `\\` before it.
}
