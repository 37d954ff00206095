import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { parseDuration } from '../../src/text/parse-duration.js';

test.each([
  ['90s', 90],
  ['500ms', 0.5],
  ['45min', 2700],
  ['1h30m', 5400],
  [' 1.5 Hours ', 5400],
  ['11 h 5 min', 39_900],
  ['1 day, 2 hours and 3 seconds', 93_603],
  ['.5d', 43_200],
  // The six formats of sbatch(1), in its order.
  ['30', 1800],
  ['1:30', 90],
  ['01:30:00', 5400],
  ['2-12', 216_000],
  ['2-12:30', 217_800],
  ['2-12:30:15', 217_815],
  ['UNLIMITED', Infinity],
])('%j is %d seconds', (text, seconds) => {
  expect(parseDuration(text)).toBe(seconds);
});

test.each(['', '0', '0:00', '-5m', 'soon', '5 months', '1h30', '1,5h', '1.2.3s', '1:2:3:4', '1e3s', 'h'])(
  '%j is refused rather than guessed',
  (text) => {
    expect(() => parseDuration(text)).toThrow(InputError);
  },
);
