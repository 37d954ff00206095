// Findings in words, which the three formats share. Escaping is left to each format.
import { formatDuration, formatNumber } from '../../text/numbers.js';
import { aspects, type CheckResult, type Finding, verdictFails } from '../finding.js';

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

export const header = [
  'verdict',
  'setting',
  'method',
  'measure',
  'before',
  'after',
  'change',
  'interval',
  'basis',
];

/** A finding under `header`. */
export function rowOf(finding: Finding): string[] {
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
export function isRoutine({ verdict, aspect }: Finding): boolean {
  return verdict === 'identical' || (aspect === 'speed' && verdict === 'tolerated');
}

/** The notes, and for each aspect how many findings have each verdict. */
export function overview({ findings, notes }: CheckResult): string[] {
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

export function headline({ experiment, passed }: CheckResult): string {
  return `The check of ${experiment} ${passed ? 'passed' : 'failed'}.`;
}
