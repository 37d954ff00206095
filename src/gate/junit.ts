import { escapeHtml } from '../text/escape.js';
import { oneLine } from '../text/terminal.js';
import { aspects, type CheckResult, type Finding, verdictFails } from './finding.js';
import { sentenceOf, subjectOf } from './output.js';

/** XML has no way to write a control character, half a surrogate pair, U+FFFE or U+FFFF. */
function escapeXml(text: string): string {
  return escapeHtml(oneLine(text).replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD'));
}

function outcomeOf({ verdict }: Finding): 'error' | 'failure' | 'skipped' | 'passed' {
  if (verdictFails[verdict]) return verdict === 'error' ? 'error' : 'failure';
  return verdict === 'skipped' || verdict === 'undecided' ? 'skipped' : 'passed';
}

function totals(name: string, findings: readonly Finding[]): string {
  const count = (outcome: string): number =>
    findings.filter((finding) => outcomeOf(finding) === outcome).length;
  return `name="${escapeXml(name)}" tests="${findings.length}" failures="${count('failure')}" errors="${count('error')}"`;
}

function testCase(suite: string, finding: Finding): string {
  const outcome = outcomeOf(finding);
  const text = escapeXml(sentenceOf(finding));
  // Some viewers show only the message, and others only the content.
  const content = {
    error: `<error type="error" message="${text}">${text}</error>`,
    failure: `<failure type="${finding.verdict}" message="${text}">${text}</failure>`,
    skipped: `<skipped/><system-out>${text}</system-out>`,
    passed: `<system-out>${text}</system-out>`,
  }[outcome];
  return `    <testcase classname="${escapeXml(suite)}" name="${escapeXml(subjectOf(finding))}">${content}</testcase>\n`;
}

/** JUnit XML: a suite for each aspect, and a test case for each finding. */
export function toJunit({ experiment, findings }: CheckResult): string {
  const suites = aspects.map((aspect) => {
    const own = findings.filter((finding) => finding.aspect === aspect);
    if (own.length === 0) return '';
    const name = `${experiment}.${aspect}`;
    const skipped = own.filter((finding) => outcomeOf(finding) === 'skipped').length;
    const cases = own.map((finding) => testCase(name, finding)).join('');
    return `  <testsuite ${totals(name, own)} skipped="${skipped}">\n${cases}  </testsuite>\n`;
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals(experiment, findings)}>\n${suites.join('')}</testsuites>\n`;
}
