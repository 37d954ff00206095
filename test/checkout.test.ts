import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packageRoot } from '../src/package.js';

it.skipIf(!existsSync(join(packageRoot, '.git'))).each(['.ci/run', 'src/cli/main.ts', 'README.md'])(
  'a clone with core.autocrlf=true gets %s with the line ends that the shell and the formatter need',
  (path) => {
    const words = ['-c', 'core.autocrlf=true', 'cat-file', '--filters', `HEAD:${path}`];
    const { stdout } = spawnSync('git', words, { cwd: packageRoot, encoding: 'utf8' });
    expect(new Set(stdout.match(/\r?\n/g))).toEqual(new Set(['\n']));
  },
);
