// Checks that several builds of Node.js make the same rows, and cut a study into the same shards.
//
//   node scripts/compare-nodes.js <path of a node> <path of another> ...
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { qatsLab, timelessExport } from './drive.js';

const scenarios = fileURLToPath(new URL('../examples/scenarios.yaml', import.meta.url));

/** Between them: every method, both implementations, every emission, misspecification and the longest series. */
const studies = [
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
    assert(outcome[1] === whole, `${study[0]}: the rows of ${nodes[i]} differ from those of ${nodes[0]}.`);
    assert(outcome[0] === firstShard, `${study[0]}: ${nodes[i]} cuts other shards than ${nodes[0]}.`);
  });
  console.log(`${study.join(' ')}: the same ${whole.split('\n').length} rows, in the same shards`);
}
