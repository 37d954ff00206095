import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** A plug-in that rounds each observation to a state, after running `body`. */
export function plugin(body = '', extra = ''): string {
  return `export default {
    prepare: ({ observations }) => observations,
    decode(y) { ${body}; return Array.from(y, (value) => (value > 1.5 ? 1 : 0)); },
    ${extra}
  };`;
}

export function study(methods: string, rest = ''): string {
  return `replicates: 10\ngrid: { n: 101, m: 2, s: 3, sigma: 0.3 }\nmethods: ${methods}\n${rest}`;
}

export function git(cwd: string, ...words: string[]): string {
  const identity = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  return execFileSync('git', [...identity, ...words], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

/** Makes a folder a repository with one commit, on the branch `base`. */
export function commitAll(folder: string): string {
  git(folder, 'init', '--initial-branch=base');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--message=first');
  return folder;
}

/** Every file and folder under `folder`, with its size and the time of its last change. Links are not followed. */
export function snapshot(folder: string): string[] {
  return readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    const stats = lstatSync(path);
    return [`${path} ${stats.size} ${stats.mtimeMs}`, ...(stats.isDirectory() ? snapshot(path) : [])];
  });
}
