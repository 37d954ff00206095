// Checks that several builds of Node.js make the same rows, and cut a study into the same shards.
//
//   node scripts/compare-nodes.js <path of a node> <path of another> ...
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadExperiment } from '../dist/index.js';
import { optionalMeasures } from '../dist/measures/table.js';
import { departures } from '../dist/simulate/departures/table.js';
import { qatsLab, timelessExport } from './drive.js';

const scenarios = fileURLToPath(new URL('../examples/scenarios.yaml', import.meta.url));
const inexact = fileURLToPath(new URL('compare-nodes.yaml', import.meta.url));

const { measures, settings } = await loadExperiment(inexact);
const covered = [
  ...measures.map(({ use }) => use),
  ...settings.flatMap((one) => one.departures ?? []).map(({ name }) => name),
];
for (const name of Object.keys({ ...optionalMeasures, ...departures })) {
  assert(covered.includes(name), `Add ${name} to ${inexact}.`);
}

/** Between them: every method, implementation, emission, measure and departure, powers, fits and the longest series. */
const studies = [
  [inexact],
  ['paper', '--replicates=2'],
  ['paper-textbook', '--replicates=2', '--only=n=1001,10001'],
  ['misspecification', '--replicates=3'],
  ['heavy-tails', '--replicates=2'],
  ['beyond', '--replicates=2', '--only=n=20001'],
  [scenarios, '--replicates=10'],
];

const nodes = process.argv.slice(2);
assert(nodes.length > 1, 'Give the paths of two or more builds of Node.js.');
console.log(nodes.map((node) => execFileSync(node, ['--version'], { encoding: 'utf8' }).trim()).join(', '));

for (const study of studies) {
  const outcomes = nodes.map((node) => {
    const results = mkdtempSync(join(tmpdir(), 'qats-lab-nodes-'));
    const words = [...study, `--results=${results}`];
    const exports = [1, 2].map((shard) => {
      qatsLab(['run', ...words, `--shard=${shard}/2`], node);
      return timelessExport(words, node);
    });
    qatsLab(['status', ...words], node);
    rmSync(results, { recursive: true });
    return exports;
  });
  const [firstShard, whole] = outcomes[0];
  outcomes.forEach((outcome, i) => {
    const [ours, theirs] = [whole, outcome[1]].map((rows) => rows.split('\n'));
    const row = ours.findIndex((line, k) => line !== theirs[k]);
    assert(
      outcome[1] === whole,
      `${study[0]}: the rows differ.\n${nodes[0]}: ${ours[row]}\n${nodes[i]}: ${theirs[row]}`,
    );
    assert(outcome[0] === firstShard, `${study[0]}: ${nodes[i]} cuts other shards than ${nodes[0]}.`);
  });
  console.log(`${study.join(' ')}: the same ${whole.split('\n').length} rows, in the same shards`);
}
