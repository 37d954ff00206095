import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../src/package.js';
import { readCsv } from './text/read-csv.js';

const pages = readdirSync(join(packageRoot, 'docs')).map((name) => `docs/${name}`);
const reports = readdirSync(join(packageRoot, 'reports/recorded'), { recursive: true })
  .filter((file) => file.endsWith('.md'))
  .map((file) => `reports/recorded/${file}`);
const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const prose = (path) => read(path).replace(/^```.*?^```/gms, '');

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (path) =>
  [...prose(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it('has no relative link to a missing file or heading', () => {
  const links = ['README.md', ...pages, ...reports].flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!\w+:)([^)]+)\)/g)].map(([, link]) => [page, link]),
  );
  const broken = links.filter(([page, link]) => {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(join(packageRoot, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(links.length).toBeGreaterThan(pages.length);
  expect(broken).toEqual([]);
});

it('has a README that lists every page', () => {
  expect(pages.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

it('has a README that shows examples/gap.yaml', () => {
  expect(read('examples/gap.yaml')).toContain(/^```yaml\n(.*?)^```/ms.exec(read('README.md'))[1]);
});

it.each(reports.filter((file) => file.endsWith('/report.md')))('tallies the verdicts of %s', (file) => {
  const verdicts = readCsv(read(join(dirname(file), 'tables/claims.csv'))).map(({ Verdict }) => Verdict);
  const tally = ['holds', 'fails', 'undecided'].map((one) => verdicts.filter((each) => each === one).length);
  const row = read('docs/reproduction.md')
    .split('\n')
    .find((line) => line.startsWith('|') && line.includes(`(../${file})`));
  expect(row.split('|').at(-2).trim()).toBe(tally.join(', '));
});
