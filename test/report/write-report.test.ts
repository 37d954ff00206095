import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadExperiment } from '../../src/experiment/load.js';
import { describeSize } from '../../src/report/notices.js';
import { quantileTable } from '../../src/report/tables/quantiles.js';
import { topics } from '../../src/report/tables/topics.js';
import { writeReport } from '../../src/report/write-report.js';
import { cli, scratch } from '../cli/harness.js';
import { madeUp, type MakeRow, plausible } from './made-up.js';
import { readCsv } from '../text/read-csv.js';

async function reportOf(file: object, makeRow: MakeRow = plausible) {
  const made = await madeUp(file, makeRow);
  const { summary } = await writeReport(made.experiment, made.folders);
  const path = (name: string) => join(made.folders.report, name);
  const read = (name: string) => readFileSync(path(name), 'utf8');
  const rows = (table: string) => readCsv(read(`tables/${table}.csv`));
  return { ...made, summary, path, read, rows };
}

describe('tables', () => {
  it('give each quantile its interval and each mean its standard error, in every format', async () => {
    const { rows, read } = await reportOf({ methods: ['qats'] }, ({ replicate }) => ({ d0: replicate / 10 }));
    // Of 10 values, ranks 2 and 9 enclose the median; the 10% quantile is at most rank 4 and has no lower bound.
    expect(rows('d0')).toEqual([
      {
        ...{ n: '1001', m: '2', s: '11', p: '0.01', sigma: '1', method: 'qats', replicates: '10' },
        ...{
          q10: '0.19',
          q10_low: '',
          q10_high: '0.4',
          median: '0.55',
          median_low: '0.2',
          median_high: '0.9',
        },
        ...{ q90: '0.91', q90_low: '0.7', q90_high: '', mean: '0.55', mean_se: '0.0957' },
      },
    ]);
    expect(read('tables/d0.md')).toContain(
      '|qats|10|0.19 [–, 0.4]|0.55 [0.2, 0.9]|0.91 [0.7, –]|0.55 (0.096)|',
    );
    expect(read('tables/d0.tex')).toContain('0.55 {[}0.2, 0.9] & 0.19 to 0.91 & 0.55 (0.096)');
    expect(read('tables/d0.tex')).toContain(
      'In every row, n = 10$^{3}$ + 1, m = 2, s = 11, p = 0.01, $\\sigma$ = 1; method: QATS; replicates: 10.',
    );
    expect(read('tables/d0.tex')).toMatch(/^\p{ASCII}*$/u);
  });

  it('give small values a unit in LaTeX, and each scenario a heading with what it holds fixed', async () => {
    const base = { m: 2, s: 11, sigma: 1 };
    const grid = [
      { ...base, name: 'a', n: 1001, rho: [0, 0.5], departures: { use: 'ar1', rho: '$rho' } },
      { ...base, name: 'b', n: 10001, width: [1, 3], departures: { use: 'filter', width: '$width' } },
    ];
    const { study } = await madeUp({ grid, methods: ['qats'] }, () => ({ seconds: 2.5e-6 }));
    const { printed, data } = quantileTable(study, topics(study)[0]);
    expect(printed.caption).toContain('in units of 10⁻⁶. In every row, m = 2, s = 11, σ = 1; method: QATS');
    expect(printed.rows.slice(2, 5)).toEqual([
      ['rho=0.5', '2.5 [2.5, 2.5]', '2.5 to 2.5', '2.5 (0)'],
      ['b, n = 10⁴ + 1'],
      ['width=1', '2.5 [2.5, 2.5]', '2.5 to 2.5', '2.5 (0)'],
    ]);
    expect(data[0].slice(0, 9)).toEqual(['scenario', 'n', 'm', 's', 'p', 'sigma', 'rho', 'width', 'method']);
  });

  it('set methods side by side in Markdown when they are long', async () => {
    const grid = { n: 1001, m: 2, s: Array.from({ length: 101 }, (_, i) => i + 2), sigma: 1 };
    const { study } = await madeUp({ grid }, ({ method, replicate }) => ({
      seconds: replicate * method.length,
    }));
    const { header, rows } = quantileTable(study, topics(study)[0]).condensed;
    expect(rows).toHaveLength(101);
    expect(header.slice(-2)).toEqual(['viterbi: median [95% interval]', '10% to 90%']);
    expect(rows[0].slice(-5)).toEqual(['10', '22 [8, 36]', '7.6 to 36.4', '38.5 [14, 63]', '13.3 to 63.7']);
  });

  it("keep a method's name as text", async () => {
    const methods = ['<b>x</b>', '=1+1', 'a|b_$1 & 50%'].map((name) => ({ use: 'viterbi', name }));
    const { rows, read } = await reportOf({ methods });
    expect(rows('time').map(({ method }) => method)).toEqual(['<b>x</b>', "'=1+1", 'a|b_$1 & 50%']);
    expect(read('report.md')).toContain('|\\<b\\>x\\</b\\>|');
    expect(read('report.md')).toContain('|a\\|b\\_\\$1 \\& 50%|');
    expect(read('tables/time.tex')).toContain('a\\textbar{}b\\_\\char36{}1 \\& 50\\% &');
    for (const file of ['index.html', 'figures/errors.svg']) expect(read(file)).not.toContain('<b>');
  });
});

describe('partial results', () => {
  it('one failed replicate is counted, and its setting summarised from the others', async () => {
    const { rows, summary, read, folders } = await reportOf({}, ({ method, replicate }) =>
      method === 'viterbi' && replicate === 10
        ? 'Cannot read /home/some one/study/mine.ts: 1/2 done'
        : { d0: replicate },
    );
    expect(rows('d0').map(({ replicates, median }) => [replicates, median])).toEqual([
      ['10', '5.5'],
      ['9', '5'],
    ]);
    expect(rows('d0-difference')[0].replicates).toBe('9');
    expect(rows('incomplete')).toMatchObject([
      {
        method: 'viterbi',
        done: '9',
        failed: '1',
        missing: '0',
        'first error': 'Cannot read mine.ts: 1/2 done',
      },
    ]);
    expect(summary).toContain('19 of 20 rows done, 1 failed, 0 missing');
    const files = Object.keys(JSON.parse(read('qats-lab-files.json')));
    expect(files.filter((file) => read(file).includes(dirname(folders.report)))).toEqual([]);
  });

  it('a run that was cut short shows what really ran', async () => {
    const { summary, read } = await reportOf({ replicates: 1000 }, (row) =>
      row.replicate <= 7 ? plausible(row) : undefined,
    );
    expect(summary).toContain('1 setting, 2 methods, 7 replicates');
    expect(read('report.md')).toContain('qats-lab run study.json --replicates 7\n');
  });

  it.each([
    [({ setting }) => (setting.n > 1e5 ? 4 : 10), '10 replicates at n ≤ 10⁴ + 1 and 4 at n = 10⁵ + 1'],
    [({ method }) => (method === 'qats' ? 4 : 10), '4 to 10 replicates'],
    [({ setting }) => (setting.n === 10001 ? 4 : 10), '4 to 10 replicates'],
  ])('says which settings have fewer replicates, if a short rule tells: %#', async (countOf, words) => {
    const grid = { n: [1001, 10001, 100001], m: 2, p: 0.01, sigma: 1 };
    const { study } = await madeUp({ grid }, (row) => (row.replicate <= countOf(row) ? {} : undefined));
    expect(describeSize(study)).toBe(`3 settings, 2 methods, ${words}, seed 1`);
  });

  it('nothing but failures still gives a page that says why', async () => {
    expect((await reportOf({}, () => 'out of memory')).read('index.html')).toContain('out of memory');
  });
});

describe('the folder', () => {
  it("loses what an earlier report left, and keeps a user's files and edits", async () => {
    const { experiment, folders, path, read } = await reportOf({});
    writeFileSync(path('figures/mine.svg'), 'mine');
    writeFileSync(path('tables/time-ratio.tex'), 'edited');
    expect(existsSync(path('figures/time-ratios.png'))).toBe(true);
    await writeReport(await loadExperiment(experiment.path, { only: 'method=qats' }), folders);
    expect(
      readdirSync(folders.report, { recursive: true }).filter((name) => name.includes('-ratio')),
    ).toEqual([join('tables', 'time-ratio.tex')]);
    expect([read('figures/mine.svg'), read('tables/time-ratio.tex')]).toEqual(['mine', 'edited']);
  });

  it("is refused where a user's file would be replaced", async () => {
    const { experiment, folders } = await madeUp({}, plausible);
    mkdirSync(folders.report);
    writeFileSync(join(folders.report, 'report.md'), 'my draft');
    await expect(writeReport(experiment, folders)).rejects.toThrow(/would replace .*report\.md/);
    expect(readdirSync(folders.report)).toEqual(['report.md']);
  });
});

it('`report` refuses a study that has not run, and uses the first of more replicates than it asks for', async () => {
  const folder = scratch({
    'my study.yaml': 'seed: 1\nreplicates: 6\ngrid: { n: 501, m: 2, s: 11, sigma: 1 }\nmethods: viterbi\n',
  });
  const early = await cli(folder, 'report', 'my study.yaml');
  expect(early).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('has no results') });

  await cli(folder, 'run', 'my study.yaml', '--no-report', '--workers', '1');
  const { status, stdout } = await cli(
    folder,
    'report',
    'my study.yaml',
    '--replicates',
    '3',
    '--report',
    'out',
  );
  expect([status, stdout]).toEqual([0, expect.stringContaining(join('out', 'index.html'))]);
  const stored = readCsv<{ d0: string }>((await cli(folder, 'export', 'my study.yaml')).stdout);
  const [row] = readCsv<{ mean: string }>(readFileSync(join(folder, 'out/tables/d0.csv')));
  expect(stored).toHaveLength(6);
  expect(Number(row.mean)).toBeCloseTo(
    stored.slice(0, 3).reduce((sum, { d0 }) => sum + Number(d0) / 3, 0),
    4,
  );
  expect(readFileSync(join(folder, 'out/report.md'), 'utf8')).toContain(
    "qats-lab run 'my study.yaml' --replicates 3",
  );
});
