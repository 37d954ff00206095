import { afterEach, expect, it } from 'vitest';
import { methods } from '../../src/decoders/table.js';
import { readResults } from '../../src/store/read.js';
import { currentProvenance } from '../../src/store/provenance.js';
import { readStatus } from '../../src/store/status.js';
import { PartWriter } from '../../src/store/writer.js';
import { scratch } from '../cli/harness.js';
import { block, save, saveAll, study } from '../runner/support.js';

const viterbi = { ...methods.viterbi, onlyChanges: undefined };
afterEach(() => Object.assign(methods.viterbi, viterbi));

const change = (fields) => Object.assign(methods.viterbi, fields);

it('keeps rows current after a change of speed, and keeps their times apart', async () => {
  const folder = scratch();
  const experiment = await study();
  const run = (replicates, id, fields = {}) => {
    const writer = new PartWriter(folder, experiment, {
      ...currentProvenance(1),
      run: id,
      date: id,
      ...fields,
    });
    writer.add([block(experiment, 0, 1, replicates)]);
    writer.save();
  };
  run([1], 'a');
  change({ timingRevision: viterbi.timingRevision + 1 });
  run([2], 'b');
  // PMAP is not in this experiment.
  run([3], 'c', { timing: { ...currentProvenance(1).timing, pmap: 99 } });

  const { runs, cells, outdated, otherRows } = await readResults(await study(), folder);
  expect([cells[1].count, outdated, otherRows]).toEqual([3, [], 0]);
  const [a, b, c] = runs.map(({ machine }) => machine);
  expect(a).toContain(`viterbi at timing revision ${viterbi.timingRevision}`);
  expect(b).toContain(`viterbi at timing revision ${viterbi.timingRevision + 1}`);
  expect(c).toBe(b);
});

it("keeps two versions of an interpreter apart, but not the runs before a language's first method", async () => {
  const folder = scratch();
  const experiment = await study();
  [undefined, { R: '4.2.2' }, { R: '4.5.0' }].forEach((interpreters, i) => {
    const writer = new PartWriter(folder, experiment, {
      ...currentProvenance(1),
      run: `${i}`,
      date: `${i}`,
      interpreters,
    });
    writer.add([block(experiment, 0, 0, [i + 1])]);
    writer.save();
  });
  const machines = (await readResults(experiment, folder)).runs.map(({ machine }) => machine);
  expect(machines.map((machine) => machines.indexOf(machine))).toEqual([0, 0, 2]);
});

it('shows the latest version that has every row, over two releases', async () => {
  const folder = scratch();
  const shown = async () => [...(await readResults(await study(), folder)).cells[1].values.d0];
  const release = async (by, replicates, offset) => {
    change({ version: viterbi.version + by });
    const experiment = await study();
    save(experiment, folder, [block(experiment, 0, 1, replicates, offset)]);
  };
  await release(0, [1, 2], 10);
  await release(1, [1], 20);
  expect(await shown()).toEqual([11, 12, NaN, NaN]);
  await release(1, [2, 3], 20);
  await release(2, [1, 2, 4], 30);
  expect(await shown()).toEqual([21, 22, 23, NaN]);
  await release(2, [3], 30);
  expect(await shown()).toEqual([31, 32, 33, 34]);
});

it('leaves rows current where a version changed nothing', async () => {
  const changes = { grid: { n: 201, m: 2, s: 5, sigma: [1, 2] } };
  const folder = scratch();
  const before = await study(changes);
  saveAll(before, folder);
  const version = viterbi.version + 1;
  change({ version, onlyChanges: { [version]: ({ parameters }) => parameters.sds[0] === 2 } });
  const after = await study(changes);
  expect(after.methods[1].id).toBe(before.methods[1].id);
  expect(await readStatus(after, folder)).toMatchObject({
    done: 16,
    outdated: [{ method: 'viterbi', rows: 4 }],
  });
  save(after, folder, [block(after, 1, 1, [1, 2, 3, 4])]);
  expect(await readStatus(after, folder)).toMatchObject({ done: 16, outdated: [], otherRows: 4 });
});

it("outdates QATS's first rows only where a density can be zero", async () => {
  const { version } = methods.qats;
  const grid = { n: 201, s: 5, emission: 'poisson', low: [0, 1] };
  const changes = { grid, model: { rates: ['$low', 3] }, methods: ['qats'] };
  const folder = scratch();
  Object.assign(methods.qats, { version: 1 });
  const released = await study(changes).finally(() => Object.assign(methods.qats, { version }));
  saveAll(released, folder);
  expect(await readStatus(await study(changes), folder)).toMatchObject({
    outdated: [{ method: 'qats', rows: 4 }],
  });
});
