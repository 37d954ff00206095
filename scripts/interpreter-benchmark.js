// What it costs to be written in R or Python: the time given to a `decode` that does nothing, and the wall time of a
// replicate beyond that of the same method in JavaScript. The paths are plain doubles and lists, which travel slowest.
//
//   node scripts/interpreter-benchmark.js
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'simple-statistics';
import { loadExperiment } from '../dist/experiment/load.js';
import { dataGroups } from '../dist/runner/groups.js';
import { Simulation } from '../dist/runner/replicate.js';

const files = {
  'JavaScript.js':
    'export default { prepare: (p) => new Uint8Array(p.observations.length), decode: (path) => path };',
  'R.R': 'prepare <- function(p, options) rep(1, length(p$y))\ndecode <- function(path, options) path',
  'Python.py': 'def prepare(p, options): return [0] * len(p.y)\ndef decode(path, options): return path',
};
const REPLICATES = { 1001: 300, 1000001: 20 };

const folder = mkdtempSync(join(tmpdir(), 'qats-lab-'));
const study = {
  grid: { n: [1001, 1000001], m: 3, s: 11, sigma: 1 },
  methods: Object.keys(files).map((name) => `./${name}`),
};
for (const [name, text] of Object.entries({ ...files, 'study.json': JSON.stringify(study) }))
  writeFileSync(join(folder, name), text);
const experiment = await loadExperiment(join(folder, 'study.json'));

const rows = [];
for (const group of dataGroups(experiment)) {
  const { n } = group.setting;
  const simulation = await Simulation.create(experiment, group);
  const times = group.tasks.map(() => ({ decode: [], wall: [] }));
  for (let replicate = -2; replicate <= REPLICATES[n]; replicate++) {
    const data = simulation.generate(replicate);
    for (const task of data.order) {
      const start = performance.now();
      const { values, error } = simulation.measure(group.tasks[task], data);
      if (error) throw new Error(error);
      if (replicate < 1) continue;
      times[task].wall.push(performance.now() - start);
      times[task].decode.push(1e6 * values.seconds);
    }
  }
  const rounded = (value) => Number(value.toPrecision(2));
  for (const [task, { decode, wall }] of times.entries()) {
    const more = median(wall) - median(times[0].wall);
    rows.push({
      n,
      language: group.tasks[task].method.name,
      'empty decode, µs': rounded(median(decode)),
      'more wall time, ms': rounded(more),
    });
  }
}
console.table(rows);
rmSync(folder, { recursive: true });
