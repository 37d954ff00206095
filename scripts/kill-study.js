// Kills a running study again and again with SIGKILL, and checks that no row is lost or stored twice.
//
//   node scripts/kill-study.js [kills]
//
// Every other kill comes at a random moment. A save takes only milliseconds, which few of those would hit,
// so the others come the instant that the draft of a run's first or second part appears in the folder.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listParts } from '../dist/store/folder.js';
import { openPart } from '../dist/store/part.js';
import { main, qatsLab, timelessExport } from './drive.js';

const kills = Number(process.argv[2] ?? 100);
const folder = fs.mkdtempSync(join(tmpdir(), 'qats-lab-kills-'));
const [file, results, reference] = ['study.json', 'killed', 'whole'].map((name) => join(folder, name));
const grid = { n: [10001, 50001], m: 3, s: 11, sigma: 1, nu: [1, 5] };
const methods = ['qats', 'viterbi', 'pmap'];
const rowsPerReplicate = grid.n.length * grid.nu.length * methods.length;
fs.mkdirSync(results);

/** Starts a run and kills it. False if it ended by itself first. */
async function runAndKill(isAimed) {
  const words = [main, 'run', file, '--no-report', '--workers=2', `--results=${results}`];
  const child = spawn(process.execPath, words, { stdio: ['ignore', 'ignore', 'pipe'] });
  const kill = () => child.kill('SIGKILL');
  let messages = '';
  let timer, watcher;
  // The first save comes after 1 s. Drafts before that only probe whether the folder takes files.
  const aim = () => {
    const saves = new Set();
    const fatal = Math.random() < 0.5 ? 1 : 2;
    watcher = fs.watch(
      results,
      (_, name) => name?.endsWith('.tmp') && saves.add(name).size === fatal && kill(),
    );
  };
  child.stderr.on('data', (text) => {
    messages += text;
    if (!messages.includes('Running')) return;
    timer ??= isAimed ? setTimeout(aim, 700) : setTimeout(kill, 4000 * Math.random());
  });
  const [status, signal] = await once(child, 'close');
  clearTimeout(timer);
  watcher?.close();
  assert(signal === 'SIGKILL' || status === 0, messages);
  return signal === 'SIGKILL';
}

const checksums = new Map();
const keys = new Set();

/** Checks that all earlier parts are as they were, and that the new ones are intact and repeat no key. */
async function checkStore() {
  const paths = listParts(results);
  for (const path of checksums.keys()) assert(paths.includes(path), `${path} is gone.`);
  for (const part of paths.map(openPart)) {
    assert(!('reason' in part), `${part.path} is damaged.`);
    if (checksums.has(part.path)) {
      assert.equal(part.checksum, checksums.get(part.path), `${part.path} has changed.`);
      continue;
    }
    checksums.set(part.path, part.checksum);
    const table = await part.read(['setting_id', 'method_id', 'replicate']);
    for (let row = 0; row < part.rows; row++) {
      const key = `${table.setting_id[row]} ${table.method_id[row]} ${table.replicate[row]}`;
      assert(!keys.has(key), `The row ${key} is stored twice.`);
      keys.add(key);
    }
  }
}

// The study grows as it goes, so that on any machine each run has work left when it is killed.
let [killed, replicates, ahead] = [0, 0, 4000];
const drafts = new Set();
while (killed < kills) {
  replicates = Math.ceil(keys.size / rowsPerReplicate) + ahead;
  fs.writeFileSync(file, JSON.stringify({ replicates, grid, methods }));
  if (await runAndKill(killed % 2 === 1)) killed++;
  else ahead *= 2;
  await checkStore();

  for (const name of fs.readdirSync(results)) if (name.endsWith('.tmp')) drafts.add(name);
  console.error(`${killed} kills, ${drafts.size} of them during a save; ${keys.size} rows stored`);
}

for (const into of [results, reference]) qatsLab(['run', file, '--no-report', `--results=${into}`]);
await checkStore();
assert.equal(keys.size, replicates * rowsPerReplicate, 'Rows are missing.');
const [ours, theirs] = [results, reference].map((from) => timelessExport([file, `--results=${from}`]));
assert(ours === theirs, 'The rows differ from those of a run that was left alone.');
console.log(
  `${killed} kills, of which ${drafts.size} left a part unfinished. ${keys.size} rows in ${checksums.size} parts: ` +
    'none lost, none doubled, and all as in a run that was left alone.',
);
fs.rmSync(folder, { recursive: true });
