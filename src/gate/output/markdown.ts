import { escapeMarkdown, markdownTable } from '../../text/escape.js';
import { oneLine } from '../../text/terminal.js';
import type { CheckResult, Finding } from '../finding.js';
import { header, headline, isRoutine, overview, rowOf } from './wording.js';

/** GitHub drops a job summary above 1 MiB, and nobody reads that far. */
const MOST_ROWS = 500;

function table(findings: readonly Finding[]): string {
  const rows = findings.slice(0, MOST_ROWS).map((finding) => rowOf(finding).map(oneLine));
  const rest = findings.length - rows.length;
  return markdownTable(header, rows) + (rest > 0 ? `\nAnd ${rest} more, none of them graver.\n` : '');
}

/** A job summary: the outcome, what changed, and folded away, the times that stayed within the threshold. */
export function toMarkdown(result: CheckResult): string {
  const notable = result.findings.filter((finding) => !isRoutine(finding));
  const times = result.findings.filter((finding) => isRoutine(finding) && finding.aspect === 'speed');
  return [
    `## ${escapeMarkdown(headline(result))}\n`,
    overview(result)
      .map((line) => `- ${escapeMarkdown(line)}\n`)
      .join(''),
    notable.length > 0 ? table(notable) : '',
    times.length > 0
      ? `<details><summary>Times within the threshold</summary>\n\n${table(times)}\n</details>\n`
      : '',
  ]
    .filter((block) => block !== '')
    .join('\n');
}
