// Measures `qats-lab report` on the size of the paper's whole study: 304 settings, 3 methods, 10,000 replicates.
// The rows are made up, in a temporary folder. Given a folder of its own, it keeps them there for the next time.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadExperiment } from '../dist/experiment/load.js';
import { createStream } from '../dist/simulate/stream.js';
import { valueColumns } from '../dist/measures/table.js';
import { currentProvenance } from '../dist/store/provenance.js';
import { PartWriter } from '../dist/store/writer.js';
import { formatBytes, formatDuration } from '../dist/text/numbers.js';

/** Rows are saved this many replicates at a time, so that each cell is spread over several parts. */
const BATCH = 2500;

function makeUpRows(experiment, folder) {
  console.error('Making up the rows…');
  const random = createStream('report benchmark');
  const columns = valueColumns(experiment);
  const writer = new PartWriter(folder, experiment, currentProvenance(1));
  for (let first = 1; first <= experiment.replicates; first += BATCH) {
    const replicates = Array.from({ length: BATCH }, (_, i) => first + i);
    experiment.settings.forEach(({ n, s, p }, setting) => {
      for (const method of experiment.methods.keys()) {
        const values = Object.fromEntries(columns.map((name) => [name, new Float64Array(BATCH)]));
        for (let row = 0; row < BATCH; row++) {
          const d0 = Math.round(-3 * s * Math.log(1 - random.uniform())) / n;
          const made = {
            seconds: (method === 0 ? 1e-5 * s : 1e-9 * n * method) * (1 + random.uniform()),
            prepare_seconds: 1e-9 * n * (1 + random.uniform()),
            d0,
            d2: Math.sqrt(d0),
            segments: Math.ceil(s * (0.5 + random.uniform())),
            true_segments: Math.ceil(s * (0.5 + random.uniform())),
            p11: 1 - p,
            p12: p,
          };
          for (const name of columns) values[name][row] = made[name];
        }
        writer.add([{ setting, method, replicates, values, error: null }]);
      }
    });
  }
  writer.save();
}

const [kept] = process.argv.slice(2);
const folder = kept ?? mkdtempSync(join(tmpdir(), 'qats-lab-'));
try {
  const experiment = await loadExperiment('paper');
  // Not under results/, where a real run would resume from them.
  const results = resolve(folder, 'made-up-rows');
  if (!existsSync(results)) makeUpRows(experiment, results);

  const main = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
  const printPeak = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
  const start = performance.now();
  const output = execFileSync(process.execPath, [
    '--import',
    printPeak,
    main,
    'report',
    'paper',
    '--results',
    results,
    '--report',
    join(folder, 'made-up-report'),
  ]);
  const seconds = (performance.now() - start) / 1000;
  const lines = output.toString().trim().split('\n');
  const bytes = 1024 * Number(lines.at(-1));
  console.log(
    `${lines[0]}\n${formatDuration(seconds)}, peak memory ${formatBytes(bytes)}, on ${currentProvenance(1).cpu}`,
  );
  process.exitCode = seconds < 60 && bytes < 2e9 ? 0 : 1;
} finally {
  if (!kept) rmSync(folder, { recursive: true });
}
