import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { conclude, type Finding } from '../../src/gate/finding.js';
import { toJunit } from '../../src/gate/junit.js';
import { toMarkdown, toTerminal } from '../../src/gate/output.js';

const odd = '<b>x</b> | "=1+1" & [a](b)';
const slower: Finding = {
  aspect: 'speed',
  setting: 'n=10',
  method: odd,
  measure: 'seconds',
  verdict: 'regression',
  before: 0.002,
  after: 0.0025,
  change: { value: 0.25, low: 0.181, high: 0.3 },
  detail: '6 rounds',
};
const result = conclude(
  'mine',
  [
    { ...slower, method: 'steady', verdict: 'tolerated' },
    { ...slower, method: 'unsure', verdict: 'undecided' },
    slower,
    { aspect: 'accuracy', method: 'thrower', verdict: 'error', detail: 'a\x1b[2J\0b\n::error::c ]]> \ud800' },
    { aspect: 'accuracy', method: 'gone', verdict: 'missing', detail: 'in the baseline' },
  ],
  ['speed'],
  ['A note.'],
);

it('the terminal names setting, method, measure and size, and passes on no control character', () => {
  const text = toTerminal(result);
  expect(text).toContain(
    `regression: seconds of ${odd} at n=10: 2 ms → 2.5 ms, +25% (+18.1% to +30%); 6 rounds\n`,
  );
  expect(text).toMatch(/^undecided +n=10 +unsure/m);
  expect(text).toMatch(/The check of mine failed\.\n$/);
  expect(text.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  expect(text).not.toMatch(/^::/m);
});

it('Markdown keeps every row at nine cells, and a name from becoming markup', () => {
  const text = toMarkdown(result);
  const rows = text.split('\n').filter((line) => line.startsWith('|'));
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length - 2)).toEqual(Array(9).fill(9));
  expect(text).toContain('\\<b\\>x\\</b\\> \\| "=1+1" \\& [a]\\(b)');
  expect(text.indexOf('steady')).toBeGreaterThan(text.indexOf('<details>'));
});

it('a summary of many findings stays below what GitHub takes, and says what it left out', () => {
  const text = toMarkdown(conclude('mine', Array(20_000).fill(slower), [], []));
  expect(Buffer.byteLength(text)).toBeLessThan(2 ** 20);
  expect(text).toContain('And 19500 more');
});

it('JUnit is well-formed XML whose totals agree with its cases', () => {
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(toJunit(result)).close();
  const named = (name: string) => tags.filter(({ tag }) => tag === name);
  expect(named('testsuites')).toMatchObject([{ tests: '5', failures: '2', errors: '1' }]);
  expect(named('testsuite')).toMatchObject([
    { name: 'mine.accuracy', tests: '2', failures: '1', errors: '1', skipped: '0' },
    { name: 'mine.speed', tests: '3', failures: '1', errors: '0', skipped: '1' },
  ]);
  expect(['testcase', 'failure', 'error', 'skipped'].map((tag) => named(tag).length)).toEqual([5, 2, 1, 1]);
  expect(named('testcase')[2].name).toBe(`seconds of ${odd} at n=10`);
});
