// What `--against` names, and how to get a copy of it without writing to the user's tree or repository.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { InputError } from '../../errors.js';
import { ancestors, counterpart, packageAround } from './paths.js';
import { runTool } from './tool.js';

export interface VersionSource {
  /** For people, such as `main (1a2b3c4)`. */
  readonly label: string;
  /** The folder of this version that the source is another version of. */
  readonly root: string;
  /** Where the other version lies already, if it is a folder. */
  readonly folder?: string;
  copyTo(target: string): Promise<void>;
}

/** What git answers in `folder`, if it has an answer. */
function askGit(folder: string, ...words: string[]): Promise<string | undefined> {
  return runTool('git', words, { cwd: folder }).catch(() => undefined);
}

function commitSource(against: string, root: string, commit: string): VersionSource {
  return {
    label: commit.startsWith(against) ? commit.slice(0, 10) : `${against} (${commit.slice(0, 10)})`,
    root,
    async copyTo(target) {
      // An index of our own: unlike `git worktree`, this leaves no trace in the repository, even when killed.
      const options = { cwd: root, env: { ...process.env, GIT_INDEX_FILE: `${target}.index` } };
      await runTool('git', ['read-tree', commit], options);
      await runTool('git', ['checkout-index', '--all', `--prefix=${target}${sep}`], options);
    },
  };
}

function folderSource(against: string, experiment: string): VersionSource {
  const folder = realpathSync(against);
  const above = ancestors(dirname(experiment));
  const match = above.find((root) => existsSync(counterpart(experiment, root, folder)));
  if (match === undefined && !existsSync(join(folder, 'package.json'))) {
    throw new InputError(
      `--against ${against} is no version of this project: it has neither ${basename(experiment)} nor a package.json.`,
    );
  }
  const isOutput = (path: string): boolean => ['results', 'reports'].includes(relative(folder, path));
  const filter = (path: string): boolean =>
    !['node_modules', '.git'].includes(basename(path)) && !isOutput(path);
  return {
    label: against,
    root: match ?? packageAround(above[above.length - 1], dirname(experiment)) ?? dirname(experiment),
    folder,
    copyTo: (target) =>
      cp(folder, target, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true, filter }),
  };
}

/** A ref is looked up in the repository that holds the experiment, or else in that of the working folder. */
export async function findSource(against: string, experiment: string): Promise<VersionSource> {
  const topLevel = (folder: string): Promise<string | undefined> =>
    askGit(folder, 'rev-parse', '--show-toplevel');
  const root = (await topLevel(dirname(experiment))) ?? (await topLevel(process.cwd()));
  const commit =
    root && (await askGit(root, 'rev-parse', '--verify', '--end-of-options', `${against}^{commit}`));
  const isFolder = existsSync(against) && statSync(against).isDirectory();
  if (isFolder && commit) {
    throw new InputError(
      `--against ${against} is both a folder and a git ref. Write ./${against} for the folder, or ${against}~0 for the ref.`,
    );
  }
  if (isFolder) return folderSource(against, experiment);
  if (commit) return commitSource(against, realpathSync(root), commit);
  const reason = root
    ? `nor a commit of the repository ${root}. A shallow clone may have to fetch it first`
    : 'and git finds no repository here';
  throw new InputError(`--against ${against} is not a folder, ${reason}.`);
}
