// Section 5 of the paper: copy-number changes in array CGH data. Usage: node analyse.js [folder]
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createModel, decode, fitModel, logProbability, plotSeries, readSeries, segmentsOf } from 'qats-lab';
import { parse } from 'yaml';

const folder = process.argv[2] ?? join('reports', 'array-cgh');
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

// The authors decode all chromosomes as one series, after a single Baum–Welch step.
const [{ observations }] = (await readSeries(beside('coriell-05296.csv'), { column: 'smoothed' })).groups;
const start = parse(await readFile(beside('start.yaml'), 'utf8'));
const oneStep = fitModel(observations, start, { maxSteps: 1 });
const converged = fitModel(observations, start);
const fits = { 'one step': oneStep, [`converged (${converged.logLikelihoods.length - 1} steps)`]: converged };

const methods = {
  'QATS, 7 seeds': { method: 'qats', seeds: 7 },
  Viterbi: { method: 'viterbi' },
  'QATS, 3 seeds': { method: 'qats' },
  PMAP: { method: 'pmap' },
};
const results = Object.entries(fits).flatMap(([fit, { model: spec }]) =>
  Object.entries(methods).map(([name, options]) => {
    const model = createModel(spec);
    const path = decode(model, observations, options);
    return { fit, name, path, score: logProbability(model, observations, path) };
  }),
);

const axes = { observations, xTitle: 'Probe number', yTitle: 'Log intensity ratio' };
const asInPaper = { paths: results.slice(0, 2), means: oneStep.model.means };
await plotSeries({ ...axes, ...asInPaper, title: 'Coriell cell line 05296' }, join(folder, 'array-cgh'));
const paths = results.map(({ fit, name, path }) => ({ name: `${name}; ${fit}`, path }));
await plotSeries(
  { ...axes, paths, title: 'State 1 is a loss, and state 3 a gain' },
  join(folder, 'fits-and-seeds'),
);

const row = (cells) => `| ${cells.join(' | ')} |`;
const table = (head, rows) => [head, head.map(() => '---'), ...rows].map(row).join('\n');
const list = (values) => values.map((value) => value.toFixed(3)).join(', ');
const stretches = (path, wanted) =>
  segmentsOf(path)
    .filter(({ state }) => state === wanted)
    .map(({ start, end }) => (end === start + 1 ? end : `${start + 1}–${end}`))
    .join(', ') || 'none';

const tables = [
  table(
    ['fit', 'log-likelihood', 'means', 'sds'],
    Object.entries(fits).map(([fit, { model, logLikelihoods }]) => [
      fit,
      logLikelihoods.at(-1).toFixed(2),
      list(model.means),
      list(model.sds),
    ]),
  ),
  table(
    ['fit', 'method', 'log-probability', 'losses', 'gains'],
    results.map(({ fit, name, path, score }) => [
      fit,
      name,
      score.toFixed(2),
      stretches(path, 0),
      stretches(path, 2),
    ]),
  ),
].join('\n\n');

await writeFile(
  join(folder, 'README.md'),
  `# Array CGH data of Coriell cell line 05296

Measured by Snijders et al., Nature Genetics 29, 263 (2001), and smoothed with DNAcopy. \`npm run example:array-cgh\` makes this page.

As in the paper, after one Baum–Welch step:

![The series with the paths of QATS and Viterbi](array-cgh.png)

With a converged fit, and with QATS's default of 3 seeds:

![The paths of each fit and method](fits-and-seeds.png)

${tables}
`,
);
console.log(tables);
console.error(`Report: ${join(folder, 'README.md')}`);
