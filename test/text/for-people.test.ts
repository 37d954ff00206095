import { expect, it } from 'vitest';
import { compareNames } from '../../src/text/nearest.js';
import { toCsv } from '../../src/text/csv.js';
import { terminalTable } from '../../src/text/terminal.js';
import { formatBytes, formatCount, formatDuration } from '../../src/text/numbers.js';

it('writes CSV in which text is never a formula and numbers are never text', () => {
  const row = ['=1+1', '@a', '-x', 'a;b', 'say "x"', -1.5e-7, -Infinity, NaN, null];
  expect(toCsv([row])).toBe(`'=1+1,'@a,'-x,"a;b","say ""x""",-1.5e-7,-Inf,,\n`);
});

it('rounds a quantity before it picks the unit', () => {
  const times = [48.24e-6, 0.9996e-3, 0.9996, 59.97, 3599.6, 39_900].map(formatDuration);
  expect(times).toEqual(['48.2 µs', '1 ms', '1 s', '1 min 0 s', '1 h 0 min', '11 h 5 min']);
  expect([12, 999_600, 470e6].map(formatBytes)).toEqual(['12 B', '1 MB', '470 MB']);
  expect([formatCount(1, 'row'), formatCount(9_120_000, 'row')]).toEqual(['1 row', '9,120,000 rows']);
});

it('aligns a table and keeps control characters from the terminal', () => {
  const rows = [
    ['method', 'rows'],
    ['a\x1b[2J\nb', '7'],
  ];
  expect(terminalTable(rows)).toBe('method   rows\na [2J b     7\n');
});

it('sorts the numbers in names by size', () => {
  const names = ['a', 'k-2', 'k-10', 'k-10b', 'step-0.25', 'step-0.5', 'step-0.75', 'step-2', 'step-10.5'];
  expect(names.toReversed().sort(compareNames)).toEqual(names);
});
