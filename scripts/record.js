// Writes a shipped study's report to reports/recorded/<study>, from rows that `qats-lab run` has made:
//   node scripts/record.js paper --results results/paper --replicates 1000
// Flags go to `qats-lab report`. A whole report can have 13 MB, so this keeps the two pages, the main figures as
// SVG, the tables as CSV, and any other file of it that the manual links to.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shippedExperiments } from '../dist/experiment/paths.js';
import { packageRoot } from '../dist/package.js';
import { main } from './drive.js';

const [study, ...flags] = process.argv.slice(2);
if (!shippedExperiments().includes(study)) {
  console.error('Usage: node scripts/record.js <shipped study> [flags of qats-lab report]');
  process.exit(2);
}

const manual = ['README.md', ...readdirSync(join(packageRoot, 'docs')).map((name) => `docs/${name}`)]
  .map((page) => readFileSync(join(packageRoot, page), 'utf8'))
  .join('');
const recorded = `reports/recorded/${study}`;

/** The files to keep, and the Markdown page without its links to any other. */
function pruned(page) {
  const short = page.replace(
    /^## More figures\n.*?(?=^## )/ms,
    '## More figures\n\nSee [the page](index.html).\n\n',
  );
  const isKept = (file) =>
    /\.(html|csv)$/.test(file) ||
    (file.endsWith('.svg') && short.includes(`(${file})`)) ||
    manual.includes(`${recorded}/${file})`);
  const keptLinks = (line) =>
    line
      .split(' · ')
      .filter((link) => isKept(/\((.*)\)/.exec(link)[1]))
      .join(' · ');
  return { isKept, page: short.replace(/^\[(PDF|Markdown)\]\(.*$/gm, keptLinks) };
}

const whole = mkdtempSync(join(tmpdir(), 'qats-lab-'));
try {
  execFileSync(process.execPath, [main, 'report', study, ...flags, '--report', whole], { stdio: 'inherit' });
  const { isKept, page } = pruned(readFileSync(join(whole, 'report.md'), 'utf8'));
  const target = join(packageRoot, recorded);
  rmSync(target, { recursive: true, force: true });
  for (const file of readdirSync(whole, { recursive: true }).filter(isKept)) {
    cpSync(join(whole, file), join(target, file));
  }
  writeFileSync(join(target, 'report.md'), page);
  console.log(`Recorded in ${recorded}`);
} catch (error) {
  if (!error.status) throw error;
  process.exitCode = error.status; // `report` has said why
} finally {
  rmSync(whole, { recursive: true });
}
