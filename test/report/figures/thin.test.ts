import { expect, it } from 'vitest';
import { axisFor, envelope, steps } from '../../../src/report/figures/series/thin.js';

const span = { start: 0, end: 1_000_000 };

it('keeps a segment of one position in a million', () => {
  const path = new Uint8Array(span.end).fill(1, 123_456, 123_457);
  expect(steps(path, [5, 7], span).corners).toEqual([
    [0.5, 5],
    [123_456.5, 7],
    [123_457.5, 5],
    [1_000_000.5, 5],
  ]);
});

it('averages a path that switches too often to be drawn', () => {
  const path = new Uint8Array(span.end).map((_, k) => Number(k % 4 === 0));
  expect(steps(path, [1, 2], span)).toEqual({
    corners: [
      [0.5, 1.25],
      [1_000_000.5, 1.25],
    ],
    averaged: true,
  });
});

it("gives each bin's range and quartiles, and nothing for one of gaps", () => {
  const values = new Float64Array(2500).map((_, k) => k % 5).fill(NaN, 5, 10);
  expect(envelope(values, { start: 0, end: 2500 }).slice(0, 2)).toEqual([
    [3, 0, 1, 3, 4],
    [8, NaN, NaN, NaN, NaN],
  ]);
});

it('holds a wild value near the rest, and keeps the digits in which those differ', () => {
  const { place, held } = axisFor(new Float64Array(100).map((_, k) => 1e6 + (k % 2)).fill(1e30, 99));
  expect([held, place(1e30), place(1e6 + 0.125), place(NaN)]).toEqual([1, 1e6 + 4, 1e6 + 0.125, NaN]);
});
