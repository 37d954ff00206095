// What goes into a paper. Without pdflatex the test that compiles it is skipped, unless QATS_LAB_REQUIRE_LATEX is set.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { print } from '../../src/report/labels.js';
import { escapeLatex } from '../../src/report/tables/latex-text.js';
import { writeReport } from '../../src/report/write-report.js';
import { madeUp, plausible } from './made-up.js';

const isSkipped = spawnSync('pdflatex', ['--version']).status !== 0 && !process.env.QATS_LAB_REQUIRE_LATEX;
if (isSkipped) process.stderr.write('Skipped: compiling the tables, since pdflatex is not installed.\n');

it('labels read as in print', () => {
  expect([1e-6, -2.5e-4, 0.0123, 1e6, 123456, -Infinity].map((value) => print.number(value))).toEqual([
    '10⁻⁶',
    '−2.5×10⁻⁴',
    '0.0123',
    '10⁶',
    '123456',
    '−∞',
  ]);
  expect([101, 1000001, 20001, 12345].map((n) => print.value(n, 'n'))).toEqual([
    '101',
    '10⁶ + 1',
    '2×10⁴ + 1',
    '12345',
  ]);
  expect(['qats', 'coarse-viterbi', 'pmapper'].map(print.method)).toEqual([
    'QATS',
    'coarse-Viterbi',
    'pmapper',
  ]);
});

it.each([
  ['10⁻⁶ ≤ d₀', '10$^{-6}$ ${\\le}$ d$_{0}$'],
  ['Mösching, Dvořák', 'M\\"{o}sching, Dvo\\v{r}\\\'{a}k'],
  ['a--b', 'a-{}-b'],
  ['中 ą', '{[}U+4E2D] {[}U+0105]'],
])('%s is %s in LaTeX', (text, latex) => expect(escapeLatex(text)).toBe(latex));

it.each(['8', '5cm', '61cm', '8 furlongs', '1.2.3cm'])('a width of %s is refused', async (width) => {
  const { experiment, folders } = await madeUp({});
  await expect(writeReport(experiment, folders, { width })).rejects.toThrow(
    '--width must be from 6cm to 60cm',
  );
});

describe('a report for print', () => {
  const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => String.fromCodePoint(from + i));
  const blocks = [
    [33, 126],
    [0xa1, 0x17f],
    [0x300, 0x330],
    [0x370, 0x3ff],
    [0x1e00, 0x1e40],
    [0x2010, 0x20ac],
    [0x2190, 0x2270],
    [0x1f600, 0x1f601],
  ];
  let folder, summary;

  beforeAll(async () => {
    const claim = { statistic: 'median(d0)', bound: '≥ 1' };
    const { experiment, folders } = await madeUp(
      {
        grid: { n: [1001, 1000001], m: 2, s: [2, 11], sigma: 1 },
        methods: ['qats', ...['[a]*\\end{x} 50% #1', '中文_$^~&"Ö"'].map((name) => ({ use: 'pmap', name }))],
        claims: [
          { ...claim, heading: '[Größe] & 10⁻⁶', statement: 'x'.repeat(200), paper: '*}' },
          ...blocks.map(([from, to]) => ({ ...claim, statement: range(from, to).join('') })),
        ],
      },
      (row) => (row.replicate === 10 && row.method === 'qats' ? '\\oops{\0\x7f}' : plausible(row)),
    );
    ({ summary } = await writeReport(experiment, folders, { width: '8cm' }));
    folder = folders.report;
  }, 60_000);

  it('has each figure as a PDF of that width with its font embedded, and says which characters LaTeX lacks', () => {
    const names = readdirSync(join(folder, 'figures')).filter((name) => name.endsWith('.svg'));
    expect(names.length).toBeGreaterThan(5);
    for (const name of names) {
      const pdf = readFileSync(join(folder, 'figures', name.replace('.svg', '.pdf')), 'latin1');
      expect(Number(/MediaBox \[0 0 (\S+)/.exec(pdf)[1])).toBeCloseTo((8 * 72) / 2.54, 3);
      expect(pdf).toContain('/FontFile2');
    }
    expect(summary).toMatch(/LaTeX's standard fonts lack \d+ characters/);
  });

  it.skipIf(isSkipped)(
    'compiles with booktabs and longtable alone, on a portrait page, and loses no character',
    () => {
      const tables = readdirSync(join(folder, 'tables')).filter((name) => name.endsWith('.tex'));
      expect(tables).toEqual(
        expect.arrayContaining(['claims.tex', 'claim-exceptions.tex', 'incomplete.tex', 'd0.tex']),
      );
      const inputs = tables.map((name) => `\\input{tables/${name}}`).join('\n');
      writeFileSync(
        join(folder, 'paper.tex'),
        `\\documentclass{article}\\usepackage{booktabs,longtable}\n\\begin{document}\n${inputs}\n\\end{document}\n`,
      );
      const { status, stdout } = spawnSync(
        'pdflatex',
        ['-halt-on-error', '-interaction=nonstopmode', 'paper.tex'],
        { cwd: folder, encoding: 'utf8' },
      );
      expect(status, stdout?.slice(-1500)).toBe(0);
      expect(
        readFileSync(join(folder, 'paper.log'), 'latin1').match(
          /^(Missing character|Overfull \\hbox).*\n.*/gm,
        ),
      ).toBeNull();
    },
    60_000,
  );
});
