import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readResults, runStudy, type Experiment } from '../../src/index.js';
import { dataGroups } from '../../src/runner/groups.js';
import { Simulation } from '../../src/runner/replicate.js';
import { cli, scratch } from '../cli/harness.js';
import { study, studyText } from './support.js';

/** A method that runs `fault` and, if it is still there, says that all is state 0. */
function method(fault: string): string {
  return `import { existsSync } from 'node:fs';
    export default { prepare: (problem) => problem, decode({ observations: y, model }) {
      ${fault}; return new Uint8Array(y.length); } };`;
}

async function run(experiment: Experiment, results = scratch()) {
  const progress = await runStudy(experiment, { results, workers: 1 });
  const { cells } = await readResults(experiment, results);
  return { progress, cells: Object.fromEntries(cells.map((cell) => [cell.method.name, cell])) };
}

const plain = await study({ replicates: 5, methods: ['viterbi'] });
const rig = await Simulation.create(plain, dataGroups(plain)[0]);
const cleanErrors = [1, 2, 3, 4, 5].map(
  (replicate) => (rig.run(replicate)[0] as { values: { d0: number } }).values.d0,
);
const inReplicate = (replicate: number): string => `if (y[0] === ${rig.generate(replicate).observations[0]})`;

describe('a faulty method fails only its own rows', async () => {
  const faults = {
    throws: [`${inReplicate(2)} throw new Error('out of luck')`, /^out of luck$/],
    mumbles: [`${inReplicate(2)} throw Object.assign(Object.create(null), { code: 7 })`, /code: 7/],
    exits: [`${inReplicate(2)} process.exit(3)`, /process\.exit\(3\)/],
    dies: [
      `${inReplicate(2)} { process.removeAllListeners('exit'); process.reallyExit(4) }`,
      /ended its thread/,
    ],
    hangs: [`${inReplicate(2)} for (;;);`, /did not return within 1 s/],
    short: [`${inReplicate(2)} return [0]`, /length 1 for a series of length 201/],
    wild: [`${inReplicate(2)} return y.map(() => 2)`, /state 2/],
  } as const;
  const files = {
    ...Object.fromEntries(Object.entries(faults).map(([name, [fault]]) => [`${name}.mjs`, method(fault)])),
    'scribbles.mjs': method(
      'y.fill(9); model.initial.fill(0); model.regimes[0].logMatrix.fill(0); model.emission.means?.fill?.(7)',
    ),
    'lingers.mjs': method(
      `${inReplicate(1)} { Promise.reject(new Error('late')); setInterval(() => process.exit(), 1) }`,
    ),
    'broken.mjs': 'export default {',
  };
  const methods = ['viterbi', ...Object.keys(files).map((file) => `./${file}`)];
  const { cells, progress } = await run(await study({ replicates: 5, timeout: 1, methods }, files));

  it.each(Object.entries(faults))('one that %s', (name, [, message]) => {
    expect([...cells[name].failures]).toEqual([[2, expect.stringMatching(message)]]);
    expect(cells[name].count).toBe(4);
  });

  it('one that does not load', () => {
    expect([...cells.broken.failures.values()]).toEqual(
      Array(5).fill(expect.stringMatching(/broken.mjs does not load/)),
    );
  });

  it('and the others are as without it, each row made once', () => {
    expect([...cells.viterbi.values.d0]).toEqual(cleanErrors);
    expect(cells.lingers.count).toBe(5);
    expect(progress.done + progress.failed).toBe(55);
  });
});

it('gives up on a method that keeps taking its thread down', async () => {
  const files = { 'dies.mjs': method('process.reallyExit(1)'), 'early.mjs': 'process.reallyExit(1);' };
  const { cells } = await run(await study({ replicates: 5, methods: ['./early.mjs', './dies.mjs'] }, files));
  expect([...cells.dies.failures.values()].map((error) => error.startsWith('Not tried'))).toEqual([
    false,
    false,
    false,
    true,
    true,
  ]);
  expect([...cells.early.failures.values()]).toEqual(Array(5).fill(expect.stringMatching(/being loaded/)));
});

it('warns of an error that a plug-in leaves behind, once, and keeps its rows', async () => {
  const files = { 'late.mjs': method(`Promise.reject(new Error('too late'))`) };
  const folder = scratch({ ...files, 'study.yaml': studyText({ methods: ['./late.mjs'] }) });
  const { status, stderr } = await cli(folder, 'run', 'study.yaml', '--no-report', '--workers=1');
  expect([status, stderr.match(/Warning: .*uncaught.*: too late/g)?.length]).toEqual([0, 1]);
});

it('tries a failed row again in the next run, and no other', async () => {
  const fault = `${inReplicate(3)} if (!existsSync(new URL('mended', import.meta.url))) throw 'not yet'`;
  const experiment = await study({ methods: ['./shaky.mjs'] }, { 'shaky.mjs': method(fault) });
  const results = scratch();
  expect((await run(experiment, results)).progress).toMatchObject({
    done: 3,
    failures: [{ replicate: 3, error: 'not yet' }],
  });
  writeFileSync(join(dirname(experiment.path), 'mended'), '');
  const { progress, cells } = await run(experiment, results);
  expect(progress).toMatchObject({ planned: 1, done: 1 });
  expect([cells.shaky.count, cells.shaky.failures.size]).toEqual([4, 0]);
});

it('stores a plug-in measure, and fails just the rows for which it throws', async () => {
  const measure = `export default { measure({ observations: y, truth, model }) {
    ${inReplicate(4)} throw new Error('no'); truth.fill(1); model.emission.means.fill(7); return y[0]; } };`;
  const changes = { replicates: 5, methods: ['viterbi', 'qats'], measures: ['./first.mjs'] };
  const { viterbi } = (await run(await study(changes, { 'first.mjs': measure }))).cells;
  expect([...viterbi.failures]).toEqual([[4, 'Measure first: no']]);
  expect(viterbi.values.first[0]).toBe(rig.generate(1).observations[0]);
  expect([...viterbi.values.d0]).toEqual(cleanErrors.with(3, NaN));
});

it('names the departure that hangs, and not just the method whose row it costs', async () => {
  const files = { 'stuck.mjs': 'export default { observations() { for (;;); } };' };
  const file = { replicates: 1, timeout: 0.2, methods: ['viterbi'], departures: './stuck.mjs' };
  const { cells } = await run(await study(file, files));
  expect(cells.viterbi.failures.get(1)).toMatch(
    /^While stuck.mjs made the data: It did not return within 0.2 s/,
  );
});
