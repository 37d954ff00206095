import { describe, expect, it } from 'vitest';
import { decode } from '../../src/decoders/decode.js';
import { logProbability } from '../../src/hmm/likelihood.js';
import { createModel } from '../../src/hmm/model.js';
import { paperModel } from '../../src/hmm/paper-model.js';
import { segmentsOf } from '../../src/hmm/path.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { generate } from '../../src/simulate/generate.js';
import { misspecify } from '../../src/simulate/misspecify.js';
import { createStream } from '../../src/simulate/stream.js';
import { enumerate, forProblems } from './random-models.js';
import { asPairs, implementations, referenceCases, smallModel, stay } from './support.js';

const short = { runs: 300, states: 4, length: 6 };

describe.each(implementations)('%s smap', (implementation) => {
  it('finds the best path with each number of segments, or says that there is none', () =>
    forProblems(short, ({ model, y }) => {
      const best = Array(y.length + 1).fill(-Infinity);
      for (const { path, score } of enumerate(model, y).paths) {
        const { length } = segmentsOf(path);
        best[length] = Math.max(best[length], score);
      }
      for (let segments = 1; segments <= y.length; segments++) {
        const run = () => decode(model, y, { method: 'smap', implementation, segments });
        if (best[segments] === -Infinity) expect(run).toThrow(`exactly ${segments} segments`);
        else
          expect([segmentsOf(run()).length, logProbability(model, y, run())]).toEqual([
            segments,
            expect.closeTo(best[segments], 9),
          ]);
      }
    }));

  it("gives Viterbi's path when told its number of segments", () => {
    for (const { model, y, viterbi } of referenceCases) {
      expect(
        asPairs(decode(createModel(model), y, { method: 'smap', implementation, segments: viterbi.length })),
      ).toEqual(viterbi);
    }
  });

  it.each([
    [3, undefined, /needs the option "segments"/],
    [3, 4, /cannot cut 3 positions into 4/],
    [1e6, 5000, /GiB of working memory/],
  ])('refuses n = %i with %s segments', (length, segments, message) => {
    expect(() =>
      decode(smallModel(), new Float64Array(length), { method: 'smap', implementation, segments }),
    ).toThrow(message);
  });
});

describe.each(implementations)('%s hybrid', (implementation) => {
  it('maximises the weighted sum over all paths', () =>
    forProblems(short, ({ model, y }, { seed }) => {
      const random = createStream(seed);
      const weights = [0, 1, 2, 3].map((i) => (((seed % 15) + 1) & (1 << i) ? 3 * random.uniform() : 0));
      const blank = y.map(() => NaN);
      const [after, before] = [enumerate(model, y), enumerate(model, blank)];
      const logMarginals = ({ marginals }, path) =>
        path.reduce((sum, state, k) => sum + Math.log(marginals[k][state]), 0);
      const worth = (path) =>
        [
          logMarginals(after, path),
          logProbability(model, y, path),
          logMarginals(before, path),
          logProbability(model, blank, path),
        ].reduce((sum, term, i) => (weights[i] > 0 ? sum + weights[i] * term : sum), 0);
      const [posteriorMarginals, joint, priorMarginals, prior] = weights;
      const path = decode(model, y, {
        method: 'hybrid',
        implementation,
        posteriorMarginals,
        joint,
        priorMarginals,
        prior,
      });
      expect(worth([...path])).toBeCloseTo(Math.max(...after.paths.map(({ path }) => worth(path))), 8);
    }));

  it('has PMAP and Viterbi as its ends', () => {
    for (const { model, y, pmap, viterbi } of referenceCases) {
      const run = (weights) =>
        asPairs(decode(createModel(model), y, { method: 'hybrid', implementation, ...weights }));
      expect([run({ joint: 0 }), run({ posteriorMarginals: 0 })]).toEqual([pmap, viterbi]);
    }
  });

  it('weighs marginals that are too small for the scaled recursions', () => {
    // Leaving state 1 for one position costs 2·1000·log 9 = 4394 in the prior term, and gains about 100 times the value in the marginal.
    const run = (value) => [
      ...decode(smallModel(), [-100, -100, value, -100, -100], {
        method: 'hybrid',
        implementation,
        joint: 0,
        prior: 1000,
      }),
    ];
    expect([run(50), run(40)]).toEqual([
      [0, 0, 1, 0, 0],
      [0, 0, 0, 0, 0],
    ]);
  });

  it('refuses weights that are all 0', () => {
    expect(() => decode(smallModel(), [0], { method: 'hybrid', posteriorMarginals: 0, joint: 0 })).toThrow(
      /above 0/,
    );
  });
});

describe.each(implementations)('%s coarse-viterbi', (implementation) => {
  const run = (model, y) => decode(model, y, { method: 'coarse-viterbi', implementation });
  const workspace = new Workspace(1 << 24);
  const rare = stay(1 - 1e-5);

  it('is Viterbi where its first stride is 1', () =>
    forProblems(short, ({ model, y }) =>
      expect(logProbability(model, y, run(model, y))).toBeCloseTo(enumerate(model, y).best, 9),
    ));

  it.each([
    [2, 1, 1],
    [3, 1, 1],
    [4, 0.1, 1],
    [5, 1, 3],
  ])("finds Viterbi's path on nearly all positions: m %i, σ %d, ν %d", (m, sigma, nu) => {
    const model = misspecify(
      createModel(paperModel({ n: 100_001, m, s: 21, sigma })),
      nu,
      createStream('nu'),
    );
    for (let replicate = 1; replicate <= 5; replicate++) {
      workspace.release();
      const { observations } = generate(model, 100_001, createStream('coarse', replicate), workspace);
      const [path, exact] = [run(model, observations), decode(model, observations, { method: 'viterbi' })];
      expect(path.filter((state, k) => state !== exact[k]).length).toBeLessThan(40);
      expect(asPairs(path)).toEqual(
        asPairs(decode(model, observations, { method: 'coarse-viterbi', implementation: 'textbook' })),
      );
    }
  });

  it('finds a segment far shorter than a block, by the margin that it takes', () => {
    const y = new Float64Array(100_000).fill(1, 50_100, 50_200);
    expect(asPairs(run(smallModel({ transition: rare }), y))).toEqual([
      [1, 1],
      [50_101, 2],
      [50_201, 1],
    ]);
  });

  it('finds it in a state that has only a few blocks', () => {
    const y = new Float64Array(100_000).fill(1, 0, 8000).fill(0, 4000, 4200);
    expect(asPairs(run(smallModel({ transition: rare }), y))).toEqual([
      [1, 2],
      [4001, 1],
      [4201, 2],
      [8001, 1],
    ]);
  });

  it('overlooks a segment of a few positions in a long quiet series', () => {
    const y = new Float64Array(100_000).fill(1, 50_100, 50_103);
    const model = smallModel({ transition: rare });
    expect(asPairs(run(model, y))).toEqual([[1, 1]]);
    expect(asPairs(decode(model, y, { method: 'viterbi' }))).toHaveLength(3);
  });

  it('returns a possible path where zeros allow none on the grid, and names an impossible position', () => {
    const model = smallModel({
      transition: rare,
      emission: 'categorical',
      probabilities: [
        [1, 0],
        [0, 1],
      ],
    });
    const y = new Float64Array(5000).fill(1).fill(2, 1001, 1004);
    expect(asPairs(run(model, y))).toEqual([
      [1, 1],
      [1002, 2],
      [1005, 1],
    ]);
    const absorbing = { ...smallModel({ transition: [rare[0], [0, 1]] }), emission: model.emission };
    expect(() => run(absorbing, y)).toThrow('position 1005 is impossible');
  });
});
