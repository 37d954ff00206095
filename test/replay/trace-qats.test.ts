import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { qatsOptions } from '../../src/decoders/qats/options.js';
import { logProbability } from '../../src/hmm/likelihood.js';
import { createModel } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';
import type { Segment } from '../../src/hmm/path.js';
import { globalMaxima, localMaxima } from '../../src/replay/maps.js';
import { mapsOf, noiselessMaps, searchOf, stagesOf, traceQats } from '../../src/replay/trace-qats.js';
import { overlookedSegment, zoomFor } from '../../src/replay/focus.js';
import { createStream } from '../../src/simulate/stream.js';

const changes = [9, 20, 26, 45];
const length = 60;
const truth = new Uint8Array(length).map((_, k) => changes.filter((change) => change <= k).length % 2);
const random = createStream('trace');
const observations = Float64Array.from(truth, (state) => state + 1 + 0.4 * random.normal());
const pathOf = (intervals: readonly Segment[]) =>
  Uint8Array.from(intervals.flatMap(({ start, end, state }) => Array(end - start).fill(state)));

describe('a trace', () => {
  const model = createModel(paperModel({ m: 3, p: 0.07, sigma: 0.4 }));
  const trace = traceQats({ model, observations }, qatsOptions.parse({}));
  const [{ scores, turns }, stages] = [trace, stagesOf(trace)];

  it("covers the series at every stage, and ends in the decoder's path", () => {
    expect(stages.map(({ intervals }) => pathOf(intervals).length)).toEqual(stages.map(() => length));
    expect(pathOf(stages[stages.length - 1].intervals)).toEqual(decode(model, observations));
  });

  it('maps the gain of the best path with given change points', () => {
    const score = (cuts: number[], states: number[]): number =>
      logProbability(
        model,
        observations,
        truth.map((_, k) => states[cuts.filter((cut) => cut <= k).length]),
      );
    const all = [0, 1, 2];
    const constant = Math.max(...all.map((i) => score([], [i])));
    const triples = all
      .flatMap((i) => all.flatMap((j) => all.map((l) => [i, j, l])))
      .filter(([i, j, l]) => i !== j && j !== l);
    const gain = (cuts: number[]): number =>
      Math.max(...triples.map((states) => score(cuts, states))) - constant;

    const maps = mapsOf(scores, turns[0], truth);
    expect(maps.changes).toEqual(changes);
    expect(maps.two[30]).toBeCloseTo(gain([30]), 9);
    expect(maps.three[7 * length + 41]).toBeCloseTo(gain([7, 41]), 9);
    expect(logProbability(model, observations, pathOf(stages[0].intervals)) - constant).toBeCloseTo(
      gain([...turns[0].cuts]),
      9,
    );
    expect(gain(globalMaxima(maps)[1])).toBeCloseTo(Math.max(...maps.three.filter(Number.isFinite)), 9);
  });
});

it('finds the local maxima without noise where the theorem of section 3.1 puts them', () => {
  const model = createModel(paperModel({ m: 2, p: 0.07, sigma: 0.4 }));
  const maxima = localMaxima(noiselessMaps({ model, observations }, truth));
  const places = [1, ...changes, length - 1];
  const astray = maxima.filter(
    (point) => point[1] !== point[0] + 1 && !point.every((k) => places.includes(k)),
  );
  expect(astray).toEqual([]);
  expect(changes.filter((change) => maxima.some((point) => point.includes(change)))).toEqual(changes);
});

it('zooms in on the longest error', () => {
  const flat = new Uint8Array(10_000);
  expect(zoomFor(flat, [flat.slice().fill(1, 10, 20).fill(1, 5000, 5400)])).toEqual({
    start: 4800,
    end: 5600,
  });
  expect(zoomFor(flat, [flat.slice().fill(1, 9990)])).toEqual({ start: 9700, end: 10_000 });
});

it('looks first at the errors that a rival avoids', () => {
  const flat = new Uint8Array(10_000);
  const actual = flat.slice().fill(1, 1000, 1400).fill(1, 3000, 3020).fill(1, 6000, 7000);
  const path = flat.slice().fill(1, 6450, 7000);
  const rival = path.slice().fill(1, 3000, 3020);
  // The last segment costs the most positions, but the path has found it.
  expect(overlookedSegment(actual, path, [])).toMatchObject({ start: 1000 });
  expect(overlookedSegment(actual, path, [rival])).toMatchObject({ start: 3000 });
  expect(overlookedSegment(actual, actual, [rival])).toBeUndefined();
  expect(zoomFor(actual, [path], rival)).toEqual({ start: 2860, end: 3160 });
});

it('maps the part of a long window in which QATS overlooked a burst, with the gain that it missed', () => {
  const model = createModel(paperModel({ m: 2, p: 1e-4, sigma: 0.3 }));
  const actual = new Uint8Array(30_000).fill(1, 0, 9000).fill(1, 21_234, 21_244);
  const y = Float64Array.from(actual, (state) => state + 1);
  const path = decode(model, y);
  const overlooked = overlookedSegment(actual, path, []);
  expect(overlooked).toEqual({ start: 21_234, end: 21_244, state: 1 });

  const { window, maps, found } = searchOf(
    traceQats({ model, observations: y }, qatsOptions.parse({})),
    actual,
    overlooked,
  );
  expect([window, maps.window]).toEqual([
    { start: 9000, end: 30_000 },
    { start: 21_139, end: 21_339 },
  ]);
  expect(globalMaxima(maps)[1]).toEqual([21_234, 21_244]);
  expect(maps.three[95 * 200 + 105]).toBeCloseTo(
    logProbability(model, y, actual) - logProbability(model, y, path),
    5,
  );
  expect(found.map(({ gain }) => gain < 0)).toEqual([true, true]);
});
