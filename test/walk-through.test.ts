// Follows docs/walk-through.md as its reader does, from the page's own code blocks.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { packageRoot } from '../src/package.js';
import { cli, scratch } from './cli/harness.js';
import { need } from './plugins/interpreters.js';
import { readCsv } from './text/read-csv.js';

const page = readFileSync(join(packageRoot, 'docs/walk-through.md'), 'utf8');
const files = { yaml: 'study.yaml', r: 'smooth.R', latex: 'paper.tex' };

it('leads from a question to a figure in a paper, with the results that it quotes', async (context) => {
  need(context, 'R');
  const cwd = scratch();
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  const experiment = {};

  for (const [, language, code] of page.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    const [program, ...words] = code.trim().split(' ');
    if (language !== 'sh') {
      // A block of YAML adds its keys to the experiment, or replaces them.
      const text = language === 'yaml' ? stringify(Object.assign(experiment, parse(code))) : code;
      writeFileSync(join(cwd, files[language]), text);
    } else if (program === 'qats-lab') {
      // Drawing takes longer than the study, so only the last report is made.
      const flags = words[0] === 'run' ? ['--workers', '1', '--no-report'] : [];
      const { status, stderr } = await cli(cwd, ...words, ...flags);
      expect(status, stderr).toBe(0);
    } else {
      expect(program).toBe('pdflatex');
      if (spawnSync(program, ['--version']).status !== 0 && !process.env.QATS_LAB_REQUIRE_LATEX) {
        process.stderr.write("Skipped: the walk-through's last step, since pdflatex is not installed.\n");
        continue;
      }
      const { status, stdout } = spawnSync(program, words, { cwd, encoding: 'utf8' });
      expect(status, stdout).toBe(0);
      expect(stdout).toContain('by-gap.pdf');
      expect(stdout).not.toContain('Overfull');
    }
  }

  expect(readCsv(read('reports/study/tables/claims.csv'))).toMatchObject([{ Verdict: 'holds' }]);
  const errors = readCsv(read('reports/study/tables/d0.csv'))
    .filter(({ gap, method }) => gap === '2' && method !== 'qats')
    .sort((a, b) => Number(b.rho) - Number(a.rho))
    .map(({ mean }) => `${(100 * Number(mean)).toPrecision(2)}%`);
  expect(page.match(/[\d.]+%/g)).toEqual(errors);
});
