import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../src/package.js';

const pages = readdirSync(join(packageRoot, 'docs')).map((name) => `docs/${name}`);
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
  const links = ['README.md', ...pages].flatMap((page) =>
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
