// For the scripts that check the built command line from outside.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import Papa from 'papaparse';

export const main = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** Runs `qats-lab` and returns what it prints. It throws unless the exit status is 0. */
export function qatsLab(words, node = process.execPath) {
  return execFileSync(node, [main, ...words], { encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity });
}

/** What `export` prints without the columns of times, a line for each row. */
export function timelessExport(words, node) {
  const [header, ...rows] = Papa.parse(qatsLab(['export', ...words], node).trimEnd(), {
    delimiter: ',',
  }).data;
  return rows.map((row) => row.filter((_, i) => !header[i].endsWith('seconds')).join()).join('\n');
}
