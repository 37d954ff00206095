import { oneLine, terminalTable } from '../text/terminal.js';
import { type Content, tallyVerdicts } from './content.js';

/** The few lines that `run` and `report` print. */
export function terminalSummary({ title, size, overview, verdicts, notices }: Content, page: string): string {
  const lines = (...texts: string[]): string => texts.map(oneLine).join('\n');
  return [
    lines(`${title}: ${size}`, overview.caption, ''),
    terminalTable([overview.header, ...overview.rows]),
    lines(...notices, ...(verdicts ? [`Claims: ${tallyVerdicts(verdicts)}.`] : []), `Report: ${page}`),
  ].join('\n');
}
