import { expect, test } from 'vitest';
import { matchName, nearestName } from '../../src/text/nearest.js';
import { parseNumber } from '../../src/text/parse-number.js';

test.each([
  ['1_000_001', 1000001],
  ['1E6 + 1', 1000001],
  ['10**6+1', 1000001],
  ['10^-5', 1e-5],
  ['1e+05', 1e5],
  ['1e6-1', 999999],
  ['1-1/4', 0.75],
  ['1-0.25', 0.75],
  ['−.5', -0.5],
  ['-2^2', -4],
])('%s is %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each(['', '1,5', '2-10', '1-10', '1/0', '1e999', '0x10', '1__0', '1 000', 'NaN'])(
  '"%s" is no number',
  (text) => expect(parseNumber(text)).toBeUndefined(),
);

test('a name matches in any case, unless that is ambiguous', () => {
  expect(matchName('MIN_WINDOW', ['minWindow'])).toBe('minWindow');
  expect(matchName('Ab', ['ab', 'Ab'])).toBe('Ab');
  expect(matchName('AB', ['ab', 'Ab'])).toBeUndefined();
});

test('only a near name is suggested', () => {
  expect(nearestName('reps', ['seed', 'replicates'])).toBe('replicates');
  expect(nearestName('colour', ['seed', 'replicates'])).toBeUndefined();
});
