import { expect, it } from 'vitest';
import { emissionFamilies } from '../../../src/hmm/emissions/index.js';
import { Expectation } from '../../../src/hmm/fit/expectation.js';
import { createModel } from '../../../src/hmm/model.js';
import { Workspace } from '../../../src/kernels/workspace.js';
import { enumerate, makeProblem } from '../../decoders/random-models.js';

const workspace = new Workspace(1 << 20);
const list = (length, make) => Array.from({ length }, (_, i) => make(i));

/** Compares one step's counts with those from the enumeration of all paths of each series. */
function expectEnumerated(model, emission, series) {
  const { states } = model;
  const lists = Object.values(model.emission.parameters);
  const guess = {
    initial: [...model.initial],
    transition: list(states, (i) => [...model.regimes[0].matrix.subarray(i * states, (i + 1) * states)]),
    emissions: list(states, (i) => lists.flatMap((values) => values[i])),
  };
  const observed = series.flatMap((y) => [...y]).filter((value) => !Number.isNaN(value));
  const family = emissionFamilies[emission];
  const estimator = { pack: () => model.emission.parameters };
  const range = [Math.min(1, ...observed), Math.max(1, ...observed)];
  workspace.release();
  const data = new Expectation(series, states, { family, estimator, workspace, range });
  const counts = data.smooth(guess);
  const totals = list(states, (i) => {
    const { values, weights } = data.weighted(i);
    return weights.reduce((sum, weight, k) => (weight > 0 ? sum + weight * values[k] : sum), 0);
  });

  const zeros = () => list(states, () => 0);
  const truth = {
    logLikelihood: 0,
    starts: zeros(),
    sizes: zeros(),
    totals: zeros(),
    moves: list(states, zeros),
  };
  for (const y of series) {
    const { paths, logLikelihood } = enumerate(model, y);
    truth.logLikelihood += logLikelihood;
    for (const { path, score } of paths) {
      const chance = Math.exp(score - logLikelihood);
      truth.starts[path[0]] += chance;
      y.forEach((value, k) => {
        if (k > 0) truth.moves[path[k - 1]][path[k]] += chance;
        if (Number.isNaN(value)) return;
        truth.sizes[path[k]] += chance;
        truth.totals[path[k]] += chance * value;
      });
    }
  }
  for (const [key, expected] of Object.entries(truth)) {
    const found = [{ ...counts, totals }[key]].flat(2);
    [expected].flat(2).forEach((value, i) => expect(found[i], key).toBeCloseTo(value, 8));
  }
}

it.each(Object.keys(emissionFamilies))(
  'counts as the enumeration does, for %s series of every short length',
  (emission) => {
    for (let seed = 0; seed < 30; seed++) {
      const [states, length] = [2 + (seed % 5), seed % 5 > 2 ? 4 : 6];
      const chain = ['even', 'uneven', 'zeros'][seed % 3];
      const { model, y } = makeProblem({ seed, states, length, chain, emission, gaps: 0.2 });
      expectEnumerated(
        model,
        emission,
        list(length, (k) => y.slice(0, 1 + ((k + seed) % length))),
      );
    }
  },
);

it('keeps a state whose share underflows', () => {
  const model = createModel({
    initial: [1, 0],
    transition: [
      [0.5, 0.5],
      [0, 1],
    ],
    means: [0, 1],
    sds: 0.01,
  });
  expectEnumerated(model, 'normal', [Float64Array.of(0, 1, 0, 0, NaN, 0, 1), Float64Array.of(1, 1)]);
});
