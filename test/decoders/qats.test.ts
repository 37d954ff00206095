import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cumulativeSums } from '../../src/decoders/cumulative-sums.js';
import { decode } from '../../src/decoders/decode.js';
import { qats } from '../../src/decoders/qats/index.js';
import { LocalScores } from '../../src/decoders/qats/local-scores.js';
import { optimisticSearch } from '../../src/decoders/qats/optimistic-search.js';
import { logProbability } from '../../src/hmm/likelihood.js';
import { segmentsOf } from '../../src/hmm/path.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { createStream } from '../../src/simulate/stream.js';
import { enumerate, forProblems, makeProblem } from './random-models.js';
import { implementations } from './support.js';

const defaults = qats.options.parse({});
const workspace = new Workspace(1 << 22);

describe.each(implementations)('%s QATS', (implementation) => {
  it('returns a possible path, and never scores above Viterbi', () =>
    forProblems({ runs: 600, states: 5, length: 200 }, ({ model, y }, { seed }) => {
      const score = logProbability(model, y, decode(model, y, { implementation, rotate: seed % 4 === 0 }));
      expect(score).toBeGreaterThan(-Infinity);
      expect(score).toBeLessThanOrEqual(
        logProbability(model, y, decode(model, y, { method: 'viterbi' })) + 1e-7,
      );
    }));

  it('counts the same probes every time, and more with more seeds', () => {
    const { model, y } = makeProblem({
      seed: 1,
      states: 3,
      length: 500,
      chain: 'even',
      emission: 'normal',
      gaps: 0,
    });
    const decoder = qats[implementation];
    const [one, again, seven] = [1, 1, 7].map((seeds) => {
      workspace.release();
      return decoder.countWork(decoder.prepare({ model, observations: y }, { ...defaults, seeds }, workspace))
        .probes;
    });
    expect(one).toBe(again);
    expect(seven).toBeGreaterThan(3 * one);
    expect(one).toBeGreaterThan(0);
  });
});

it('scores one, two and three segments as the enumeration does, up to one constant', () =>
  forProblems({ runs: 300, states: 3, length: 6 }, ({ model, y }) => {
    workspace.release();
    const scores = new LocalScores(cumulativeSums({ model, observations: y }, workspace, 'barred')).open(
      0,
      y.length - 1,
      0,
    );
    const best = new Map();
    for (const { path, score } of enumerate(model, y).paths) {
      const cuts = segmentsOf(path)
        .slice(1)
        .map(({ start }) => start)
        .join();
      best.set(cuts, Math.max(best.get(cuts) ?? -Infinity, score));
    }
    const largest = (value) => Math.max(...model.initial.map((_, i) => model.emission.logDensity(value, i)));
    const shift = y.reduce((sum, value) => (Number.isNaN(value) ? sum : sum + largest(value)), 0);
    expect(scores.one().score + shift).toBeCloseTo(best.get(''), 8);
    for (let k1 = 1; k1 < y.length; k1++) {
      expect(scores.two(k1) + shift).toBeCloseTo(best.get(`${k1}`), 8);
      for (let k2 = k1 + 1; k2 < y.length; k2++)
        expect(scores.three(k1, k2) + shift).toBeCloseTo(best.get(`${k1},${k2}`), 8);
    }
  }));

describe('optimistic search', () => {
  it('returns a local maximum of a curve without ties, in a logarithmic number of probes', () =>
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 3000 }), fc.boolean(), (seed, length, smooth) => {
        const random = createStream(seed);
        let level = 0;
        const curve = Array.from({ length }, () => (level = (smooth ? level : 0) + random.normal()));
        let probes = 0;
        const { at, score } = optimisticSearch((k) => (probes++, curve[k]), 0, length - 1, defaults);
        expect(score).toBe(curve[at]);
        expect(score).toBeGreaterThan(Math.max(curve[at - 1] ?? -Infinity, curve[at + 1] ?? -Infinity));
        expect(probes).toBeLessThanOrEqual(5 + Math.log(length) / Math.log(4 / 3));
      }),
      { seed: 1, numRuns: 500 },
    ));

  it('probes where exact arithmetic would with a decimal step', () => {
    const probes = [];
    optimisticSearch((k) => (probes.push(k), k), 0, 30, { ...defaults, step: 0.1 }, 30);
    expect(probes.slice(0, 2)).toEqual([30, 3]);
  });

  it('ends with a tiny step', () => {
    expect(optimisticSearch((k) => -Math.abs(k - 70), 0, 100, { ...defaults, step: 1e-9 }).at).toBe(70);
  });
});
