// Findings in words, for the terminal and as Markdown.
import { escapeMarkdown, markdownTable } from '../text/escape.js';
import { formatDuration, formatNumber } from '../text/numbers.js';
import { oneLine, terminalTable } from '../text/terminal.js';
import { aspects, type CheckResult, type Finding, verdictFails } from './finding.js';

function signed(value: number): string {
  return `${value > 0 ? '+' : ''}${formatNumber(value)}`;
}

function percent(share: number): string {
  // Tenths of a percent, unless that would show a change as none.
  const tenths = Math.round(1000 * share) / 10;
  return `${signed(tenths === 0 ? Number((100 * share).toPrecision(1)) : tenths)}%`;
}

/** Before, after, the change and its interval; empty where nothing was compared. */
function sizes({ aspect, before, after, change }: Finding): string[] {
  if (before === undefined || after === undefined || !change) return ['', '', '', ''];
  const amount = (value: number): string =>
    aspect === 'speed' ? formatDuration(value) : formatNumber(value, 4);
  const step = before === 0 ? signed : percent;
  return [amount(before), amount(after), step(change.value), `${step(change.low)} to ${step(change.high)}`];
}

const header = ['verdict', 'setting', 'method', 'measure', 'before', 'after', 'change', 'interval', 'basis'];

/** A finding under `header`. */
function rowOf(finding: Finding): string[] {
  const { verdict, aspect, setting = 'all', method = 'all', measure = aspect, detail } = finding;
  return [verdict, setting, method, measure, ...sizes(finding), detail];
}

/** Such as `d0 of qats at n=1001, m=2`. */
export function subjectOf({ aspect, setting, method, measure = aspect }: Finding): string {
  return `${measure}${method === undefined ? '' : ` of ${method}`}${setting === undefined ? '' : ` at ${setting}`}`;
}

/** A whole finding on one line. */
export function sentenceOf(finding: Finding): string {
  const [before, after, change, interval] = sizes(finding);
  const size = change && `${before} → ${after}, ${change} (${interval}); `;
  return `${finding.verdict}: ${subjectOf(finding)}: ${size}${finding.detail}`;
}

/** Whether a finding is what an unchanged version gives. Times always differ a little. */
function isRoutine({ verdict, aspect }: Finding): boolean {
  return verdict === 'identical' || (aspect === 'speed' && verdict === 'tolerated');
}

/** The notes, and for each aspect how many findings have each verdict. */
function overview({ findings, notes }: CheckResult): string[] {
  const tallies = aspects.flatMap((aspect) => {
    const own = findings.filter((finding) => finding.aspect === aspect);
    const counts = Object.keys(verdictFails)
      .map((verdict) => [own.filter((finding) => finding.verdict === verdict).length, verdict] as const)
      .filter(([count]) => count > 0);
    const changes = own
      .flatMap(({ change }) => (change && aspect === 'speed' ? [change.value] : []))
      .sort((a, b) => a - b);
    const range =
      changes.length > 1
        ? `; changes from ${percent(changes[0])} to ${percent(changes[changes.length - 1])}`
        : '';
    return own.length === 0
      ? []
      : [`${aspect}: ${counts.map((count) => count.join(' ')).join(', ')}${range}`];
  });
  return [...notes, ...tallies, ...advice(findings)];
}

function advice(findings: readonly Finding[]): string[] {
  const has = (isSpeed: boolean, ...verdicts: string[]): boolean =>
    findings.some(({ aspect, verdict }) => (aspect === 'speed') === isSpeed && verdicts.includes(verdict));
  return [
    has(false, 'undecided') && 'More replicates, in the baseline too, would settle what is undecided.',
    has(true, 'undecided') &&
      !has(true, 'regression') &&
      'A quieter machine would settle the times that are undecided.',
    has(true, 'undecided') &&
      has(true, 'regression') &&
      'Timing stopped at the first regression, which left the rest undecided.',
    has(false, 'regression', 'missing', 'changed', 'better', 'tolerated') &&
      'If the change in results is meant, check --update makes it the baseline.',
  ].filter((line) => line !== false);
}

function headline({ experiment, passed }: CheckResult): string {
  return `The check of ${experiment} ${passed ? 'passed' : 'failed'}.`;
}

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
