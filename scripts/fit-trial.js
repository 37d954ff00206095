// Measures the fit from the number of states alone: how often it reaches the true model's log-likelihood, or how long it takes.
//
//   node scripts/fit-trial.js quality [<folder of another build> ...]
//   node scripts/fit-trial.js speed [<folder of another build> ...]
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createModel, fitModel, logLikelihood, paperModel } from '../dist/index.js';
import { Workspace } from '../dist/kernels/workspace.js';
import { generate, generateBytes } from '../dist/simulate/generate.js';
import { createStream } from '../dist/simulate/stream.js';
import { separatedModel } from '../test/hmm/fit/separated-models.js';

const [what, ...others] = process.argv.slice(2);
const builds = [['this build', fitModel]];
for (const folder of others) {
  builds.push([folder, (await import(pathToFileURL(resolve(folder, 'dist/index.js')).href)).fitModel]);
}

const draw = (model, length, random) =>
  generate(createModel(model), length, random, new Workspace(generateBytes(length))).observations.slice();

function quality() {
  const series = 200;
  const misses = builds.map(() => []);
  for (let seed = 1; seed <= series; seed++) {
    const random = createStream('fit trial', seed);
    const { model, length } = separatedModel(random);
    const y = draw(model, length, random);
    builds.forEach(([, fit], i) => {
      const { logLikelihoods } = fit(y, { states: model.means.length });
      if (!(logLikelihoods.at(-1) >= logLikelihood(model, y))) misses[i].push(seed);
    });
  }
  builds.forEach(([name], i) => {
    console.log(
      `${name}: ${series - misses[i].length} of ${series}. Missed: ${misses[i].join(', ') || 'none'}`,
    );
  });
}

function speed() {
  for (const [n, series] of [
    [10_001, 5],
    [1_000_001, 2],
  ]) {
    const sums = builds.map(() => ({ milliseconds: 0, logLikelihood: 0 }));
    for (let seed = 0; seed <= series; seed++) {
      // The first series warms up, and is short.
      const length = seed === 0 ? 10_001 : n;
      const y = draw(
        paperModel({ n: length, m: 3, s: 101, sigma: 1 }),
        length,
        createStream('fit speed', seed),
      );
      builds.forEach(([, fit], i) => {
        const start = performance.now();
        const { logLikelihoods } = fit(y, { states: 3 });
        if (seed === 0) return;
        sums[i].milliseconds += (performance.now() - start) / series;
        sums[i].logLikelihood += logLikelihoods.at(-1) / series;
      });
    }
    sums.forEach(({ milliseconds, logLikelihood }, i) => {
      const ratio = (milliseconds / sums[0].milliseconds).toFixed(1);
      console.log(
        `n = ${n}, ${builds[i][0]}: ${milliseconds.toFixed(0)} ms (${ratio}), log-likelihood ${logLikelihood.toFixed(4)}`,
      );
    });
  }
}

if (what === 'quality') quality();
else if (what === 'speed') speed();
else throw new Error('Say quality or speed.');
