// Times the decoders of this build against those of another, in turn in one process, on the same data sets.
//
//   node scripts/compare-speed.js emissions <folder of another build> [<replicates>]   from raw data to path, at n = 1000001
//   node scripts/compare-speed.js grid <folder of another build> [<replicates>]        all of the paper's settings
//   node scripts/compare-speed.js length <folder of another build> [<replicates>]      n = 10000001 against 1000001
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { median, sum } from 'simple-statistics';
import { loadExperiment } from '../dist/index.js';

const [what, otherFolder, replicates = 5] = process.argv.slice(2);
const PAPER_METHODS = ['qats', 'viterbi', 'pmap'];
const MODULES = ['index', 'decoders/table', 'kernels/workspace', 'simulate/generate', 'simulate/stream'];

async function loadBuild(folder) {
  const modules = MODULES.map((name) => import(pathToFileURL(resolve(folder, `dist/${name}.js`)).href));
  const build = Object.assign({}, ...(await Promise.all(modules)));
  return { ...build, workspace: new build.Workspace(2e9) };
}

/** One replicate: the milliseconds of each stage, the bytes that each method took, and its path. */
function timeReplicate(build, model, n, names, number) {
  const { workspace } = build;
  workspace.release();
  let start = performance.now();
  const { observations } = build.generate(model, n, build.createStream('speed', n, number), workspace);
  const result = { generate: performance.now() - start };
  start = performance.now();
  workspace.kernels.readThrough(observations.byteOffset, observations.byteOffset + observations.byteLength);
  result.pass = performance.now() - start;
  const mark = workspace.mark();
  for (const name of names) {
    const { tuned, options } = build.methods[name];
    const defaults = options.parse({});
    workspace.release(mark);
    start = performance.now();
    const prepared = tuned.prepare({ model, observations }, defaults, workspace);
    const middle = performance.now();
    const path = tuned.decode(prepared);
    const end = performance.now();
    result[name] = {
      decode: end - middle,
      total: end - start,
      bytes: workspace.mark() - mark,
      path: Buffer.from(path),
    };
  }
  return result;
}

const paths = { compared: 0, identical: 0 };

/** Pairs of replicates, the other build's and this one's, after `warmUps` that do not count. */
function timePairs(builds, spec, n, names, count, warmUps = 1) {
  const models = builds.map(({ createModel }) => createModel(spec));
  const pairs = [];
  for (let number = -warmUps; number < count; number++) {
    const pair = [];
    for (const side of number & 1 ? [0, 1] : [1, 0])
      pair[side] = timeReplicate(builds[side], models[side], n, names, number);
    for (const name of names) {
      paths.compared++;
      paths.identical += pair[0][name].path.equals(pair[1][name].path);
      for (const side of pair) side[name].path = undefined;
    }
    if (number >= 0) pairs.push(pair);
  }
  return pairs;
}

const round = (value) => Number(value.toPrecision(3));
const ours = (pairs, pick) => median(pairs.map((pair) => pick(pair[1])));
const gain = (pairs, pick) => median(pairs.map((pair) => pick(pair[0]) / pick(pair[1])));

function emissions(builds) {
  const n = 1_000_001;
  const cases = [
    ...[2, 3, 5, 10].map((m) => ['normal', m, () => ({})]),
    ['unequal sds', 5, (means) => ({ sds: means.map((i) => 0.9 + i / 10) })],
    ['Poisson', 5, (means) => ({ emission: 'poisson', rates: means })],
    ['Student-t', 5, () => ({ emission: 'student-t', scales: 1, df: 3 })],
    [
      'categorical',
      5,
      (means) => ({
        emission: 'categorical',
        probabilities: means.map((i) => means.map((j) => (i === j ? 0.6 : 0.1))),
      }),
    ],
  ];
  const names = [...PAPER_METHODS, 'coarse-viterbi'];
  console.log("This build's median ms, and how many times faster than the other it is");
  for (const [label, m, change] of cases) {
    const spec = builds[1].paperModel({ n, m, s: 101, sigma: 1 });
    const pairs = timePairs(builds, { ...spec, ...change(spec.means) }, n, names, +replicates);
    const cell = (pick) => `${round(ours(pairs, pick))} (${round(gain(pairs, pick))})`;
    const totals = names.map((name) => `${name} ${cell((side) => side[name].total)}`);
    console.log(`${label}, m = ${m}: generate ${cell((side) => side.generate)}, ${totals.join(', ')}`);
    const decoding = names.map((name) => `${name} ${cell((side) => side[name].decode)}`);
    console.log(
      `  decoding alone: ${decoding.join(', ')}; one pass over y ${round(ours(pairs, (side) => side.pass))}`,
    );
  }
}

/** The p at which a falling ratio passes 1, interpolated on log–log scales. */
function breakEven(points) {
  const after = points.findIndex(({ ratio }) => ratio < 1);
  if (after < 1) return after === 0 ? 'none' : 'all';
  const [a, b] = [points[after - 1], points[after]];
  return (a.p * (b.p / a.p) ** (Math.log(a.ratio) / Math.log(a.ratio / b.ratio))).toExponential(1);
}

async function grid(builds) {
  const timed = (await loadExperiment('paper')).settings.map(({ n, m, s, sigma }) => {
    const count = Math.ceil(replicates * Math.sqrt(1e6 / n));
    const pairs = timePairs(
      builds,
      builds[1].paperModel({ n, m, s, sigma }),
      n,
      PAPER_METHODS,
      count,
      n < 1e5 ? 10 : 0,
    );
    return { n, m, s, sigma, pairs };
  });
  for (const name of PAPER_METHODS) {
    const gains = timed.map(({ pairs, ...setting }) => ({
      ...setting,
      gain: round(gain(pairs, (side) => side[name].decode)),
    }));
    const slower = gains.filter((one) => one.gain < 1 / 1.1);
    console.log(
      `${name}: decoding is ${median(gains.map((one) => one.gain))} times as fast in the median setting.`,
    );
    console.log(
      `  Over 10% slower in ${slower.length} of ${gains.length}`,
      slower.map((one) => JSON.stringify(one)).join(' '),
    );
  }
  const whole = (side) => side.generate + sum(PAPER_METHODS.map((name) => side[name].total));
  const [theirs, own] = [0, 1].map((side) =>
    sum(timed.map(({ pairs }) => median(pairs.map((pair) => whole(pair[side]))))),
  );
  console.log(`One replicate of every setting: ${round(own)} ms, ${round(theirs / own)} times as fast`);
  console.log(
    "Viterbi's time over QATS's at n = 1000001, σ = 1 and s = 101, and the p at which it falls to 1",
  );
  for (const stage of ['decode', 'total']) {
    const cells = [2, 3, 5, 10].map((states) => {
      const points = timed
        .filter(({ n, m, sigma }) => n === 1_000_001 && m === states && sigma === 1)
        .map(({ s, pairs }) => ({
          s,
          p: (s - 1) / 1e6,
          ratio: ours(pairs, (side) => side.viterbi[stage] / side.qats[stage]),
        }));
      return `m = ${states}: ${round(points.find(({ s }) => s === 101).ratio)}, ${breakEven(points)}`;
    });
    console.log(`  ${stage}: ${cells.join('; ')}`);
  }
}

function length(builds) {
  for (const m of [2, 10]) {
    const spec = builds[1].paperModel({ m, p: 1e-4, sigma: 1 });
    for (const n of [1_000_001, 10_000_001]) {
      const pairs = timePairs(builds, spec, n, PAPER_METHODS, +replicates);
      const cells = PAPER_METHODS.map((name) => {
        const bytes = pairs[0].map((side) => round(side[name].bytes / n));
        return `${name} ${round(ours(pairs, (side) => side[name].total))} ms, ${bytes[1]} bytes a position (the other ${bytes[0]})`;
      });
      console.log(`m = ${m}, n = ${n}: ${cells.join('; ')}`);
    }
  }
}

const comparisons = { emissions, grid, length };
if (!Object.hasOwn(comparisons, what) || !otherFolder) {
  console.error(
    'Usage: node scripts/compare-speed.js emissions|grid|length <folder of another build> [<replicates>]',
  );
  process.exit(2);
}
await comparisons[what](
  await Promise.all([otherFolder, fileURLToPath(new URL('..', import.meta.url))].map(loadBuild)),
);
console.log(`${paths.identical} of ${paths.compared} paths were identical.`);
