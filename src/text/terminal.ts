/** Text on one line, without the control characters that a terminal would act on. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ').trim();
}

/** A table for the terminal. Its first row is the header. Columns whose cells begin with a digit align right. */
export function terminalTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(oneLine));
  const columns = cells[0].map((_, column) => {
    const width = cells.reduce((most, row) => Math.max(most, row[column].length), 0);
    const isNumeric = cells.slice(1).every((row) => /^([-−+]?\d|[-–]?$)/.test(row[column]));
    return (text: string): string => (isNumeric ? text.padStart(width) : text.padEnd(width));
  });
  return cells
    .map(
      (row) =>
        `${row
          .map((text, column) => columns[column](text))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
