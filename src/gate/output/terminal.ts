import { oneLine, terminalTable } from '../../text/terminal.js';
import { type CheckResult, verdictFails } from '../finding.js';
import { header, headline, isRoutine, overview, rowOf, sentenceOf } from './wording.js';

/** What changed as a table, and then, where a log is read first, each failure in words and the outcome. */
export function toTerminal(result: CheckResult): string {
  const notable = result.findings.filter((finding) => !isRoutine(finding));
  const inTable = notable.filter(({ change, verdict }) => change && !verdictFails[verdict]);
  const inWords = notable.filter((finding) => !inTable.includes(finding)).toReversed();
  const lines = (texts: string[]): string => texts.map((text) => `${oneLine(text)}\n`).join('');
  return [
    inTable.length > 0 ? terminalTable([header, ...inTable.map(rowOf)]) : '',
    lines(inWords.map(sentenceOf)),
    lines([...overview(result), headline(result)]),
  ]
    .filter((block) => block !== '')
    .join('\n');
}
