import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import typescript from 'typescript';
import { expect, it } from 'vitest';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const files = readdirSync(new URL('../src', import.meta.url), { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));

/** Each source file's imports within the package: static, dynamic and of types. */
const imports = new Map(
  files.map((file) => [
    file,
    typescript
      .preProcessFile(read(`src/${file}`))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/(\.js)?$/, '.ts')),
  ]),
);
const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));

it('has folders that import only those above them in docs/architecture.md', () => {
  const order = [...read('docs/architecture.md').matchAll(/^\| `(\w+)\/`/gm)].map((match) => match[1]);
  const rank = (file) => order.indexOf(file.split('/')[0]);
  expect(files.filter((file) => file.includes('/') && rank(file) < 0)).toEqual([]);
  expect(edges.filter(([from, to]) => from.includes('/') && rank(to) > rank(from))).toEqual([]);
});

it('has a report that reaches no decoder', () => {
  expect(
    edges.filter(([from, to]) => from.startsWith('report/') && /^(decoders|kernels|simulate)\//.test(to)),
  ).toEqual([]);
});

it('has no import cycle', () => {
  const left = new Set(files);
  for (let size = Infinity; left.size < size;) {
    size = left.size;
    for (const file of left) if (!imports.get(file).some((target) => left.has(target))) left.delete(file);
  }
  expect(edges.length).toBeGreaterThan(files.length);
  expect([...left]).toEqual([]);
});
