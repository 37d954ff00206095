import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../src/package.js';
import { scratch } from './cli/harness.js';

const manual = readFileSync(join(packageRoot, 'docs/api.md'), 'utf8');

it('runs the examples of docs/api.md as written', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packageRoot, join(folder, 'node_modules/qats-lab'), 'junction');
  const [decoding, study] = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) =>
    execFileSync(process.execPath, ['--input-type=module', '--eval', code], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, FORCE_COLOR: '0' },
    }),
  );
  expect(decoding).toContain('{ start: 0, end: 3, state: 0 }, { start: 3, end: 5, state: 1 }');
  expect(study).toContain('viterbi Float64Array(5)');
  expect(existsSync(join(folder, 'reports/mine/index.html'))).toBe(true);
});

it('documents every function that the package exports', async () => {
  const names = Object.keys(await import('../src/index.js'));
  expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
