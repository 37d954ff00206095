// The tuned decoders with an emission's shortcuts, against themselves without. Enumeration meets the same kernels in
// enumeration.test.ts.
import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { methods } from '../../src/decoders/table.js';
import { logProbability } from '../../src/hmm/likelihood.js';
import { createModel } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';
import { posterior } from '../../src/hmm/posterior.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { generate } from '../../src/simulate/generate.js';
import { createStream } from '../../src/simulate/stream.js';
import { forProblems, kinds } from './random-models.js';
import { asPairs, smallModel } from './support.js';

const workspace = new Workspace(1 << 25);
const general = (model) => ({
  ...model,
  emission: { logDensity: (value, state) => model.emission.logDensity(value, state), sample: () => NaN },
});
const paths = (model, y, method) => [model, general(model)].map((one) => asPairs(decode(one, y, { method })));

function paperSeries(parameters, change = {}) {
  const model = createModel({ ...paperModel({ sigma: 1, s: 20, ...parameters }), ...change });
  workspace.release();
  return {
    model,
    y: generate(model, parameters.n, createStream('shortcuts'), workspace).observations.slice(),
  };
}

/** What preparing takes from the workspace, in bytes a position. */
function bytesTaken(name, { model, y }) {
  workspace.release();
  const start = workspace.mark();
  methods[name].tuned.prepare({ model, observations: y }, methods[name].options.parse({}), workspace);
  return (workspace.mark() - start) / y.length;
}

describe.each(kinds)('%s emissions', (kind) => {
  const problems = { runs: 25, states: 12, length: 700, emissions: [kind] };

  it('declare their own log-densities', () =>
    forProblems({ ...problems, length: 8, gaps: [0] }, ({ model: { emission, states }, y }) => {
      const { polynomial, bell, hasZeros, whole } = emission.shortcuts;
      for (const value of y) {
        expect(Number.isInteger(value)).toBe(whole === true);
        const shared = Array.from({ length: states }, (_, i) => {
          const exact = emission.logDensity(value, i);
          if (!hasZeros) expect(exact).toBeGreaterThan(-Infinity);
          if (bell) {
            const square = ((value - bell.means[i]) * bell.factors[i]) ** 2;
            expect(bell.peaks[i] - (bell.powers ? bell.powers[i] * Math.log1p(square) : square)).toBeCloseTo(
              exact,
              8,
            );
          }
          if (!polynomial) return 0;
          const { centre, intercepts, slopes, curvatures } = polynomial;
          return (
            exact - intercepts[i] - (slopes[i] + (curvatures?.[i] ?? 0) * (value - centre)) * (value - centre)
          );
        });
        for (const term of shared) expect(term).toBeCloseTo(shared[0], 8);
      }
    }));

  it('give Viterbi and PMAP paths as good as the general ones', () =>
    forProblems(problems, ({ model, y }) => {
      const scores = [model, general(model)].map((one) =>
        logProbability(model, y, decode(one, y, { method: 'viterbi' })),
      );
      expect(scores[0]).toBeCloseTo(scores[1], 7);
      const { probabilities } = posterior(model, y);
      const [quick, plain] = [model, general(model)].map((one) => decode(one, y, { method: 'pmap' }));
      const row = (k) => probabilities.subarray(k * model.states);
      expect(Math.max(...y.map((_, k) => row(k)[plain[k]] - row(k)[quick[k]]))).toBeLessThan(1e-10);
    }));

  // Looking up gives the very same sums. Other shortcuts round otherwise, so their series must have no ties.
  if (kind === 'poisson') return;
  it('give QATS and coarse-viterbi the general paths', () =>
    forProblems({ ...problems, gaps: kind === 'categorical' ? [0, 0.2] : [0] }, ({ model, y }) => {
      for (const method of ['qats', 'coarse-viterbi']) {
        const [quick, plain] = paths(model, y, method);
        expect(quick, method).toEqual(plain);
      }
    }));
});

it.each([
  ['two states', { m: 2 }, {}],
  ['ten states', { m: 10 }, {}],
  ['little noise', { m: 3, sigma: 0.1, n: 40_001 }, {}],
  ['falling means', { m: 3 }, { means: [0.3, 0.2, 0.1], sds: 0.15 }],
  ['means near 10⁹', { m: 3 }, { means: [1e9, 1e9 + 1, 1e9 + 2] }],
  ['one far state', { m: 3 }, { means: [0, 1, 1e7] }],
  ['unequal sds', { m: 4 }, { sds: [1, 0.5, 2, 1] }],
  ['counts', { m: 3 }, { emission: 'poisson', rates: [2, 9, 30] }],
  ['large counts', { m: 3 }, { emission: 'poisson', rates: [1e6, 1.002e6, 1.004e6] }],
  ['a df of 10¹²', { m: 3 }, { emission: 'student-t', scales: 1, df: 1e12 }],
])('gives the general paths on a long series with %s', (_name, parameters, change) => {
  const { model, y } = paperSeries({ n: 10_001, ...parameters }, change);
  for (const method of ['qats', 'viterbi', 'pmap', 'coarse-viterbi']) {
    const [quick, plain] = paths(model, y, method);
    expect(quick, method).toEqual(plain);
  }
});

it.each([
  ['equal sds', () => ({})],
  ['unequal sds', (means) => ({ sds: means })],
  ['counts', (means) => ({ emission: 'poisson', rates: means })],
])('makes no n × m table for QATS or Viterbi with %s', (_name, change) => {
  const [few, many] = [3, 8].map((m) =>
    paperSeries({ n: 20_001, m }, change(paperModel({ m, sigma: 1, p: 0 }).means)),
  );
  for (const name of ['qats', 'viterbi'])
    expect(bytesTaken(name, many) - bytesTaken(name, few), name).toBeLessThan(1);
});

it.each([NaN, 1e9])('turns to a table for one value of %d', (value) => {
  const { model, y } = paperSeries({ n: 20_001, m: 8 });
  for (const name of ['qats', 'viterbi']) {
    expect(bytesTaken(name, { model, y: y.with(7, value) }), name).toBeGreaterThan(8 * model.states);
  }
});

it('takes no shortcut of an emission whose log-density has been replaced', () => {
  const model = smallModel({ emission: 'poisson', rates: [1, 20] });
  const emission = {
    ...model.emission,
    logDensity: (value, state) => model.emission.logDensity(value, 1 - state),
  };
  for (const method of ['qats', 'viterbi', 'pmap']) {
    expect([...decode({ ...model, emission }, [1, 1, 20, 20, 20], { method })], method).toEqual([
      1, 1, 0, 0, 0,
    ]);
  }
});

describe.each(['tuned', 'textbook'])('%s QATS with densities of zero', (implementation) => {
  it.each([
    { emission: 'poisson', rates: [0, 2] },
    { emission: 'poisson', rates: [0, 2, 6] },
    {
      emission: 'categorical',
      probabilities: [
        [0.5, 0.5, 0],
        [0.3, 0.3, 0.4],
      ],
    },
    {
      emission: 'categorical',
      probabilities: [
        [0.5, 0.5, 0],
        [0, 0.5, 0.5],
        [0.5, 0, 0.5],
      ],
    },
  ])("finds a possible path close to Viterbi's: %j", (change) => {
    const { model, y } = paperSeries({ n: 10_001, m: (change.rates ?? change.probabilities).length }, change);
    const path = decode(model, y, { implementation });
    const best = decode(model, y, { method: 'viterbi' });
    expect(logProbability(model, y, path)).toBeGreaterThan(-Infinity);
    expect(path.filter((state, k) => state !== best[k]).length / y.length).toBeLessThan(0.05);
  });

  it('leaves a state for one impossible value, though a switch costs more than the penalty', () => {
    const model = smallModel({
      transition: [
        [1 - 1e-12, 1e-12],
        [1e-12, 1 - 1e-12],
      ],
      emission: 'poisson',
      rates: [0, 2],
    });
    const y = new Float64Array(1000).with(400, 1);
    expect(asPairs(decode(model, y, { implementation }))).toEqual([
      [1, 1],
      [401, 2],
      [402, 1],
    ]);
  });
});
