import fc from 'fast-check';
import { logProbability } from '../../src/hmm/likelihood.js';
import { createModel } from '../../src/hmm/model.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { generate } from '../../src/simulate/generate.js';
import { createStream } from '../../src/simulate/stream.js';

const workspace = new Workspace(1 << 22);
const list = (length, make) => Array.from({ length }, (_, i) => make(i));

function randomRow(length, random, zeros, favourite = -1, weight = 1) {
  const row = list(length, (j) =>
    random.uniform() < zeros ? 0 : random.uniform() * (j === favourite ? weight : 1),
  );
  if (!row.some(Boolean)) row[Math.floor(random.uniform() * length)] = 1;
  const sum = row.reduce((a, b) => a + b);
  return row.map((entry) => entry / sum);
}

function randomMatrix(chain, states, random) {
  const p = chain === 'restless' ? 0.6 + 0.4 * random.uniform() : 0.3 * random.uniform() ** 3;
  if (chain === 'even' || chain === 'restless')
    return list(states, (i) => list(states, (j) => (i === j ? 1 - p : p / (states - 1))));
  return list(states, (i) => randomRow(states, random, chain === 'uneven' ? 0 : 0.3, i, 1 / p));
}

/** Each reaches other kernels. */
export const kinds = ['normal', 'equal sds', 'student-t', 'poisson', 'categorical'];

function randomEmission(emission, states, random) {
  const means = list(states, (i) => i + random.uniform());
  const spreads = list(states, () => 0.1 + random.uniform());
  if (emission === 'normal') return { means, sds: spreads };
  if (emission === 'equal sds') return { emission: 'normal', means, sds: spreads[0] };
  if (emission === 'student-t') return { means, scales: spreads, df: 3 };
  if (emission === 'poisson')
    return { rates: means.map((mean, i) => (i === 0 && mean < 0.3 ? 0 : 4 * mean ** 2)) };
  return { probabilities: list(states, () => randomRow(4, random, 0.3)) };
}

/** A random model with a series drawn from it, in which a share of `gaps` is missing. */
export function makeProblem({ seed, states, length, chain, emission, gaps }) {
  const random = createStream('problem', seed);
  const starts = [1, ...list(length - 1, (k) => k + 2).filter(() => random.uniform() < 3 / length)];
  const model = createModel({
    initial: randomRow(states, random, seed % 3 === 0 ? 0.3 : 0),
    transition:
      chain === 'changing'
        ? starts.map((from, i) => ({
            from,
            matrix: randomMatrix(['uneven', 'zeros', 'even'][(seed + i) % 3], states, random),
          }))
        : randomMatrix(chain, states, random),
    emission,
    ...randomEmission(emission, states, random),
  });
  workspace.release();
  const y = generate(model, length, random, workspace).observations.map((value) =>
    random.uniform() < gaps ? NaN : value,
  );
  return { model, y };
}

/** Checks `test` on `runs` seeded random problems. */
export function forProblems({ runs, states, length, emissions = kinds, gaps = [0, 0.2] }, test) {
  const recipes = fc.record({
    seed: fc.noShrink(fc.noBias(fc.nat())),
    states: fc.integer({ min: 2, max: states }),
    length: fc.integer({ min: 1, max: length }),
    chain: fc.constantFrom('even', 'restless', 'uneven', 'zeros', 'changing'),
    emission: fc.constantFrom(...emissions),
    gaps: fc.constantFrom(...gaps),
  });
  fc.assert(
    fc.property(recipes, (recipe) => void test(makeProblem(recipe), recipe)),
    { seed: 1, numRuns: runs },
  );
}

/** Every path with its log-probability, the log-likelihood, and the posterior marginals, by brute force. */
export function enumerate(model, y) {
  const { states } = model;
  const paths = list(states ** y.length, (code) => {
    const path = list(y.length, (k) => Math.floor(code / states ** k) % states);
    return { path, score: logProbability(model, y, path) };
  });
  const best = paths.reduce((most, { score }) => Math.max(most, score), -Infinity);
  const total = paths.reduce((sum, { score }) => sum + Math.exp(score - best), 0);
  const marginals = list(y.length, () => list(states, () => 0));
  for (const { path, score } of paths)
    path.forEach((state, k) => (marginals[k][state] += Math.exp(score - best) / total));
  return { paths, best, logLikelihood: best + Math.log(total), marginals };
}
